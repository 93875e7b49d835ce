//! Cards, shuffles and permutations as people read them.

use std::fmt::{Display, Write};

use graph_shuffle::machine::Law;
use graph_shuffle::{Perm, Shown, Symbol};

use shuffle::problem::Problem;
use shuffle::tables::{OutputRow, Seen};

/// `R3` for red 3, `3` for black 3, and `?` for a face-down card.
fn card(shown: Shown) -> String {
    match shown {
        Some(Symbol::Red(number)) => format!("R{number}"),
        Some(Symbol::Black(number)) => number.to_string(),
        None => "?".into(),
    }
}

pub(crate) fn row(cards: impl IntoIterator<Item = Shown>) -> String {
    cards.into_iter().map(card).collect::<Vec<_>>().join(" ")
}

/// `[R1 ?] [2 3]`.
fn piles(piles: &[Vec<Shown>]) -> String {
    let piles = piles.iter().map(|pile| format!("[{}]", row(pile.iter().copied())));
    piles.collect::<Vec<_>>().join(" ")
}

/// What the rows of a joint table are.
pub(crate) fn view(ordered: bool) -> &'static str {
    if ordered { "trace" } else { "opened cards" }
}

pub(crate) fn seen(seen: &Seen) -> String {
    let (parts, none): (Vec<String>, _) = match seen {
        Seen::AlwaysTheSame => (Vec::new(), "the same in every run"),
        Seen::Piles(rounds) => (rounds.iter().map(|round| piles(round)).collect(), "nothing"),
        Seen::Rows(rows) => {
            (rows.iter().map(|shown| row(shown.iter().copied())).collect(), "the only trace")
        }
    };
    if parts.is_empty() { none.into() } else { parts.join(" / ") }
}

pub(crate) fn law(law: &Law) -> &'static str {
    match law {
        Law::Scramble(_) => "a PSS",
        Law::Cut => "a random cut",
        Law::Lazy(_, working) if matches!(**working, Law::Cut) => {
            "a random cut that sometimes does nothing"
        }
        Law::Lazy(..) => "a PSS that sometimes does nothing",
        Law::Naive => "a naive swap shuffle",
        Law::Group(_) => "a shuffle by a listed group",
        Law::Weighted(_) => "a shuffle by a weighted list",
    }
}

/// Cycle notation, with the given name for each point and `between` two points.
pub(crate) fn cycles<N: Display>(perm: &Perm, between: &str, name: impl Fn(usize) -> N) -> String {
    let mut text = String::with_capacity(16);
    for cycle in perm.cycles() {
        for (at, &point) in cycle.iter().enumerate() {
            text.push_str(if at == 0 { "(" } else { between });
            let _ = write!(text, "{}", name(point));
        }
        text.push(')');
    }
    if text.is_empty() { "()".into() } else { text }
}

/// The name of an input, which is that of its vertex or its point.
pub(crate) fn input_name(problem: &Problem, input: usize) -> String {
    let names = problem.graph.as_ref().map(|graph| graph.names());
    let names = names.or(problem.hypergraph.as_ref().map(|hypergraph| hypergraph.names()));
    names.map_or_else(|| (input + 1).to_string(), |names| names[input].clone())
}

/// An output in cycle notation, on the names of the vertices.
pub(crate) fn output(problem: &Problem, perm: &Perm) -> String {
    cycles(perm, " ", |point| input_name(problem, point))
}

pub(crate) fn output_of_row(problem: &Problem, row: &OutputRow) -> String {
    row.output.as_ref().map_or("any other".into(), |perm| output(problem, perm))
}

/// The same for the target's output of this rank.
pub(crate) fn output_of_rank(problem: &Problem, rank: usize) -> String {
    let perm = match &problem.law {
        Some(law) => law.listed().and_then(|listed| listed.get(rank).cloned()),
        None => problem.group.element(&rank.into()),
    };
    perm.map(|perm| output(problem, &perm)).unwrap_or_default()
}

/// What the output should lie in.
pub(crate) fn noun(problem: &Problem) -> &'static str {
    if problem.law.is_some() { "target" } else { "group" }
}

/// What its distance is measured from.
pub(crate) fn ideal(problem: &Problem) -> &'static str {
    if problem.law.is_some() { "the target" } else { "uniform" }
}
