//! An upper estimate of what the walk along the tree of traces would take.

use graph_shuffle::Error;
use graph_shuffle::machine::{Card, Chance, Lying, Op, Playable, Program, Record, Rule};
use hashbrown::HashSet;

use super::Reach;
use base::error::out_of_reach;
use base::memory::{self, MemoryLimit};
use engine::outcomes;
use engine::spread::ln_arrangements;

/// What an enumeration would take, before it starts.
pub struct Estimate {
    /// The logarithm of the outcomes that would be played.
    pub log2_played: f64,
    /// As a share of the most that is attempted, in time or in memory.
    pub load: f64,
    /// Whether it takes no more than some seconds.
    pub quick: bool,
}

impl Estimate {
    pub fn is_within(&self, reach: Reach) -> bool {
        match reach {
            Reach::Quick => self.quick,
            Reach::Full => self.load <= 1.0,
        }
    }
}

pub(crate) fn outgrown() -> Error {
    out_of_reach(
        "the joint distribution has outgrown the time or the memory that exact mode allows. Use `--method sample`.",
    )
}

pub fn short_of_memory(limit: MemoryLimit) -> Error {
    limit.refusal("exact mode", "use `--method sample`")
}

pub fn claim(bytes: usize) -> Result<(), Error> {
    memory::claim(bytes).map_err(short_of_memory)
}

/// The most cards that are moved in all, and the most bytes of one node.
pub const MAX_WORK: f64 = 1e10;
pub(crate) const MAX_BYTES: f64 = 1.5e9;

pub fn work(rows: f64, cards: usize) -> f64 {
    rows * (cards + 20) as f64
}

pub fn bytes(rows: f64, cards: usize) -> f64 {
    rows * (cards * size_of::<Lying>() + 200) as f64
}

/// Follows some random runs, and takes the dearest as if every run were like it.
pub(crate) fn of_tree(protocol: &impl Playable) -> Result<Estimate, Error> {
    let mut estimate = Estimate { log2_played: 0.0, load: 0.0, quick: true };
    let runs = if protocol.program().is_straight() { 1 } else { 32 };
    for seed in 0..runs {
        let Bounds { log2_outcomes, work, largest, .. } =
            Bounds::along(protocol.program(), &protocol.trial(seed, 0)?);
        let bytes = bytes(largest, protocol.program().cards());
        estimate.log2_played = estimate.log2_played.max(log2_outcomes);
        estimate.load = estimate.load.max(work / MAX_WORK).max(bytes / MAX_BYTES);
        estimate.quick &= work <= MAX_WORK / 25.0 && bytes <= MAX_BYTES / 4.0;
        if estimate.load > 1.0 {
            break;
        }
    }
    Ok(estimate)
}

/// Upper bounds at one depth of the tree, and on the way there.
struct Bounds {
    nodes: f64,
    /// The rows of all nodes, and of one.
    rows: f64,
    in_node: f64,
    largest: f64,
    work: f64,
    log2_outcomes: f64,
    /// The cards that have been in a shuffle. Only these can be elsewhere in another run.
    mixed: HashSet<Card>,
}

impl Bounds {
    fn along<E>(program: &Program, run: &Record<E>) -> Self {
        let mut bounds = Self {
            nodes: 1.0,
            rows: 1.0,
            in_node: 1.0,
            largest: 1.0,
            work: 0.0,
            log2_outcomes: 0.0,
            mixed: HashSet::new(),
        };
        let mut before = run.first_row.clone();
        for ((step, _), after) in run.frames.iter().zip(run.rows()) {
            bounds.take(step.op(), program.cards(), Some((&before, &after)));
            before = after;
        }
        // A run that fails early says nothing of the others, so the rest count where they are known.
        if program.is_straight() {
            for step in program.steps().iter().skip(run.frames.len()) {
                bounds.take(Op::of(step), program.cards(), None);
            }
        }
        bounds
    }

    /// Accounts for a step, with one run's row before and after it if there is one.
    fn take(&mut self, op: &Op, cards: usize, rows: Option<(&[Lying], &[Lying])>) {
        let chance = Chance::of(op);
        let log2_count = chance.map_or(0.0, outcomes::log2_count);
        if !chance.is_none_or(outcomes::can_be_weighed) {
            self.work = f64::INFINITY;
        }
        self.log2_outcomes += log2_count;
        self.rows *= log2_count.exp2();
        self.in_node *= log2_count.exp2();
        self.work += work(self.rows, cards);
        // Without a run to go by, any step may split the nodes, and leave them as large.
        let mut splits = true;
        let mut hidden = f64::INFINITY;
        if let Some((before, after)) = rows {
            let shuffled = || op.piles().iter().flatten().map(|&at| before[at]);
            splits = match op {
                Op::Shuffle(..) if log2_count > 0.0 => {
                    self.mixed.extend(shuffled().map(|lying| lying.card));
                    self.in_node = self.in_node.min(self.arrangements(after.iter()));
                    shuffled().any(|lying| lying.face_up)
                }
                Op::RandomTurn(_) => true,
                Op::Turn(_) | Op::Rule(Rule::TurnIf(..)) => before
                    .iter()
                    .zip(after)
                    .any(|(was, is)| !was.face_up && is.face_up && self.mixed.contains(&is.card)),
                Op::Rule(_)
                | Op::Shuffle(..)
                | Op::Permute(_)
                | Op::Branch(_)
                | Op::Jump { .. }
                | Op::End(_)
                | Op::Restart
                | Op::Toss(_)
                | Op::Private(_)
                | Op::Abort(_) => false,
            };
            hidden = self.arrangements(after.iter().filter(|lying| !lying.face_up));
        }
        self.largest = self.largest.max(self.in_node);
        self.rows = self.rows.min(self.nodes * self.in_node);
        if splits {
            self.nodes = self.rows;
            self.in_node = self.in_node.min(hidden);
        }
    }

    /// The distinct orders of those of these cards that have been mixed.
    fn arrangements<'a>(&self, cards: impl Iterator<Item = &'a Lying>) -> f64 {
        ln_arrangements(cards.filter(|lying| self.mixed.contains(&lying.card))).exp()
    }
}
