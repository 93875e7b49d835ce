//! The outcomes of one run, as `explain --outcomes` takes them: `(1 2); {3 4}; ()`.
//!
//! There is one for each draw. A shuffle has the permutation of its piles, in cycle notation, and a
//! random turn has the cards that it turns. Shuffles past the end move nothing, and the run is then
//! followed no further than its next jump.

use graph_shuffle::machine::{Chance, Law, Op};
use graph_shuffle::{Error, Fault, Perm};

use crate::mistake::{Mistake, Span};
use crate::positions::Positions;
use crate::syntax::tree::{Outcome, Permutation};
use crate::syntax::{Parser, Spelt};
use base::repetition::Repetition;
use base::words::{clipped, counted};
use engine::outcomes::order;
use read::wording::quoted;
use shuffle::problem::{Problem, Trial};
use shuffle::single_run;

pub fn write(run: &Trial) -> String {
    let chances = run.frames.iter().filter_map(|(step, _)| Chance::of(step.op()));
    let mut items =
        Vec::from_iter(chances.zip(&run.outcomes).map(|(chance, outcome)| match chance {
            Chance::Shuffle(..) => {
                let order = Perm::new(outcome.iter().map(|&pile| pile as usize));
                order.expect("an outcome is an order of the piles").inverse().to_string()
            }
            Chance::Turn(sets) => cards(&sets[outcome[0] as usize].0),
        }));
    let jumps = run.frames.iter().any(|(step, _)| matches!(step.op(), Op::Jump { .. }));
    while !jumps && items.len() > 1 && items.pop_if(|last| last == "()").is_some() {}
    // Without its last outcome, a run that was broken off stops at the same jump again.
    if run.ending == Err(Fault::GoesRound) {
        items.pop_if(|last| last == "()");
    }
    if items.is_empty() { "()".into() } else { items.join("; ") }
}

fn cards(positions: &[usize]) -> String {
    format!("{{{}}}", Vec::from_iter(positions.iter().map(|at| (at + 1).to_string())).join(" "))
}

/// Plays the run with these outcomes, each of which must be possible.
pub fn play(problem: &Problem, text: &str) -> Result<Trial, Error> {
    let protocol = &problem.protocol;
    let may_repeat = problem.repetition == Repetition::Again;
    // Here a comma has never been more than a space, even where two stand together.
    let without_commas = text.replace(',', " ");
    let source = Spelt::new(&without_commas);
    let given = Parser::of_value(&source, "").outcomes();
    let mut given = given.iter();
    let mut draws = 0;
    let mut error = None;
    let run = single_run::play(protocol, |chance, _| {
        draws += 1;
        let Some(written) = given.next() else {
            let stays = Outcome::Perm(Permutation::Cycles(Vec::new()));
            if !may_repeat && outcome(chance, &stays).is_none() {
                error.get_or_insert_with(|| Error::new(cannot_be("()", draws, &expected(chance))));
            }
            return None;
        };
        let outcome = outcome(chance, &written.value);
        if outcome.is_none() {
            error.get_or_insert_with(|| impossible(text, written.span, draws, &expected(chance)));
        }
        outcome
    });
    if let Some(error) = error {
        return Err(error);
    }
    let run = run?;
    if given.any(|written| !names_nothing(&written.value)) {
        return Err(too_many(draws));
    }
    Ok(run)
}

/// A blank, `()` or `id`.
fn names_nothing(written: &Outcome) -> bool {
    match written {
        Outcome::Perm(Permutation::Cycles(cycles)) => {
            cycles.iter().all(|cycle| cycle.points.is_empty())
        }
        other => matches!(other, Outcome::Blank),
    }
}

fn cannot_be(written: &str, draw: usize, expected: &str) -> String {
    format!("{} cannot be outcome {draw} of this run. Give {expected}.", quoted(written))
}

/// The error for one outcome among those that were `typed`.
pub(crate) fn impossible(typed: &str, span: Span, draw: usize, expected: &str) -> Error {
    Mistake::at(span, cannot_be(&typed[span.start..span.end], draw, expected)).on_its_own(typed)
}

pub(crate) fn too_many(draws: usize) -> Error {
    let drawn = counted(draws, "outcome");
    Error::new(format!("the run ends after {drawn}, and more are given. Leave them out."))
}

fn expected(chance: Chance) -> String {
    match chance {
        Chance::Shuffle(piles, _) => format!(
            "a permutation of {} piles that the shuffle can make, in cycle notation",
            piles.len()
        ),
        Chance::Turn(sets) => format!(
            "the cards that the random turn turns, such as `{}`",
            clipped(&cards(&sets[0].0), 60)
        ),
    }
}

fn outcome(chance: Chance, written: &Outcome) -> Option<Vec<u32>> {
    match (chance, written) {
        (Chance::Turn(sets), Outcome::Turned(numbers)) => {
            let last = sets.iter().flat_map(|(set, _)| set).max().unwrap_or(&0);
            let mut turned = Positions::of_cards(last + 1).list(numbers).ok()?;
            turned.sort_unstable();
            Some(vec![sets.iter().position(|(set, _)| *set == turned)? as u32])
        }
        (Chance::Shuffle(piles, law), Outcome::Perm(written)) => {
            let perm = Positions::of_piles(piles.len()).perm(written).ok()?;
            if can_make(law, &perm) { Some(order(&perm)) } else { None }
        }
        _ => None,
    }
}

pub(crate) fn can_make(law: &Law, perm: &Perm) -> bool {
    match law {
        Law::Scramble(_) | Law::Naive => true,
        Law::Cut => perm.images().windows(2).all(|two| two[1] == (two[0] + 1) % perm.degree()),
        Law::Lazy(..) => perm.is_identity() || law.working().is_some_and(|law| can_make(law, perm)),
        Law::Group(group) => group.contains(perm),
        Law::Weighted(list) => list.iter().any(|(listed, _)| listed == perm),
    }
}
