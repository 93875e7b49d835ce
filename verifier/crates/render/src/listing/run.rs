//! One run of a listing, a line for each step.

use super::audience::Audience;
use super::{names, private};
use crate::terminal::{BOLD, DIM};
use base::words::{clipped, harmless};
use function::listing::{Face, Listing, StepRole, spelt};
use function::run::{Moment, Run};

/// The step, and for an arm its pattern with the colon.
pub fn step(listing: &Listing, moment: &Moment) -> String {
    let meaning = &listing.meanings[moment.step];
    format!("{}{}", meaning.written.text, if meaning.role == StepRole::Arm { ":" } else { "" })
}

/// The first row and each step after it, in columns, with all that this audience sees.
pub(super) fn lines(listing: &Listing, run: &Run, audience: &Audience) -> Vec<String> {
    let underneath = |cards: &[Face]| match audience {
        Audience::AllSeeing => names::cards(listing, cards),
        Audience::Reader | Audience::Players(_) => String::new(),
    };
    let first = listing.domain().row(run.input);
    let face_down = names::view(listing, vec![None; first.len()]);
    let input = audience.input(listing, run.input);
    let laid = format!("lay {}", if input.is_empty() { "the cards" } else { &input });
    let mut rows = vec![[String::new(), laid, face_down, underneath(&first), String::new()]];
    for moment in &run.moments {
        let role = &listing.meanings[moment.step].role;
        let drawn = moment.drawn.as_ref().map(|perm| format!("by {}", spelt(perm)));
        let behind = drawn.or_else(|| private::secret(listing, moment));
        let mut row = [
            format!("line {}", listing.line(moment.step)),
            clipped(&harmless(&step(listing, moment)), 44),
            names::view(listing, moment.view()),
            underneath(&Vec::from_iter(moment.row.iter().copied().map(Face::of))),
            behind.filter(|_| audience.sees_behind(role)).unwrap_or_default(),
        ];
        if matches!(role, StepRole::Arm | StepRole::Goto) {
            row[2..].fill(String::new());
        }
        rows.push(row);
    }
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths = Vec::from_iter((0..5).filter_map(width));
    let line = |row: &[String; 5]| {
        // The column of what lies underneath takes no room unless it is shown.
        let cells = row.iter().zip(&widths).enumerate();
        let cells = cells.filter(|&(column, (_, &width))| column != 3 || width > 0);
        let cells = cells.map(|(_, (cell, &width))| format!("{cell:<width$}"));
        Vec::from_iter(cells).join("  ").trim_end().into()
    };
    rows.iter().map(line).collect()
}

/// What `verify explain` prints. `which` says how the run was chosen.
pub fn explanation(listing: &Listing, run: &Run, audience: &Audience, which: &str) -> String {
    let input = audience.input(listing, run.input);
    let on_input = if input.is_empty() { input } else { format!(" on {input}") };
    let ending = audience.ending(listing, run);
    format!(
        "{BOLD}{}{BOLD:#}\n{DIM}{}{DIM:#}\n\n{}\n\n{}{}.",
        harmless(&format!("{}{on_input}: {which}", listing.name())),
        key(listing, audience),
        lines(listing, run, audience).join("\n"),
        ending[..1].to_uppercase(),
        &ending[1..]
    )
}

fn key(listing: &Listing, audience: &Audience) -> String {
    match (audience, private::has_players(listing)) {
        (Audience::Players(players), _) => {
            let see = if players.0.len() == 1 { "sees" } else { "see" };
            format!("This is all that {} {see}. ? lies face down.", names::players(listing, players))
        }
        (Audience::AllSeeing, false) => {
            "The players see the first row of cards. The second is what lies underneath.".into()
        }
        (Audience::AllSeeing, true) => "Everybody sees the first row of cards. The second is what lies \
            underneath, and a private step is its player's secret."
            .into(),
        (Audience::Reader, false) => "? lies face down (`--hidden` shows it).".into(),
        (Audience::Reader, true) => {
            "? lies face down (`--hidden` shows it and every secret, and `--as NAME` what a player sees).".into()
        }
    }
}
