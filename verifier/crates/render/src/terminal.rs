//! The summary that `verify` prints.

use std::fmt::{self, Write};

use anstyle::{AnsiColor, Style};

use super::sentences::short;
use crate::shuffle::cards;
use base::verdict::{Check, SHUFFLE_CHECKS, Status, Verdict, method_name};
use base::words::{self, counted, harmless, number};
use shuffle::problem::Problem;
use shuffle::result::ShuffleResult;
use shuffle::witness::Witness;
use store::result::{Document, ExactSection};

/// The most outputs of a witness that the terminal shows.
const SHOWN_ODDS: usize = 6;

pub const DIM: Style = Style::new().dimmed();
pub(crate) const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub const BOLD: Style = Style::new().bold();

pub fn verdict_style(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Proved | Verdict::Passed => AnsiColor::Green.on_default().bold(),
        Verdict::Inconclusive => AnsiColor::Yellow.on_default().bold(),
        Verdict::Refuted => AnsiColor::Red.on_default().bold(),
    }
}

fn status_style(status: Status) -> Style {
    match status {
        Status::Holds => AnsiColor::Green.on_default(),
        Status::Fails => AnsiColor::Red.on_default().bold(),
        Status::Untested => AnsiColor::Yellow.on_default(),
    }
}

/// A labelled line.
pub fn line(out: &mut impl Write, label: &str, text: &str) -> fmt::Result {
    writeln!(out, "{DIM}{label:<11}{DIM:#} {}", harmless(text))
}

pub(crate) fn check_line(
    out: &mut impl Write,
    check: Check,
    status: Status,
    reason: &str,
) -> fmt::Result {
    let (style, reason) = (status_style(status), harmless(reason));
    let gap = 9 - status.to_string().len();
    writeln!(
        out,
        "{}",
        format!("{check:<11} {style}{status}{style:#}{:gap$} {reason}", "").trim_end()
    )
}

/// With a blank line before it.
pub(crate) fn verdict_line(
    out: &mut impl Write,
    verdict: Verdict,
    is_partial: bool,
    conclusion: &str,
) -> fmt::Result {
    let (style, partial) = (verdict_style(verdict), if is_partial { " (partial)" } else { "" });
    writeln!(out, "\n{style}{verdict}{partial}{style:#}: {}.", harmless(conclusion))
}

/// The summary, with colours.
pub struct Summary<'a>(pub &'a ShuffleResult, pub &'a Document);

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let document = self.1;
        let kind = if document.graph.edges.is_some() { "hypergraph" } else { "graph" };
        let is_law = document.graph.is_law();
        line(f, if is_law { "target" } else { kind }, &describe_graph(document))?;
        document.graph.notes.iter().try_for_each(|note| line(f, "", note))?;
        if !is_law {
            let group = if document.graph.arcs.is_some() { "|Aut₀| =" } else { "order" };
            line(f, "group", &format!("{group} {}", number(&document.graph.group_order)))?;
        }
        line(f, "protocol", &describe_protocol(document))?;
        line(f, "method", &describe_method(document))?;
        writeln!(f)?;
        for check in SHUFFLE_CHECKS {
            check_line(f, check, document.checks[&check], &document.reasons[&check])?;
        }
        verdict_line(f, document.verdict, document.partial, &document.conclusion)?;
        document.notes.iter().try_for_each(|note| writeln!(f, "{}", harmless(note)))?;
        if document.witness.as_ref().is_some_and(|witness| witness.trace.is_some())
            || document.command.is_some()
        {
            writeln!(f)?;
        }
        self.0.finding.witness.iter().try_for_each(|witness| show_trace(f, witness))?;
        self.0
            .finding
            .witness
            .iter()
            .try_for_each(|witness| show_odds(f, &self.0.problem, witness))?;
        self.0.replay.iter().try_for_each(|command| line(f, "replay", command))?;
        document.command.iter().try_for_each(|command| line(f, "repeat", command))
    }
}

