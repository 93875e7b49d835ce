//! Collects the joint distribution, trace by trace.
//!
//! Traces that give every output the same weight are counted together, as one *profile*. The checks
//! and the divergences need no more than that, so no trace is kept.

use std::hash::{BuildHasher, Hash};
use std::ops::AddAssign;

use graph_shuffle::{Fault, Perm};
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use num_bigint::BigUint;

use crate::problem::Sources;
use crate::tables::Seen;
use crate::target::Wanted;
use engine::outcomes::Choices;
use math::exact::add_up;

/// The most outputs that are tracked.
pub(super) const MAX_OUTPUTS: usize = 8_000_000;

/// How a run ends: one of the two below, or an output.
pub(super) type EndId = u32;
pub(super) const BROKEN: EndId = 0;
pub(super) const TORN: EndId = 1;
pub(super) const FIRST_OUTPUT: EndId = 2;

pub(super) trait Weight:
    Clone + Eq + Hash + for<'a> AddAssign<&'a Self> + Into<BigUint> + 'static
{
}
impl Weight for u128 {}
impl Weight for BigUint {}

/// Of several runs, the one of the lowest rank serves as the example, and then the first met.
pub(super) type Rank = (u32, u32);

#[derive(Clone, Debug)]
pub(super) struct Example {
    pub rank: Rank,
    pub choices: Choices,
}

/// The outputs met so far, each as the input in every slot.
pub(super) struct OutputIds<'a> {
    pub wanted: Wanted<'a>,
    sources: Vec<u16>,
    /// For each end, its weight in the target.
    pub required: Vec<u64>,
    ids: HashTable<EndId>,
    hasher: DefaultHashBuilder,
}

/// The weight of each end within one trace, sorted by end. A weight of `whole` is certainty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Profile<W> {
    pub whole: W,
    pub weights: Vec<(EndId, W)>,
}

pub(super) struct Joint<'a, W> {
    pub outputs: OutputIds<'a>,
    /// The number of traces with each profile, and one of them.
    pub profiles: HashMap<Profile<W>, (u64, Example)>,
    /// A run that breaks the model, and one that leaves the group.
    pub failures: [Option<Example>; 2],
    /// Every trace, while they have no more than `most_cells` cells.
    pub rows: Option<Vec<(Seen, Profile<W>)>>,
    most_cells: usize,
    row_cells: usize,
    /// The entries of all profiles together.
    pub size: usize,
}

impl<'a> OutputIds<'a> {
    fn new(wanted: Wanted<'a>) -> Self {
        Self {
            wanted,
            sources: Vec::new(),
            required: vec![0; FIRST_OUTPUT as usize],
            ids: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }

    pub fn sources(&self, id: EndId) -> &[u16] {
        stored(&self.sources, self.wanted.degree(), id)
    }

    fn of_ending(&mut self, ending: &Result<Perm, Fault>) -> EndId {
        match ending {
            Ok(output) => {
                let sources =
                    Vec::from_iter(output.inverse().images().iter().map(|&input| input as u16));
                self.id(Sources(&sources))
            }
            Err(Fault::PileTorn) => TORN,
            Err(_) => BROKEN,
        }
    }

    #[inline]
    pub fn id(&mut self, Sources(sources): Sources) -> EndId {
        let hash = self.hasher.hash_one(sources);
        // Condition E2: outputs too are compared whole.
        if let Some(&id) =
            self.ids.find(hash, |&id| stored(&self.sources, sources.len(), id) == sources)
        {
            return id;
        }
        let id = self.required.len() as EndId;
        self.required.push(self.wanted.weight_of_sources(sources));
        self.sources.extend_from_slice(sources);
        self.ids.insert_unique(hash, id, |&id| {
            self.hasher.hash_one(stored(&self.sources, sources.len(), id))
        });
        id
    }
}

fn stored(all: &[u16], inputs: usize, id: EndId) -> &[u16] {
    &all[(id - FIRST_OUTPUT) as usize * inputs..][..inputs]
}

impl<W: Weight> Profile<W> {
    pub fn renumbered(mut self, new_id: &[EndId]) -> Self {
        self.weights.iter_mut().for_each(|(id, _)| *id = new_id[*id as usize]);
        add_up(&mut self.weights);
        self
    }
}

impl<'a, W: Weight> Joint<'a, W> {
    pub fn new(wanted: Wanted<'a>, most_cells: usize) -> Self {
        Self {
            outputs: OutputIds::new(wanted),
            profiles: HashMap::new(),
            failures: [None, None],
            rows: (most_cells > 0).then(Vec::new),
            most_cells,
            row_cells: 0,
            size: 0,
        }
    }

