//! The subject and the witness of a shuffle protocol's report, line by line.

use super::{cards, sentences};
use crate::report::Line;
use crate::sentences::{amount, method, sampled, short, with_flaw};
use crate::terminal::verdict_style;
use base::verdict::{Verdict, method_name};
use base::words::{clipped, counted, harmless, number};
use shuffle::problem::Problem;
use shuffle::result::{GraphFacts, ShuffleResult, Source};
use shuffle::witness::Witness;
use store::result::Judgement;
use store::shuffle_result::{ExactSection, ShuffleDocument};

/// The most rows of a witness, and the most of its outputs, that are shown.
const SHOWN: usize = 6;

pub(super) fn subject(document: &ShuffleDocument) -> Vec<Line> {
    let graph = &document.subject.graph;
    let label = match graph.format {
        Some(Source::Target) => "target",
        Some(Source::Hypergraph) => "hypergraph",
        _ => "graph",
    };
    let mut lines =
        Line::block(label, [describe_graph(graph)].into_iter().chain(graph.notes.clone()));
    if graph.format != Some(Source::Target) {
        let order = if graph.arcs.is_some() { "|Aut₀| =" } else { "order" };
        lines.push(Line::new("group", format!("{order} {}", number(&graph.group_order))));
    }
    lines.push(Line::new("protocol", describe_protocol(document)));
    let extent = match (&document.figures.sample, &document.figures.exact) {
        (Some(sample), _) => sampled(sample.trials, sample.seed, sample.alpha),
        (_, Some(ExactSection { outcomes: Some(all), .. })) => vec![counted(all, "outcome")],
        (_, Some(_)) => vec!["runs of any length".into()],
        _ => document.figures.rounds.iter().map(|rounds| counted(rounds.len(), "round")).collect(),
    };
    lines.push(method(document.answer.method, extent, document.timing.seconds));
    lines
}

fn describe_graph(graph: &GraphFacts) -> String {
    let name = clipped(&graph.name, 70);
    if graph.format == Some(Source::Target) {
        let outputs = counted(&graph.group_order, "permutation");
        return format!("{name}: {outputs} of {}", counted(graph.vertices, "point"));
    }
    if let Some(edges) = graph.edges {
        return format!("{name}: {}, {}", counted(graph.vertices, "point"), counted(edges, "edge"));
    }
    let Some(arcs) = graph.arcs else {
        return format!("none: the target is {name}");
    };
    let mut text =
        format!("{name}: {}, {}", counted(graph.vertices, "vertex"), counted(arcs, "arc"));
    if let Some(directed) = graph.directed {
        text += if directed { ", directed" } else { ", undirected" };
    }
    match &graph.format {
        Some(Source::Graph(format)) if format != "name" => format!("{text}, read as {format}"),
        Some(Source::Group) => text + ", built for the group",
        _ => text,
    }
}

fn describe_protocol(document: &ShuffleDocument) -> String {
    let protocol = &document.subject.protocol;
    let mut text = with_flaw(&protocol.name, protocol.flaw.as_ref());
    if protocol.pile_size > 1 {
        text += &format!(", on piles of {}", protocol.pile_size);
    }
    text += &format!(": {}, ", counted(protocol.cards, "card"));
    let exact = document.figures.exact.as_ref();
    if let Some(mean) = exact.and_then(|exact| exact.expected_shuffles.as_ref()) {
        let mean = mean.parse().map_or(mean.clone(), |mean| short(&mean));
        return format!("{text}{} on average", amount(&mean, "shuffle"));
    }
    text += &counted(protocol.shuffles, "shuffle");
    if protocol.shuffles != protocol.shuffles_performed {
        text += &format!(" by the formula, {} performed", protocol.shuffles_performed);
    }
    text
}

pub(super) fn witness(result: &ShuffleResult) -> Vec<Line> {
    let Some(witness) = &result.finding.witness else { return Vec::new() };
    let mut lines = Line::block("witness", trace(witness));
    lines.extend(Line::block("given that", odds(&result.problem, witness)));
    lines.extend(Line::block("replay", result.replay.clone()));
    lines
}

fn trace(witness: &Witness) -> Vec<String> {
    let (Some(run), Some(mut rows)) = (&witness.run, witness.trace()) else { return Vec::new() };
    // The first row is the deck, and the last is the deck again if the run has an output.
    let (_, deck) = rows.remove(0);
    rows.retain(|(_, row)| row.iter().any(Option::is_some));
    if rows.len() > 1 {
        rows.pop_if(|(taken, row)| *row == deck && *taken + 1 >= run.frames.len());
    }
    let mut lines = Vec::new();
    for (taken, row) in rows.iter().take(SHOWN) {
        let row = clipped(&cards::row(row.iter().copied()), 100);
        let place = run.frames[taken - 1].0.line().map(|line| format!("  (line {line})"));
        lines.push(format!("after move {taken}: {row}{}", place.unwrap_or_default()));
    }
    if rows.len() > SHOWN {
        let more = counted(rows.len() - SHOWN, "more row");
        lines.push(format!("and {more}, which the replay shows"));
    }
    lines
}

/// The first few outputs and the last few, which are the likeliest and the least likely.
fn odds(problem: &Problem, witness: &Witness) -> Vec<String> {
    let mut lines = Vec::new();
    for (index, odds) in witness.odds.iter().enumerate() {
        if index < SHOWN / 2 || index + SHOWN / 2 >= witness.odds.len() {
            let output = clipped(&cards::output(problem, &odds.output), 40);
            let (probability, required) = (sentences::probability(odds), short(&odds.required));
            lines.push(format!("{output} has probability {probability}, for {required}"));
        }
    }
    lines
}

/// One line, for a stream of graphs.
pub fn brief(document: &ShuffleDocument) -> String {
    let (graph, Judgement { verdict, method, conclusion, .. }) =
        (&document.subject.graph, &document.answer);
    let (order, style) = (number(&graph.group_order), verdict_style(*verdict));
    let mut text = format!("{}; |Aut₀| = {order}; {}", describe_graph(graph), method_name(*method));
    if *verdict > Verdict::Passed {
        text += &format!(": {conclusion}");
    }
    let notes = graph.notes.iter().map(|note| format!("\n{:13}{}", "", harmless(note)));
    format!("{style}{verdict:<12}{style:#} {}{}", harmless(&text), String::from_iter(notes))
}