pub fn describe_graph(document: &Document) -> String {
    let graph = &document.graph;
    let name = words::clipped(&graph.name, 70);
    if graph.is_law() {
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
    match graph.format.as_deref() {
        None | Some("name") => text,
        Some("group") => text + ", built for the group",
        Some(format) => format!("{text}, read as {format}"),
    }
}

pub fn describe_protocol(document: &Document) -> String {
    let protocol = &document.protocol;
    let mut text = protocol.name.clone();
    if let Some(flaw) = &protocol.flaw {
        text += &format!(" with the flaw {flaw}");
    }
    if protocol.pile_size > 1 {
        text += &format!(", on piles of {}", protocol.pile_size);
    }
    if let Some(mean) = document.exact.as_ref().and_then(|own| own.expected_shuffles.as_ref()) {
        let mean = mean.parse().map_or(mean.clone(), |mean| short(&mean));
        return format!(
            "{text}: {}, {} on average",
            counted(protocol.cards, "card"),
            if mean == "1" { "1 shuffle".into() } else { mean + " shuffles" }
        );
    }
    text += &format!(
        ": {}, {}",
        counted(protocol.cards, "card"),
        counted(protocol.shuffles, "shuffle")
    );
    if protocol.shuffles != protocol.shuffles_performed {
        text += &format!(" by the formula, {} performed", protocol.shuffles_performed);
    }
    text
}

pub fn describe_method(document: &Document) -> String {
    let extent = match (&document.sample, &document.exact) {
        (Some(sample), _) => format!(
            "{}, seed {}, alpha {}, ",
            counted(sample.trials, "trial"),
            sample.seed,
            sample.alpha
        ),
        (_, Some(ExactSection { outcomes: Some(all), .. })) => {
            format!("{}, ", counted(all, "outcome"))
        }
        (_, Some(_)) => "runs of any length, ".into(),
        _ => String::new(),
    };
    format!("{}: {extent}{:.2} s", method_name(document.method), document.timing.seconds)
}

fn show_trace(f: &mut fmt::Formatter<'_>, witness: &Witness) -> fmt::Result {
    // The first row is the deck, and the last is the deck again if the run has an output.
    let mut rows = witness.trace().unwrap_or_default();
    let deck = rows.first().map(|(_, row)| row.clone());
    rows.retain(|(taken, row)| *taken > 0 && row.iter().any(Option::is_some));
    let steps = witness.run.as_ref().map_or(0, |run| run.frames.len());
    if rows.len() > 1 {
        rows.pop_if(|(taken, row)| Some(&*row) == deck.as_ref() && *taken + 1 >= steps);
    }
    for (index, (taken, row)) in rows.iter().take(SHOWN_ODDS).enumerate() {
        let row = words::clipped(&cards::row(row.iter().copied()), 100);
        let written = witness.run.as_ref().and_then(|run| run.frames[taken - 1].0.line());
        let place = written.map(|at| format!("  (line {at})")).unwrap_or_default();
        line(
            f,
            if index == 0 { "witness" } else { "" },
            &format!("after move {taken}: {row}{place}"),
        )?;
    }
    match rows.len().saturating_sub(SHOWN_ODDS) {
        0 => Ok(()),
        more => line(f, "", &format!("and {}, which the replay shows", counted(more, "more row"))),
    }
}

fn show_odds(f: &mut fmt::Formatter<'_>, problem: &Problem, witness: &Witness) -> fmt::Result {
    let (all, half) = (&witness.odds, SHOWN_ODDS / 2);
    for (index, odds) in
        all.iter().enumerate().filter(|(at, _)| *at < half || at + half >= all.len())
    {
        let output = words::clipped(&cards::output(problem, &odds.output), 40);
        let (probability, required) =
            (crate::shuffle::sentences::probability(odds), short(&odds.required));
        let label = if index == 0 { "given that" } else { "" };
        line(f, label, &format!("{output} has probability {probability}, for {required}"))?;
    }
    Ok(())
}

/// One line, for a stream of graphs or a corpus.
pub fn brief(document: &Document) -> String {
    let (verdict, style) = (document.verdict, verdict_style(document.verdict));
    let (order, method) = (number(&document.graph.group_order), method_name(document.method));
    let mut text = format!("{}; |Aut₀| = {order}; {method}", describe_graph(document));
    if verdict > Verdict::Passed {
        text += &format!(": {}", document.conclusion);
    }
    let notes = document.graph.notes.iter().map(|note| format!("\n{:13}{}", "", harmless(note)));
    format!("{style}{verdict:<12}{style:#} {}{}", harmless(&text), String::from_iter(notes))
}
