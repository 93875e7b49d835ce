//! The outcomes of one run, as `explain --outcomes` takes them: `(1 2); {3 4}; ()`.
//!
//! There is one for each draw. A shuffle has the permutation of its piles, in cycle notation, and a
//! random turn has the cards that it turns. Shuffles past the end move nothing, and the run is then
//! followed no further than its next jump.

use graph_shuffle::machine::{Chance, Law, Op};
use graph_shuffle::{Error, Fault, Perm};

use base::error::reject;
use base::repetition::Repetition;
use base::words::{clipped, counted};
use engine::outcomes::order;
use read::cycles::{Dialect, product};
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
    let mut items = text.split(';').map(str::trim);
    let mut draws = 0;
    let mut mistake = None;
    let run = single_run::play(protocol, |chance, _| {
        draws += 1;
        let given = items.next();
        let item = given.unwrap_or("()");
        let outcome = outcome(chance, item);
        if outcome.is_none() && (given.is_some() || !may_repeat) {
            mistake.get_or_insert((draws, item, expected(chance)));
        }
        if given.is_some() { outcome } else { None }
    });
    if let Some((number, item, expected)) = mistake {
        reject!("`{}` cannot be outcome {number} of this run. Give {expected}.", clipped(item, 60));
    }
    let run = run?;
    if items.any(|item| !["", "()"].contains(&item)) {
        return Err(too_many(draws));
    }
    Ok(run)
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

/// The words between two brackets.
fn words(text: &str) -> Vec<&str> {
    text.split([' ', ',']).filter(|word| !word.is_empty()).collect()
}

fn outcome(chance: Chance, item: &str) -> Option<Vec<u32>> {
    match chance {
        Chance::Turn(sets) => {
            let position = |word: &str| word.parse::<usize>().ok()?.checked_sub(1);
            let words = words(item.strip_prefix('{')?.strip_suffix('}')?);
            let mut turned: Vec<usize> = words.into_iter().map(position).collect::<Option<_>>()?;
            turned.sort_unstable();
            Some(vec![sets.iter().position(|(set, _)| *set == turned)? as u32])
        }
        Chance::Shuffle(piles, law) => {
            let dialect = Dialect::Outcomes { piles: piles.len() };
            let cycle = |text: &str| dialect.cycle(&words(text.trim().strip_prefix('(')?)).ok();
            let cycles: Option<Vec<_>> = item.strip_suffix(')')?.split(')').map(cycle).collect();
            let perm = product(piles.len(), &cycles?).ok()?;
            if can_make(law, &perm) { Some(order(&perm)) } else { None }
        }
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