    /// About the memory that it takes on top, while its tables grow and when it is judged.
    pub fn working_bytes(&self) -> usize {
        64 * (self.size + self.outputs.required.len()) + 2 * size_of_val(&self.outputs.sources[..])
    }

    /// Keeps a run as the example of its failure, if it fails and is the best example so far.
    #[inline]
    pub fn note_run(&mut self, end: EndId, rank: Rank, choices: impl FnOnce() -> Choices) {
        if self.outputs.required[end as usize] == 0 {
            let kept = &mut self.failures[usize::from(end != BROKEN)];
            if kept.as_ref().is_none_or(|kept| rank < kept.rank) {
                *kept = Some(Example { rank, choices: choices() });
            }
        }
    }

    /// The profile of some runs, each with its ending, its weight and an example. Notes their failures.
    pub fn profile<'r>(
        &mut self,
        whole: W,
        runs: impl Iterator<Item = (&'r Result<Perm, Fault>, &'r W, impl FnOnce() -> Choices)>,
    ) -> Profile<W> {
        let mut profile = Profile { whole, weights: Vec::new() };
        for (ending, weight, choices) in runs {
            let end = self.outputs.of_ending(ending);
            self.note_run(end, (0, 0), choices);
            profile.weights.push((end, weight.clone()));
        }
        add_up(&mut profile.weights);
        profile
    }

    /// Adds one trace, whose profile has each end once and in order.
    #[inline]
    pub fn add_trace(
        &mut self,
        profile: &Profile<W>,
        rank: Rank,
        choices: impl FnOnce() -> Choices,
        seen: impl FnOnce() -> Seen,
    ) {
        self.count(profile, 1, rank, choices);
        if self.rows.is_some() {
            self.list(seen(), profile.clone());
        }
    }

    #[inline]
    pub fn count(
        &mut self,
        profile: &Profile<W>,
        traces: u64,
        rank: Rank,
        choices: impl FnOnce() -> Choices,
    ) {
        if let Some((count, example)) = self.profiles.get_mut(profile) {
            *count += traces;
            if rank < example.rank {
                *example = Example { rank, choices: choices() };
            }
        } else {
            self.size += profile.weights.len() + 4;
            self.profiles.insert(profile.clone(), (traces, Example { rank, choices: choices() }));
        }
    }

    pub fn list(&mut self, seen: Seen, profile: Profile<W>) {
        self.row_cells += profile.weights.len();
        if self.row_cells > self.most_cells {
            self.rows = None;
        }
        if let Some(rows) = &mut self.rows {
            rows.push((seen, profile));
        }
    }

    pub fn merge(&mut self, other: Self) {
        let outputs = (FIRST_OUTPUT..other.outputs.required.len() as EndId)
            .map(|id| other.outputs.sources(id));
        let new_id: Vec<EndId> = [BROKEN, TORN]
            .into_iter()
            .chain(outputs.map(|sources| self.outputs.id(Sources(sources))))
            .collect();
        for (profile, (traces, example)) in other.profiles {
            self.count(&profile.renumbered(&new_id), traces, example.rank, || example.choices);
        }
        for (end, example) in [BROKEN, TORN].into_iter().zip(other.failures) {
            if let Some(example) = example {
                self.note_run(end, example.rank, || example.choices);
            }
        }
        if other.rows.is_none() {
            self.rows = None;
        }
        for (seen, profile) in other.rows.into_iter().flatten() {
            self.list(seen, profile.renumbered(&new_id));
        }
    }
}
