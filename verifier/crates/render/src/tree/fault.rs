//! Where in a tree the witness's fault shows.

use graph_shuffle::machine::Lying;
use hashbrown::HashSet;
use itertools::Itertools;

use crate::listing::private;
use base::verdict::Verdict;
use function::classes::Classes;
use function::finding::{Cause, ListingResult, Witness};
use function::run::Run;
use function::tree::{Onward, Sight, StateTree};

#[derive(Default)]
pub(super) struct Marks {
    /// The way to the fault: each state that it leaves, with the index of the successor.
    pub path: Vec<(usize, usize)>,
    /// The offending weights: their state, and the row and the input of each.
    state: usize,
    terms: Vec<(Vec<Lying>, usize)>,
    /// For a leak, the branch and the inputs whose probabilities differ.
    leak: Option<(Sight, [usize; 2])>,
    /// The states that a run can reach after any turn that leaks, on the witness's path or beside it.
    after_leaks: HashSet<usize>,
    /// A leak to players, or a wrong distribution of random outputs, shows on no one branch of the tree.
    pub withholds_ticks: bool,
}

impl Marks {
    pub fn of(result: &ListingResult, tree: &StateTree) -> Self {
        let witness = result.witness().map(|(_, witness)| witness);
        let marks = witness.map(|witness| Self::of_witness(tree, witness)).unwrap_or_default();
        let is_random = tree.listing.specification.is_random();
        let is_sound = matches!(result.verdict(), Verdict::Proved | Verdict::Passed);
        let withholds_ticks = !is_sound && (is_random || private::has_players(tree.listing));
        // With random outputs, what must look alike is settled only at the leaves.
        let after_leaks = if is_random { HashSet::new() } else { states_after_leaks(tree) };
        Self { after_leaks, withholds_ticks, ..marks }
    }

    fn of_witness(tree: &StateTree, witness: &Witness) -> Self {
        let path = tree.path.clone();
        let state = path.last().map_or(0, |&(from, which)| tree.successors(from)[which]);
        let last = |run: &Run| {
            let last = run.moments.last()?;
            Some(([&last.row[..], &last.notes].concat(), run.input))
        };
        let terms = match (&witness.kind, tree.onward(state)) {
            (Cause::Revealing(_), _) => return Self::of_view(tree, witness),
            (Cause::Leak(_), _) if !witness.players.is_onlookers() => {
                return Self::of_view(tree, witness);
            }
            (Cause::Leak(_) | Cause::Dependent(_), _)
                if witness.players.is_onlookers() && !tree.listing.specification.is_random() =>
            {
                return Self::of_leak(tree, witness).unwrap_or(Self { path, ..Self::default() });
            }
            (Cause::Unsettled(other), _) => {
                [&witness.run, other].into_iter().filter_map(last).collect()
            }
            (Cause::EndsWrongly, Onward::End(outcomes)) => {
                let ends = tree.weights(state).keys().zip(outcomes);
                let wrong =
                    ends.filter(|(key, outcome)| !tree.listing.laid(key.1).is_right(outcome));
                wrong.map(|(key, _)| key.clone()).collect()
            }
            _ => Vec::new(),
        };
        Self { path, state, terms, ..Self::default() }
    }

    /// At the first turn on the path that two inputs of a class pass with different probabilities.
    fn of_leak(tree: &StateTree, witness: &Witness) -> Option<Self> {
        let classes = Classes::of(tree.listing);
        // The witness's own two come first.
        let inputs = Vec::from_iter(
            witness.inputs(tree.listing).into_iter().chain(tree.inputs.iter().copied()),
        );
        tree.path.iter().enumerate().find_map(|(at, &(state, which))| {
            let Onward::Turn(sights) = tree.onward(state) else { return None };
            let sight = sights[which].clone();
            let differ = |&[a, b]: &[usize; 2]| {
                classes.class(a) == classes.class(b)
                    && sight.chances.get(&a) != sight.chances.get(&b)
            };
            let pair = inputs.iter().copied().array_combinations().find(differ)?;
            let terms = tree
                .weights(state)
                .keys()
                .filter(|(row, input)| pair.contains(input) && sight.fits(row));
            let terms = terms.cloned().collect();
            let path = tree.path[..=at].to_vec();
            Some(Self { path, state, terms, leak: Some((sight, pair)), ..Self::default() })
        })
    }

    /// At the last step that the witness's coalition sees. No weight is marked, since the tree does not
    /// have the probabilities of a coalition's view, or those given random outputs.
    fn of_view(tree: &StateTree, witness: &Witness) -> Self {
        let is_seen = |&(state, _): &(usize, usize)| {
            tree.step(state).is_some_and(|step| witness.players.sees(tree.listing, step))
        };
        let mut path = tree.path.clone();
        if tree.has_whole_path
            && let Some(last_seen) = path.iter().rposition(is_seen)
        {
            path.truncate(last_seen + 1);
        }
        Self { path, ..Self::default() }
    }

    pub fn term(&self, state: usize, row: &[Lying], input: usize) -> bool {
        state == self.state && self.terms.iter().any(|term| term.0 == row && term.1 == input)
    }

    pub fn chance(&self, state: usize, sight: &Sight, input: usize) -> bool {
        let is_leak = |(leaking, pair): &(Sight, [usize; 2])| {
            leaking.view == sight.view && pair.contains(&input)
        };
        state == self.state && self.leak.as_ref().is_some_and(is_leak)
    }

    /// Whether a leaf gets no tick, however right its outputs are.
    pub fn is_in_doubt(&self, state: usize) -> bool {
        self.withholds_ticks || self.after_leaks.contains(&state)
    }

    pub fn has_offenders(&self) -> bool {
        !self.terms.is_empty()
    }
}

/// All that follows a branch which two inputs of a class take with different probabilities.
fn states_after_leaks(tree: &StateTree) -> HashSet<usize> {
    let classes = Classes::of(tree.listing);
    let leaks = |sight: &&Sight| {
        tree.inputs.iter().tuple_combinations().any(|(a, b)| {
            classes.class(*a) == classes.class(*b) && sight.chances.get(a) != sight.chances.get(b)
        })
    };
    let mut pending = Vec::new();
    for state in 0..tree.len() {
        if let Onward::Turn(sights) = tree.onward(state) {
            pending.extend(sights.iter().filter(leaks).map(|sight| sight.to));
        }
    }
    let mut reached = HashSet::new();
    while let Some(state) = pending.pop() {
        if reached.insert(state) {
            pending.extend(tree.successors(state));
        }
    }
    reached
}
