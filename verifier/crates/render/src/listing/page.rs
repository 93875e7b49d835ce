//! What the page of a listing says.

use graph_shuffle::Error;
use graph_shuffle::machine::Lying;
use itertools::Itertools;
use num_traits::Zero;
use serde_json::{Value, json};

use crate::listing::meaning::{headline, meaning};
use crate::listing::{names, private, run, sentences, witness};
use crate::sentences::{is_red, short};
use crate::tree::TreeFigure;
use base::verdict::Status;
use base::words::{clipped, counted, harmless, number, real};
use function::classes::Classes;
use function::finding::{Cause, CoalitionFinding, ListingResult};
use function::listing::{Face, Listing, StepRole, spelt};
use function::run::{Run, Until};
use function::sample;
use function::traces::{TraceTable, WholeTrace};
use math::exact::to_float;

/// What the page shows of a large case, to stay small.
const MOST_LINES: usize = 300;
const MOST_INPUTS: usize = 16;
const MOST_PLOTTED: usize = 9;
const MOST_TRACES: usize = 24;
const MOST_COALITIONS: usize = 40;
const MOST_READ: usize = 200;
const MOST_SCENES: usize = 80;
const MOST_CARDS_IN_ALL: usize = 8000;

pub(super) fn context(
    result: &ListingResult,
    figure: &TreeFigure,
    left_out: &[String],
) -> Result<Value, Error> {
    let text = &result.listing.wording.text;
    let fault = result.witness().map(|(_, found)| witness::line(result, found));
    let lines = (1..)
        .zip(text.lines())
        .filter(|&(number, _)| number <= MOST_LINES || Some(number) == fault);
    let line = |(number, text): (usize, &str)| {
        (number, clipped(&harmless(&text.replace('\t', "    ")), 400))
    };
    let (svg, least) = figure.svg_in_page();
    Ok(json!({
        "headline": headline(result),
        "meaning": meaning(result),
        "lines": Vec::from_iter(lines.map(line)),
        "more_lines": Some(text.lines().count()).filter(|&all| all > MOST_LINES),
        "cost": cost(result),
        "coalitions": coalitions(result),
        "tree": { "svg": svg, "least": least, "notes": figure.notes },
        "most_read": MOST_READ,
        "traces": traces(result),
        "runs": runs(result)?,
        "left_out": left_out,
    }))
}

fn cost(result: &ListingResult) -> Value {
    let cost = &result.cost;
    let answer = |property: Option<bool>| property.map(|is| if is { "yes" } else { "no" });
    let mean = result.sample.as_ref().and_then(|sample| sample.mean_shuffles);
    json!([
        ["Computes", sentences::computes(result)],
        ["Cards", sentences::cards(result)],
        ["Players", sentences::players(result)],
        ["Private operations", sentences::private_operations(result)],
        ["Runtime", sentences::runtime(result)],
        ["Expected shuffles", cost.expected_shuffles.as_ref().map(short)],
        ["Shuffles in a trial", mean.map(|mean| format!("{} on average", real(mean)))],
        ["Kinds of shuffle", sentences::kinds(result)],
        ["All uniform", answer(cost.uniform)],
        ["All closed", answer(cost.closed)],
        ["Leak", cost.leak_bits.map(sentences::bits)],
        ["Distance", cost.distance.as_ref().filter(|distance| !distance.is_zero()).map(short)],
    ])
}

/// A row for each coalition, with those that see a leak first. It is null without players.
fn coalitions(result: &ListingResult) -> Value {
    let all = &result.coalitions;
    if !private::has_players(&result.listing) || all.is_empty() {
        return Value::Null;
    }
    let (leaking, others): (Vec<_>, Vec<_>) =
        all.iter().partition(|finding| finding.security == Status::Fails);
    let cut = (all.len() > MOST_COALITIONS).then(|| {
        format!(
            "These are {MOST_COALITIONS} of the {} coalitions, and security fails for {} in all. \
             Every one is in result.json.",
            number(all.len()),
            if leaking.is_empty() { "none".into() } else { number(leaking.len()) }
        )
    });
    let row = |finding: &CoalitionFinding| {
        let leak = finding.leak.as_ref();
        json!({
            "players": clipped(&names::players(&result.listing, &finding.coalition), 200),
            "security": finding.security,
            "leak": leak.map(|leak| sentences::bits(leak.bits)),
            "distance": leak.and_then(|leak| leak.distance.as_ref()).map(short),
        })
    };
    json!({
        "rows": Vec::from_iter(leaking.into_iter().chain(others).take(MOST_COALITIONS).map(row)),
        "has_figures": all.iter().any(|finding| finding.leak.is_some()),
        "cut": cut,
    })
}

