//! What the page of a listing says.

use graph_shuffle::Error;
use graph_shuffle::machine::Lying;
use itertools::Itertools;
use serde_json::{Value, json};

use crate::listing::{names, run, sentences, witness};
use crate::sentences::{is_red, short};
use crate::tree::TreeFigure;
use base::verdict::Verdict;
use base::words::{clipped, counted, harmless, number, real};
use function::classes::Classes;
use function::finding::{Cause, ListingResult};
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
        "tree": { "svg": svg, "least": least, "notes": figure.notes },
        "most_read": MOST_READ,
        "traces": traces(result),
        "runs": runs(result)?,
        "left_out": left_out,
    }))
}

fn headline(result: &ListingResult) -> String {
    let name = clipped(result.listing.name(), 60);
    match result.verdict() {
        Verdict::Proved => format!("the protocol {name} is correct and secure."),
        Verdict::Passed => format!("sampling found no fault in the protocol {name}."),
        Verdict::Inconclusive => {
            format!("this run cannot tell whether the protocol {name} is sound.")
        }
        Verdict::Refuted => format!("the protocol {name} is not sound."),
    }
}

/// What the verdict establishes, and what it does not.
fn meaning(result: &ListingResult) -> [String; 2] {
    let by_chance =
        result.witness().is_some_and(|(_, witness)| matches!(witness.kind, Cause::Dependent(_)));
    let alpha = result.sample.as_ref().map_or(0.0, |sample| sample.alpha);
    let beyond = if result.listing.is_open() { " beyond the outputs" } else { "" };
    let misread = "that the paper's protocol is at fault: the listing may differ from it";
    match result.verdict() {
        Verdict::Proved => [
            format!(
                "For every input, a run ends with probability 1 and gives the right outputs, and all that the \
                 turns show tells nothing of the input{beyond}. The arithmetic is exact, and covers runs of every length."
            ),
            "Anything about players who cheat, cards that can be told apart by their backs, or shuffles that do \
             not follow their stated weights."
                .into(),
        ],
        Verdict::Passed => [
            "Every trial ended rightly, and no test found that the trace depends on the input.".into(),
            "That the protocol is sound. A rare or small fault can escape sampling.".into(),
        ],
        Verdict::Inconclusive => ["Only what the checks above say.".into(), "Whether the protocol is sound.".into()],
        Verdict::Refuted if by_chance => [
            format!("The counts of a secure protocol would be as lopsided with a chance of at most {alpha}."),
            format!("That there is a fault for certain, or {misread}."),
        ],
        Verdict::Refuted => [
            "The listing has the fault below, for certain.".into(),
            format!("That it has no other, or {misread}."),
        ],
    }
}

fn cost(result: &ListingResult) -> Value {
    let cost = &result.cost;
    let answer = |property: Option<bool>| property.map(|is| if is { "yes" } else { "no" });
    let mean = result.sample.as_ref().and_then(|sample| sample.mean_shuffles);
    json!([
        ["Computes", sentences::computes(result)],
        ["Cards", sentences::cards(result)],
        ["Runtime", sentences::runtime(result)],
        ["Expected shuffles", cost.expected_shuffles.as_ref().map(short)],
        ["Shuffles in a trial", mean.map(|mean| format!("{} on average", real(mean)))],
        ["Kinds of shuffle", sentences::kinds(result)],
        ["All uniform", answer(cost.uniform)],
        ["All closed", answer(cost.closed)],
        ["Leak", cost.leak_bits.map(sentences::bits)],
    ])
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
        let outputs = listing.is_open().then(|| names::values(&listing.outputs(input)));
        (clipped(&listing.domain().show(input), 200).replace(" = ", "\u{a0}=\u{a0}"), outputs)
    };
    let alike = if listing.is_open() { "those for inputs with the same output" } else { "they" };
    let mut caption = format!(
        "The exact probability of each trace, by input. Under a secure protocol, {alike} are equal along every row."
    );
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

/// The witness's runs, and then a random one for each input.
fn runs(result: &ListingResult) -> Result<Vec<Value>, Error> {
    let (listing, mut runs) = (&result.listing, Vec::new());
    if let Some((_, witness)) = result.witness() {
        runs.push(scenes(listing, "The witness: ", &witness.run));
        if let Cause::Unsettled(other) = &witness.kind {
            runs.push(scenes(listing, "With the same trace: ", other));
        }
    }
    let (seed, mut cards) = (result.sample.as_ref().map_or(0, |sample| sample.seed), 0);
    for input in result.shown_inputs(MOST_INPUTS) {
        let run =
            sample::replay(listing, (seed, input as u64), Some(input), Until::Steps(MOST_SCENES))?;
        runs.push(scenes(listing, "", &run));
        cards += run.moments.len() * listing.cards();
        if cards > MOST_CARDS_IN_ALL {
            break;
        }
    }
    Ok(runs)
}

fn scenes(listing: &Listing, kind: &str, played: &Run) -> Value {
    let card = |lying: &Lying| {
        let face = Face::of(*lying).to_string();
        json!([face, if face.starts_with(is_red) { "red" } else { "black" }, lying.face_up])
    };
    let scene = |title: String, row: &[Lying]| json!({ "title": title, "piles": [Vec::from_iter(row.iter().map(card))], "more": null });
    let input = listing.domain().show(played.input);
    let first = Vec::from_iter(listing.domain().row(played.input).into_iter().map(Face::face_down));
    let mut scenes = vec![scene(format!("Lay the cards for {input}"), &first)];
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
        scenes.push(scene(title, &moment.row));
    }
    json!({
        "name": format!("{kind}{}", clipped(&input, 200)),
        "scenes": scenes,
        "ending": format!("{}.", witness::ending(listing, played)),
    })
}
