//! The table of coalitions, for the terminal and for JSON.

use serde_json::{Value, json};

use super::{names, sentences};
use crate::report::Line;
use crate::sentences::short;
use base::verdict::Status;
use base::words::number;
use function::finding::{CoalitionFinding, ListingResult};

/// With more coalitions, a line stands for all of one size.
const MOST_LINES: usize = 12;

/// `None` for a listing with no players.
pub(super) fn json(result: &ListingResult) -> Option<Vec<Value>> {
    let row = |finding: &CoalitionFinding| {
        let leak = finding.leak.as_ref();
        json!({
            "players": names::player_names(&result.listing, &finding.coalition),
            "security": finding.security,
            "leak_bits": leak.map(|leak| leak.bits),
            "distance": leak.and_then(|leak| leak.distance.as_ref()).map(ToString::to_string),
        })
    };
    if result.listing.players().is_empty() {
        None
    } else {
        Some(result.coalitions.iter().map(row).collect())
    }
}

pub(super) fn lines(result: &ListingResult) -> Vec<Line> {
    if result.listing.players().is_empty() {
        return Vec::new();
    }
    let by_size = result.coalitions.len() > MOST_LINES;
    let groups =
        result.coalitions.chunk_by(|a, b| by_size && a.coalition.0.len() == b.coalition.0.len());
    let rows = Vec::from_iter(groups.map(|group| match group {
        [only] => (names::players(&result.listing, &only.coalition), finding(result, group)),
        _ => {
            let size = group[0].coalition.0.len();
            let sets = if size == 1 { "single players".into() } else { format!("sets of {size}") };
            (format!("{} {sets}", number(group.len())), finding(result, group))
        }
    }));
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    Line::block("coalitions", rows.iter().map(|(name, text)| format!("{name:<width$}  {text}")))
}

/// What became of one coalition, or the worst of several.
fn finding(result: &ListingResult, group: &[CoalitionFinding]) -> String {
    let failing = Vec::from_iter(group.iter().filter(|finding| finding.security == Status::Fails));
    if failing.is_empty() {
        return match (group.iter().all(|finding| finding.security == Status::Holds), &result.sample) {
            (false, _) => "not decided",
            (true, None) => "no leak",
            (true, Some(_)) => "no leak found",
        }
        .into();
    }
    let mut text = if group.len() == 1 {
        "a leak".into()
    } else {
        format!("{} with a leak", number(failing.len()))
    };
    let up_to = if failing.len() == 1 { "" } else { "up to " };
    let leaks: Option<Vec<_>> = failing.iter().map(|finding| finding.leak.as_ref()).collect();
    if let Some(leaks) = leaks {
        let bits = leaks.iter().map(|leak| leak.bits).fold(0.0, f64::max);
        text += &format!(" of {up_to}{}", sentences::bits(bits));
        let distances: Option<Vec<_>> = leaks.iter().map(|leak| leak.distance.as_ref()).collect();
        if let Some(distance) = distances.into_iter().flatten().max() {
            text += &format!(", at distance {up_to}{}", short(distance));
        }
    }
    text
}