/// A bar for each trace and input.
fn traces(result: &ListingResult) -> Value {
    let (listing, classes) = (&result.listing, Classes::of(&result.listing));
    let all = listing.domain().len();
    let table = TraceTable::of(listing, result.shown_inputs(MOST_PLOTTED), MOST_TRACES);
    let longest = table
        .traces
        .iter()
        .flat_map(|trace| &trace.probabilities)
        .map(to_float)
        .fold(f64::MIN_POSITIVE, f64::max);
    let row = |trace: &WholeTrace| {
        let of_class =
            table.inputs.iter().map(|&input| classes.class(input)).zip(&trace.probabilities);
        let bar = |chance| (short(chance), (1000.0 * to_float(chance) / longest).round() / 10.0);
        json!({
            "trace": names::trace(listing, &trace.views),
            "uneven": of_class.tuple_combinations().any(|(a, b)| a.0 == b.0 && a.1 != b.1),
            "bars": Vec::from_iter(trace.probabilities.iter().map(bar)),
        })
    };
    let input = |&input: &usize| {
        let outputs = listing.is_open().then(|| names::outputs(listing, input));
        let shown = shown_input(listing, input, "Probability");
        (shown.replace(" = ", "\u{a0}=\u{a0}"), outputs)
    };
    let mut caption = traces_caption(listing);
    if !table.is_complete {
        caption +=
            &format!(" These are {} of the shortest, and there are more.", table.traces.len());
    }
    if table.inputs.len() < all {
        caption +=
            &format!(" Only {} of the {} inputs are shown.", table.inputs.len(), number(all));
    }
    json!({
        "inputs": Vec::from_iter(table.inputs.iter().map(input)),
        "rows": Vec::from_iter(table.traces.iter().map(row)),
        "caption": caption,
    })
}

fn traces_caption(listing: &Listing) -> String {
    let is_random = listing.specification.is_random();
    let mut caption = if listing.domain().variables.is_empty() {
        "The exact probability of each trace.".into()
    } else {
        let alike =
            match (listing.is_open() && !listing.specification.outputs.is_empty(), is_random) {
                (true, true) => "those for inputs whose outputs have the same distribution",
                (true, false) => "those for inputs with the same output",
                (false, _) => "they",
            };
        format!(
            "The exact probability of each trace, by input. Under a secure protocol, {alike} are equal along every row."
        )
    };
    if is_random {
        caption += " With random outputs, security compares the traces given those too, which this table does not.";
    }
    if private::has_players(listing) {
        caption += " This is what the onlookers see. A player sees more, and may learn what this table does not show.";
    }
    caption
}

/// `a = 0, b = 1`, or `otherwise` if the listing has no input.
fn shown_input(listing: &Listing, input: usize, otherwise: &str) -> String {
    if listing.domain().variables.is_empty() {
        return otherwise.into();
    }
    clipped(&listing.domain().show(input), 200)
}

/// The witness's runs, and then a random one for each input.
fn runs(result: &ListingResult) -> Result<Vec<Value>, Error> {
    let (listing, mut runs) = (&result.listing, Vec::new());
    if let Some((_, witness)) = result.witness() {
        runs.push(scenes(listing, Some("The witness"), &witness.run));
        if let Cause::Unsettled(other) = &witness.kind {
            runs.push(scenes(listing, Some("With the same trace"), other));
        }
    }
    let (seed, mut cards) = (result.sample.as_ref().map_or(0, |sample| sample.seed), 0);
    for input in result.shown_inputs(MOST_INPUTS) {
        let run =
            sample::replay(listing, (seed, input as u64), Some(input), Until::Steps(MOST_SCENES))?;
        runs.push(scenes(listing, None, &run));
        cards += run.moments.len() * listing.cards();
        if cards > MOST_CARDS_IN_ALL {
            break;
        }
    }
    Ok(runs)
}

fn scenes(listing: &Listing, kind: Option<&str>, played: &Run) -> Value {
    let card = |lying: &Lying| {
        let face = Face::of(*lying).to_string();
        json!([face, if face.starts_with(is_red) { "red" } else { "black" }, lying.face_up])
    };
    let scene = |title: String, secret: Option<String>, row: &[Lying]| {
        let piles = [Vec::from_iter(row.iter().map(card))];
        json!({ "title": title, "secret": secret, "piles": piles, "more": null })
    };
    let input = listing.domain().show(played.input);
    let first = Vec::from_iter(listing.domain().row(played.input).into_iter().map(Face::face_down));
    let name = match kind {
        Some(kind) if input.is_empty() => kind.into(),
        Some(kind) => format!("{kind}: {}", clipped(&input, 200)),
        None => shown_input(listing, played.input, "A random run"),
    };
    let for_input = if input.is_empty() { input } else { format!(" for {input}") };
    let mut scenes = vec![scene(format!("Lay the cards{for_input}"), None, &first)];
    let moves_cards =
        |step: usize| !matches!(listing.meanings[step].role, StepRole::Arm | StepRole::Goto);
    let moments = Vec::from_iter(played.moments.iter().filter(|moment| moves_cards(moment.step)));
    let skipped = moments.len().saturating_sub(MOST_SCENES);
    for (at, moment) in moments.into_iter().skip(skipped).enumerate() {
        let gap = (at == 0 && skipped > 0).then(|| format!(", {} later", counted(skipped, "step")));
        let drawn =
            moment.drawn.as_ref().map(|perm| format!(", which happens to be {}", spelt(perm)));
        let (line, step) = (listing.line(moment.step), run::step(listing, moment));
        let title =
            format!("Line {line}{}: {step}{}", gap.unwrap_or_default(), drawn.unwrap_or_default());
        scenes.push(scene(title, private::secret(listing, moment), &moment.row));
    }
    json!({
        "name": name,
        "scenes": scenes,
        "ending": format!("{}.", witness::ending(listing, played)),
    })
}
