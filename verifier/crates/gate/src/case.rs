//! One entry by one method, held against what the entry expects.

use graph_shuffle::{Error, ErrorKind};
use serde::Serialize;

use crate::manifest::Entry;
use base::verdict::{Method, Status, Verdict, method_name};
use render::{Cost, Report};
use store::result::Answer;

/// How a case went, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    Ok,
    Inconclusive,
    /// The gate was interrupted before the case was finished.
    Interrupted,
    /// Something differs from what was expected.
    Failed,
    /// The entry could not be run.
    Error,
    /// The same, because of a bug. Reports call it an error too.
    #[serde(rename = "error")]
    Bug,
}

impl Mark {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Inconclusive => "inconclusive",
            Self::Interrupted => "interrupted",
            Self::Failed => "failed",
            Self::Error | Self::Bug => "error",
        }
    }
}

/// All that the gate's own files say of a case.
#[derive(Serialize)]
pub struct Case {
    pub number: usize,
    pub name: String,
    pub method: &'static str,
    pub expected: Verdict,
    pub mark: Mark,
    /// Each way in which it went wrong.
    pub problems: Vec<String>,
    /// The lines of an error past its first, which mark a place in a file. No table has room for them.
    #[serde(skip)]
    pub excerpt: Vec<String>,
    pub verdict: Option<Verdict>,
    pub seconds: f64,
    /// The folder of its report, from the gate's own.
    pub link: Option<String>,
    /// The cells of its own summary, by column.
    #[serde(skip)]
    pub summary: Vec<(&'static str, String)>,
}

impl Case {
    /// It counts as interrupted until it has a result. `method` is absent for the default choice.
    pub(crate) fn new(number: usize, name: &str, entry: &Entry, method: Option<Method>) -> Self {
        Self {
            number,
            name: name.into(),
            method: method.map_or("default", method_name),
            expected: entry.verdict,
            mark: Mark::Interrupted,
            problems: vec!["the gate was interrupted before this run was finished".into()],
            excerpt: Vec::new(),
            verdict: None,
            seconds: 0.0,
            link: None,
            summary: Vec::new(),
        }
    }

    pub(crate) fn with_error(self, error: &Error) -> Self {
        let mark = if error.kind() == ErrorKind::Bug { Mark::Bug } else { Mark::Error };
        let mut problems = Vec::from_iter(error.to_string().lines().map(String::from));
        let excerpt = problems.split_off(problems.len().min(1));
        Self { mark, problems, excerpt, ..self }
    }

    pub(crate) fn with_report(self, report: &Report, entry: &Entry, asked: Option<Method>) -> Self {
        let Answer::Judged(judgement) = &report.document.answer else {
            unreachable!("a corpus has no searches")
        };
        let (expected, found) = (entry.verdict, judgement.verdict);
        let is_as_expected = match (expected, found) {
            (Verdict::Proved, Verdict::Passed) => asked == Some(Method::Sample),
            (Verdict::Passed, Verdict::Proved) => true,
            _ => expected == found,
        };
        let mut problems = wrong_figures(&report.cost, entry, asked);
        let is_only_inconclusive = problems.is_empty() && found == Verdict::Inconclusive;
        if is_as_expected {
            for check in &entry.fails {
                if judgement.checks.get(check) != Some(&Status::Fails) {
                    problems.push(format!("{check} should fail, and does not"));
                }
            }
        } else {
            problems.push(format!("expected {expected}, found {found}: {}", judgement.conclusion));
        }
        let mark = if problems.is_empty() {
            Mark::Ok
        } else if is_only_inconclusive {
            Mark::Inconclusive
        } else {
            Mark::Failed
        };
        Self {
            method: method_name(judgement.method),
            mark,
            problems,
            verdict: Some(found),
            seconds: report.document.timing.seconds,
            summary: report.columns.iter().copied().zip(report.row.clone()).collect(),
            ..self
        }
    }
}

fn wrong_figures(cost: &Cost, entry: &Entry, asked: Option<Method>) -> Vec<String> {
    let mut problems = Vec::new();
    let mut compare = |what: &str, expected: &Option<String>, found: &Option<String>| {
        let found = found.as_deref().unwrap_or("not known");
        if let Some(expected) = expected
            && expected != found
        {
            problems.push(format!("{what} is {found}, not {expected}"));
        }
    };
    let text = |count: Option<usize>| count.map(|count| count.to_string());
    compare("the group's order", &entry.group_order, &cost.group_order);
    compare("the number of cards", &text(entry.cards), &text(cost.cards));
    compare("the number of shuffles", &text(entry.shuffles), &text(cost.shuffles));
    // A run that asks for no method must give these too, or they would go unchecked.
    if matches!(asked, None | Some(Method::Exact)) {
        compare(
            "the expected number of shuffles",
            &entry.expected_shuffles,
            &cost.expected_shuffles,
        );
        compare("the runtime", &entry.runtime, &cost.runtime);
    }
    problems
}
