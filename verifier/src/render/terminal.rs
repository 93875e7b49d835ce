//! The summary that `verify` prints.

use std::fmt::{self, Write};

use anstyle::{AnsiColor, Style};

use crate::base::verdict::{Check, Status, Verdict};
use crate::base::words::{self, counted, harmless, number};
use crate::shuffle::finding::Report;
use crate::shuffle::witness::Witness;

/// The most outputs of a witness that the terminal shows.
const SHOWN_ODDS: usize = 6;

pub(crate) const DIM: Style = Style::new().dimmed();
pub(crate) const BOLD: Style = Style::new().bold();

pub(crate) fn verdict_style(verdict: Verdict) -> Style {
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
pub(crate) fn line(out: &mut impl Write, label: &str, text: &str) -> fmt::Result {
    writeln!(out, "{DIM}{label:<11}{DIM:#} {}", harmless(text))
}

/// The summary, with colours.
pub(crate) struct Summary<'a>(pub &'a Report);

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = self.0;
        let finding = &report.finding;
        line(f, "graph", &describe_graph(report))?;
        report.graph.notes.iter().try_for_each(|note| line(f, "", note))?;
        let group = if report.graph.arcs.is_some() { "|Aut₀| =" } else { "order" };
        line(f, "group", &format!("{group} {}", number(&report.graph.group_order)))?;
        line(f, "protocol", &describe_protocol(report))?;
        line(f, "method", &describe_method(report))?;
        writeln!(f)?;
        for check in Check::ALL {
            let (status, reason) = (report.check(check), harmless(finding.reasons.get(check)));
            let style = status_style(status);
            let row = format!(
                "{check:<11} {style}{status}{style:#}{:1$} {reason}",
                "",
                9 - status.to_string().len()
            );
            writeln!(f, "{}", row.trim_end())?;
        }
        writeln!(f)?;
        let style = verdict_style(finding.verdict);
        let partial = if finding.partial { " (partial)" } else { "" };
        writeln!(
            f,
            "{style}{}{partial}{style:#}: {}.",
            finding.verdict,
            harmless(&finding.conclusion)
        )?;
        finding.notes.iter().try_for_each(|note| writeln!(f, "{}", harmless(note)))?;
        if finding.witness.as_ref().is_some_and(|witness| witness.trace.is_some())
            || report.command.is_some()
        {
            writeln!(f)?;
        }
        finding.witness.iter().try_for_each(|witness| show_witness(f, witness))?;
        report.command.iter().try_for_each(|command| line(f, "repeat", command))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", anstream::adapter::strip_str(&Summary(self).to_string()))
    }
}

pub(crate) fn describe_graph(report: &Report) -> String {
    let graph = &report.graph;
    let name = words::clipped(&graph.name, 70);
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

pub(crate) fn describe_protocol(report: &Report) -> String {
    let protocol = &report.protocol;
    let mut text = protocol.name.clone();
    if let Some(flaw) = &protocol.flaw {
        text += &format!(" with the flaw {flaw}");
    }
    if protocol.pile_size > 1 {
        text += &format!(", on piles of {}", protocol.pile_size);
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

pub(crate) fn describe_method(report: &Report) -> String {
    let finding = &report.finding;
    let extent = match (&finding.sample, &finding.exact) {
        (Some(sample), _) => format!(
            "{}, seed {}, alpha {}, ",
            counted(sample.trials, "trial"),
            sample.seed,
            sample.alpha
        ),
        (_, Some(exact)) => format!("{}, ", counted(&exact.outcomes, "outcome")),
        _ => String::new(),
    };
    format!("{}: {extent}{:.2} s", finding.method.name(), report.timing.seconds)
}

fn show_witness(f: &mut fmt::Formatter<'_>, witness: &Witness) -> fmt::Result {
    // The first row is the deck, and the last is the deck again.
    let telling = witness
        .trace
        .iter()
        .flatten()
        .skip(1)
        .filter(|row| row.contains(|c: char| c.is_ascii_digit()));
    let rows = Vec::from_iter(telling);
    let rows = &rows[..rows.len() - usize::from(rows.len() > 1 && witness.output.is_some())];
    for (index, row) in rows.iter().take(SHOWN_ODDS).enumerate() {
        line(f, if index == 0 { "witness" } else { "" }, &words::clipped(row, 100))?;
    }
    let odds = witness.outputs.as_deref().unwrap_or_default();
    let half = SHOWN_ODDS / 2;
    for (index, odds) in
        odds.iter().enumerate().filter(|&(index, _)| index < half || index + half >= odds.len())
    {
        let [output, probability, required] =
            [&odds.output, &odds.probability, &odds.required].map(|text| words::clipped(text, 40));
        line(
            f,
            if index == 0 { "given that" } else { "" },
            &format!("{output} has probability {probability}, for {required}"),
        )?;
    }
    witness.command.iter().try_for_each(|command| line(f, "replay", command))
}

/// One line, for a stream of graphs or a corpus.
pub(crate) fn brief(report: &Report) -> String {
    let (verdict, style) = (report.verdict(), verdict_style(report.verdict()));
    let (order, method) = (number(&report.graph.group_order), report.method().name());
    let mut text = format!("{}; |Aut₀| = {order}; {method}", describe_graph(report));
    if verdict > Verdict::Passed {
        text += &format!(": {}", report.finding.conclusion);
    }
    let notes = report.graph.notes.iter().map(|note| format!("\n{:13}{}", "", harmless(note)));
    format!("{style}{verdict:<12}{style:#} {}{}", harmless(&text), String::from_iter(notes))
}
