//! A listing's result as the document that is stored and printed. `docs/functions.md` has the keys.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Value, json};

use super::{coalitions, names, sentences, witness};
use base::verdict::{Check, FUNCTION_CHECKS, Status, by_check};
use batch::listing::{repeat_command, replay_command};
use function::classes::Classes;
use function::finding::{
    Cause, ListingResult, PrivateOperations, SignTest, TrialFigures, View, Witness,
};
use function::sample::TRIALS_NEEDED;
use function::traces::TraceTable;
use store::result::{Document, Judgement};

/// The most inputs and traces in the table from trace to output.
const READ_INPUTS: usize = 64;
const READ_TRACES: usize = 1024;

pub(super) type ListingDocument = Document<Value, Judgement, Value>;

/// How the outputs of an open protocol follow from its trace.
#[derive(Serialize)]
pub(super) struct Reading {
    pub complete: bool,
    pub traces: Vec<ReadingRow>,
}

#[derive(Serialize)]
pub(super) struct ReadingRow {
    pub trace: Vec<String>,
    pub outputs: Vec<i64>,
}

pub(super) fn document(result: &ListingResult, reading: Option<&Reading>) -> ListingDocument {
    let ListingResult { listing, cost, .. } = result;
    let protocol = json!({
        "name": listing.name(),
        "title": listing.wording.title,
        "cards": listing.cards(),
        "inputs": listing.domain().len(),
        "compute": listing.wording.compute,
        "players": Vec::from_iter(listing.players().iter().map(|player| &player.name)),
    });
    let PrivateOperations { tosses, looks, perms } = PrivateOperations::of(listing);
    let judgement = Judgement {
        method: result.method,
        verdict: result.verdict(),
        checks: by_check(&FUNCTION_CHECKS, |check| result.check(check)),
        reasons: by_check(&FUNCTION_CHECKS, |check| sentences::reason(result, check)),
        conclusion: sentences::conclusion(result),
    };
    let figures = json!({
        "function": {
            "format": names::format(listing),
            "runtime": result.runtime(),
            "expected_shuffles": result.expected_shuffles(),
            "uniform": cost.uniform,
            "closed": cost.closed,
            "leak_bits": cost.leak_bits,
            "shuffles": Vec::from_iter(cost.shuffles.iter().map(|&kind| names::shuffle(kind))),
            "reading": reading,
            "distance": cost.distance.as_ref().map(ToString::to_string),
            "private_operations": { "tosses": tosses, "looks": looks, "perms": perms },
            "coalitions": coalitions::json(result),
        },
        "exact": result.walk.as_ref().map(|walk| json!({ "rows": walk.rows, "states": walk.states })),
        "sample": result.sample.as_ref().map(|figures| sample(result, figures)),
        "witness": result.witness().map(|(check, found)| witness(result, check, found)),
    });
    Document {
        kind: Some("function".into()),
        notes: sentences::notes(result),
        warnings: Some(sentences::warnings(result)),
        partial: result.partial,
        command: repeat_command(result),
        ..Document::new(json!({ "protocol": protocol }), judgement, figures, result.seconds)
    }
}

pub(super) fn reading(result: &ListingResult) -> Option<Reading> {
    let listing = &result.listing;
    let has_outputs = !listing.specification.outputs.is_empty();
    if !listing.is_open() || !has_outputs || result.check(Check::Correctness) != Status::Holds {
        return None;
    }
    let table = TraceTable::of(listing, result.shown_inputs(READ_INPUTS), READ_TRACES);
    let mut traces = Vec::new();
    for trace in &table.traces {
        // Sampling can miss a fault that this table meets.
        let [outputs] = &trace.announced[..] else { return None };
        let views = trace.views.iter().map(|view| names::view(listing, view.iter().copied()));
        traces.push(ReadingRow { trace: views.collect(), outputs: outputs.clone() });
    }
    // Where security is proved, one input of a class gives all the traces of that class.
    let has_every_trace = table.inputs.len() == listing.domain().len()
        || (result.cost.leak_bits == Some(0.0)
            && Classes::of(listing).members.len() <= table.inputs.len());
    Some(Reading { complete: table.is_complete && has_every_trace, traces })
}

fn sample(result: &ListingResult, figures: &TrialFigures) -> Value {
    let row = |test: &SignTest| {
        let name = match test.view {
            View::Turn => "turn",
            View::TwoTurns => "two turns",
            View::Beginning => "trace so far",
            View::Trace => "trace",
            View::Card => "one card",
            View::AnyTwoTurns => "any two turns",
            View::AllTraces => "all traces",
            View::Outputs => "outputs",
        };
        json!({
            "name": name,
            "check": test.check(),
            "line": test.step.map(|step| result.listing.line(step)),
            "counts": test.counts,
            "p": test.p,
            "p_adjusted": test.p_adjusted,
            "players": names::player_names(&result.listing, &test.players),
        })
    };
    json!({
        "trials": figures.trials,
        "seed": figures.seed,
        "alpha": figures.alpha,
        "trials_needed": TRIALS_NEEDED,
        "correctness_failures": figures.wrong_endings,
        "mean_shuffles": figures.mean_shuffles,
        "tests": Vec::from_iter(figures.tests.iter().map(row)),
        "trials_of_each_coalition": figures.of_each_coalition,
    })
}

fn witness(result: &ListingResult, check: Check, witness: &Witness) -> Value {
    let (listing, domain) = (&result.listing, result.listing.domain());
    let named = |input| BTreeMap::from_iter(domain.variables.iter().zip(domain.values(input)));
    // For each of the inputs, the probability of the last turn or look given those before it, or with
    // random outputs that of the whole view.
    let probabilities = match &witness.kind {
        Cause::Leak(odds) | Cause::Revealing(odds) => {
            Some(odds.each_ref().map(|(_, chance)| chance.to_string()))
        }
        _ => None,
    };
    let outputs = match &witness.kind {
        Cause::Revealing(odds) => {
            Some(odds.iter().map(|(case, _)| listing.cases.outputs(*case)).collect())
        }
        Cause::Biased(case, _) => Some(vec![listing.cases.outputs(*case)]),
        _ => None,
    };
    let players =
        (check == Check::Security).then(|| names::player_names(listing, &witness.players));
    let trace = witness.run.trace().into_iter().map(|view| names::view(listing, view));
    json!({
        "check": check,
        "summary": witness::sentence(result, witness),
        "line": witness::line(result, witness),
        "inputs": Vec::from_iter(witness.inputs(listing).into_iter().map(named)),
        "probabilities": probabilities,
        "trace": Vec::from_iter(trace),
        "trace_lines": Vec::from_iter(witness.run.turns().map(|turn| listing.line(turn.step))),
        "command": replay_command(result, &witness.run),
        "players": players,
        "outputs": outputs,
    })
}
