//! states.csv: a tree of states in full, for a referee to check without this program.

use graph_shuffle::machine::Lying;
use hashbrown::HashMap;
use itertools::Itertools;

use super::{names, private};
use crate::csv::{cell, file, float};
use function::listing::{Face, Finish, Listing, PrivateStep, Secret, ShuffleSet, StepRole, spelt};
use function::tree::{Onward, Sight, StateTree};
use math::exact::{reduced, to_float};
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

/// These follow for a listing with players, and then the last for one with `chance`.
const PLAYER_COLUMNS: [&str; 3] = ["player", "notes", "moves"];
const CHANCE_COLUMN: &str = "distribution";

/// A group with more elements is given by its generators.
const MAX_LISTED: u32 = 24;

pub fn csv(tree: &StateTree) -> String {
    let (listing, mut rows) = (tree.listing, Vec::new());
    let (has_players, is_random) =
        (private::has_players(listing), listing.specification.is_random());
    let inputs: HashMap<usize, [String; 3]> =
        tree.inputs.iter().map(|&input| (input, input_cells(listing, input))).collect();
    // To list a shuffle takes long. Only a sort differs from state to state.
    let mut spelt_steps = HashMap::new();
    for state in 0..tree.len() {
        let step = tree.step(state);
        let written = match tree.sorted_by(state) {
            Some(perm) => format!("perm {}", spelt(&perm)),
            None => spelt_steps.entry(step).or_insert_with(|| spelt_step(listing, step)).clone(),
        };
        for ((row, input), weight) in tree.weights(state) {
            let cards = Vec::from_iter(row[..listing.cards()].iter().copied().map(Face::of));
            let (shows, next) = match tree.onward(state) {
                Onward::Unexplored | Onward::End(_) => (None, None),
                Onward::Next(next) => (None, Some(*next)),
                Onward::Turn(sights) => Sight::among(sights, row)
                    .map(|sight| (names::view(listing, sight.view.iter().copied()), sight.to))
                    .unzip(),
            };
            let mut cells = vec![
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
            ];
            if has_players {
                cells.extend(player_cells(listing, step, row));
            }
            if is_random {
                cells.push(inputs[input][2].clone());
            }
            rows.push(cells);
        }
    }
    let mut columns = COLUMNS.to_vec();
    if has_players {
        columns.extend(PLAYER_COLUMNS);
    }
    if is_random {
        columns.push(CHANCE_COLUMN);
    }
    file(&columns, rows)
}

/// The cells `input`, `outputs` and `distribution`. Outputs that are random are only in the last.
fn input_cells(listing: &Listing, input: usize) -> [String; 3] {
    let cases = listing.cases.of_input(input);
    let outputs = |case: usize| listing.cases.outputs(case).iter().join(" ");
    let certain = if cases.len() == 1 { outputs(cases.start) } else { String::new() };
    let with_chance = |case: usize| {
        let chance =
            reduced(listing.cases.get(case).draws.into(), listing.specification.draws().into());
        format!("{}: {chance}", outputs(case))
    };
    let distribution = format!("{{{}}}", cases.map(with_chance).format(", "));
    [write_input(listing.domain(), input), certain, distribution]
}

/// With `moves`, a referee has no condition to work out.
fn player_cells(listing: &Listing, step: Option<usize>, row: &[Lying]) -> [String; 3] {
    let notes = private::notes(listing, listing.notes.of_row(row));
    let notes = notes.iter().map(|(name, value)| format!("{name}={value}")).join(",");
    let Some(StepRole::Private(player, step)) = step.map(|step| &listing.meanings[step].role)
    else {
        return [String::new(), notes, String::new()];
    };
    let moves = match listing.notes.secret(step, row) {
        Some(Secret::Moved(moves)) => moves.to_string(),
        _ => String::new(),
    };
    [private::player_name(listing, *player).into(), notes, moves]
}

/// A step in the plainest notation of listings, however it was written.
fn spelt_step(listing: &Listing, step: Option<usize>) -> String {
    let Some(step) = step else { return "end".into() };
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
        StepRole::Sort => unreachable!("a sort is given as the permutation that it makes"),
        StepRole::Private(_, PrivateStep::Toss { note, range }) => {
            format!("tosses {} in {}", private::note_name(listing, *note), private::range(*range))
        }
        StepRole::Private(_, PrivateStep::Look { positions: seen, notes }) => {
            format!("looks {}{}", positions(seen), private::named(listing, notes))
        }
        StepRole::Private(_, PrivateStep::Perm { perm, .. }) => {
            match private::condition(&listing.meanings[step]) {
                Some(condition) => format!("perm {} if {condition}", spelt(perm)),
                None => format!("perm {}", spelt(perm)),
            }
        }
        StepRole::Arm | StepRole::Goto | StepRole::Joint => "perm id".into(),
    }
}
