//! states.csv: a tree of states in full, for a referee to check without this program.

use hashbrown::HashMap;
use itertools::Itertools;

use super::names;
use crate::csv::{cell, file, float};
use function::listing::{Face, Finish, ShuffleSet, StepRole, spelt};
use function::tree::{Onward, Sight, StateTree};
use math::exact::to_float;
use notation::listing::run::write_input;

const COLUMNS: [&str; 11] = [
    "state",
    "line",
    "step",
    "row",
    "input",
    "outputs",
    "probability",
    "numerator",
    "denominator",
    "shows",
    "next",
];

/// A group with more elements is given by its generators.
const MAX_LISTED: u32 = 24;

pub fn csv(tree: &StateTree) -> String {
    let (listing, mut rows) = (tree.listing, Vec::new());
    let described = |&input: &usize| {
        (input, [write_input(listing.domain(), input), listing.outputs(input).iter().join(" ")])
    };
    let inputs: HashMap<usize, [String; 2]> = tree.inputs.iter().map(described).collect();
    for state in 0..tree.len() {
        let step = tree.step(state);
        let written = spelt_step(tree, state);
        for ((row, input), weight) in tree.weights(state) {
            let cards = Vec::from_iter(row[..listing.cards()].iter().copied().map(Face::of));
            let (shows, next) = match tree.onward(state) {
                Onward::Unexplored | Onward::End(_) => (None, None),
                Onward::Next(next) => (None, Some(*next)),
                Onward::Turn(sights) => Sight::among(sights, row)
                    .map(|sight| (names::view(listing, sight.view.iter().copied()), sight.to))
                    .unzip(),
            };
            rows.push(vec![
                (state + 1).to_string(),
                cell(step.map(|step| listing.line(step))),
                written.clone(),
                names::cards(listing, &cards),
                inputs[input][0].clone(),
                inputs[input][1].clone(),
                float(to_float(weight)),
                weight.numer().to_string(),
                weight.denom().to_string(),
                cell(shows),
                cell(next.map(|next| next + 1)),
            ]);
        }
    }
    file(&COLUMNS, rows)
}

/// A state's step in the plainest notation of listings, however it was written.
fn spelt_step(tree: &StateTree, state: usize) -> String {
    let listing = tree.listing;
    let Some(step) = tree.step(state) else { return "end".into() };
    let positions = |pile: &Vec<usize>| pile.iter().map(|position| position + 1).join(" ");
    match &listing.meanings[step].role {
        StepRole::Perm(perm) => format!("perm {}", spelt(perm)),
        StepRole::Shuffle(_) => match listing.shuffle_set(step, MAX_LISTED) {
            ShuffleSet::Listed(list) => {
                let each = list.iter().map(|(perm, chance)| format!("{}: {chance}", spelt(perm)));
                format!("shuffle {{{}}}", each.format(", "))
            }
            ShuffleSet::Generated(perms) => {
                format!("shuffle <{}>", perms.iter().map(spelt).join(", "))
            }
        },
        StepRole::Turn(turned) => format!("turn {}", positions(turned)),
        StepRole::Restart => "restart".into(),
        StepRole::Finish(Finish::Result(outputs)) => {
            format!("result {}", outputs.iter().map(positions).join(", "))
        }
        StepRole::Finish(Finish::Announce(None)) => "announce".into(),
        StepRole::Finish(Finish::Announce(Some(values))) => {
            format!("announce {}", names::values(values))
        }
        StepRole::Expect => "unexpected".into(),
        StepRole::Sort => format!("perm {}", spelt(&tree.sorted_by(state).expect("it is a sort"))),
        StepRole::Private(..) => listing.meanings[step].written.text.clone(),
        StepRole::Arm | StepRole::Goto | StepRole::Joint => "perm id".into(),
    }
}
