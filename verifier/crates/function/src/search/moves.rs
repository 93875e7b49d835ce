//! The rules of a game: the moves from a state, and the states that they lead to.

use graph_shuffle::Perm;
use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::IndexSet;
use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use super::canonical::canonical;
use super::deck::Deck;
use super::groups::Groups;
use super::orbits::{Shuffled, Support};
use super::question::ShuffleClass;
use super::state::{self, Abstraction, State, Term};
use super::unions::Unions;
use super::weights::{Biases, weigh_lists};

#[derive(Clone, Copy)]
pub(super) struct Rules<'a> {
    pub deck: &'a Deck,
    pub class: ShuffleClass,
    pub abstraction: Abstraction,
    pub is_finite: bool,
    pub groups: &'a Groups,
    /// Whether weights other than equal ones on a group are tried.
    pub solves_weights: bool,
    /// All permutations, or none if they are too many or not needed.
    pub perms: &'a [Perm],
}

/// What a node of the game knows besides its state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Phase {
    /// The shuffles that a run may still take.
    pub left: Option<u32>,
    /// Whether the next shuffle can be made one with the last, and so costs nothing.
    pub joins: bool,
    pub stage: Stage,
}

/// The moves of an exact state are generated in three stages, each of which ends in a free move to the
/// next. The later stages are longer and dearer, so most are never looked at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Stage {
    #[default]
    Turns,
    ShufflesBeforeTurns,
    OtherShuffles,
}

/// What the players do in one move: a shuffle, a turn, both in that order, or nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Action {
    pub shuffle: Option<Shuffle>,
    pub turn: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) enum Shuffle {
    /// By its index among the groups.
    Group(usize),
    Listed(Vec<(Perm, u32)>),
}

/// The index of a state that may follow, and its weight.
type Branch = (u32, u32);

pub(super) struct Move {
    pub action: Action,
    pub shuffles: u8,
    pub difficulty: u8,
    pub branches: SmallVec<[Branch; 2]>,
}

/// The moves from one node. Of those with the same cost and branches, only the first is kept.
pub(super) struct Expansion<'a> {
    rules: &'a Rules<'a>,
    pub states: IndexSet<(Phase, State), DefaultHashBuilder>,
    pub moves: Vec<Move>,
    known: HashSet<(u8, SmallVec<[Branch; 2]>)>,
    /// In units of about ten nanoseconds.
    pub work: u64,
}

impl Phase {
    fn cost(self) -> u8 {
        (!self.joins).into()
    }

    /// After a move with so many shuffles, if a run may take them.
    fn after(self, shuffles: u8, joins: bool) -> Option<Self> {
        let left = match self.left {
            Some(left) => Some(left.checked_sub(shuffles.into())?),
            None => None,
        };
        Some(Self { left, joins, stage: Stage::Turns })
    }
}

impl Rules<'_> {
    /// Condition S8: whether every protocol of the class is a strategy of this game.
    pub fn is_complete(&self) -> bool {
        if self.abstraction.is_exact() {
            self.class.is_uniform_closed() && self.groups.is_complete
        } else {
            // A class that is not closed is played by the unions of Condition S6, which need no groups.
            !self.class.is_closed() || self.groups.is_complete
        }
    }

    /// The fewest shuffles that any run takes from a node that is no result, at first sight.
    pub fn heuristic(&self, state: &[Term], phase: Phase) -> u8 {
        match phase.stage {
            Stage::Turns if state::can_turn(self.deck, state, self.abstraction) => 0,
            Stage::OtherShuffles => phase.cost() + u8::from(!self.joins_after_a_group(phase)),
            _ => phase.cost(),
        }
    }

    /// Any shuffles in a row are one shuffle. Two uniform groups in a row are one uniform shuffle, since
    /// each of their products arises equally often.
    fn joins_after_a_group(&self, phase: Phase) -> bool {
        self.class == ShuffleClass::Any || (self.class == ShuffleClass::Uniform && !phase.joins)
    }

    /// Every move from a node, or nothing if they cannot all be listed.
    pub fn expand(&self, state: &[Term], phase: Phase) -> Option<Expansion<'_>> {
        let (states, moves, known) = Default::default();
        let mut all = Expansion { rules: self, states, moves, known, work: 200 };
        if phase.stage == Stage::Turns {
            let after = Phase { joins: false, ..phase };
            for position in 0..self.deck.cards {
                all.turn(state, None, position, 0, after);
            }
        }
        if phase.after(phase.cost(), false).is_none() {
            return Some(all);
        }
        match (self.abstraction, phase.stage) {
            (Abstraction::Weights, Stage::Turns) if !all.moves.is_empty() => {
                all.pass(state, Phase { stage: Stage::ShufflesBeforeTurns, ..phase });
            }
            (Abstraction::Weights, Stage::OtherShuffles) => {
                all.uniform_groups(state, phase, Some(false))?
            }
            (Abstraction::Weights, _) => {
                all.uniform_groups(state, phase, Some(true))?;
                if self.solves_weights {
                    all.weighted(state, phase);
                }
                all.pass(state, Phase { stage: Stage::OtherShuffles, ..phase });
            }
            _ if self.class.is_closed() => all.uniform_groups(state, phase, None)?,
            _ => all.unions(state, phase)?,
        }
        Some(all)
    }

    /// The exact state after a shuffle of one of its moves.
    pub fn shuffled(&self, state: &[Term], shuffle: &Shuffle) -> Option<State> {
        match shuffle {
            Shuffle::Listed(list) => state::mixed(self.deck, state, list),
            Shuffle::Group(index) => {
                let orbits = self.groups.by_orbits.get_index(*index)?.0;
                match Support::of(self.deck, state).shuffled(orbits, self.abstraction) {
                    Shuffled::State(after) => Some(after),
                    Shuffled::Clash | Shuffled::TooFine => None,
                }
            }
        }
    }
}

impl Expansion<'_> {
    fn name(&mut self, state: &[Term], phase: Phase) -> u32 {
        self.work += 60 + (state.len() * (self.rules.deck.cards + 2)) as u64;
        self.states.insert_full((phase, canonical(self.rules.deck, state).0)).0 as u32
    }

    fn add(&mut self, mut new: Move) {
        new.branches.sort_unstable();
        new.branches.dedup_by(|later, first| {
            let is_same = later.0 == first.0;
            if is_same {
                first.1 += later.1;
            }
            is_same
        });
        if self.known.insert((new.shuffles, new.branches.clone())) {
            self.moves.push(new);
        }
    }

    /// The move that does nothing, and leads to the next stage.
    fn pass(&mut self, state: &[Term], phase: Phase) {
        let branches = smallvec![(self.states.insert_full((phase, state.into())).0 as u32, 1)];
        self.add(Move { action: Action::default(), shuffles: 0, difficulty: 0, branches });
    }

    /// Adds a turn, perhaps after a listed shuffle, if it is secure. `state` is the one just before the turn.
    fn turn(
        &mut self,
        state: &[Term],
        list: Option<Vec<(Perm, u32)>>,
        position: usize,
        shuffles: u8,
        after: Phase,
    ) {
        let &Rules { deck, abstraction, .. } = self.rules;
        let Some(weights) = state::shown(deck, state, abstraction, position) else { return };
        let shown = (0..).zip(weights).filter(|&(_, weight)| weight > 0);
        let branches = SmallVec::from_iter(shown.map(|(face, weight)| {
            (self.name(&state::branch(deck, state, position, face), after), weight)
        }));
        let difficulty = list.as_ref().map_or(1, |list| 5 + list.len() as u8);
        let action = Action { shuffle: list.map(Shuffle::Listed), turn: Some(position) };
        self.add(Move { action, shuffles, difficulty, branches });
    }

    /// Adds the uniform shuffle of each group, or of those after which a card can be turned, or not.
    fn uniform_groups(
        &mut self,
        state: &[Term],
        phase: Phase,
        before_turn: Option<bool>,
    ) -> Option<()> {
        let rules = self.rules;
        let after = phase.after(phase.cost(), rules.joins_after_a_group(phase))?;
        let mut biases = before_turn.map(|_| Biases::of(rules.deck, state));
        let mut support = Support::of(rules.deck, state);
        // A shuffle that changes nothing is no move.
        let mut met = HashSet::<State>::from_iter([state.to_vec()]);
        self.work += 3 * rules.groups.by_orbits.len() as u64;
        for (index, (orbits, group)) in rules.groups.by_orbits.iter().enumerate() {
            if let Some(biases) = &mut biases
                && Some(biases.can_turn_after(group)) != before_turn
            {
                continue;
            }
            self.work += 3;
            let next = match support.shuffled(orbits, rules.abstraction) {
                Shuffled::Clash => continue,
                Shuffled::TooFine => return None,
                Shuffled::State(next) => next,
            };
            self.work += 20 + 3 * next.len() as u64;
            let is_stranded = after.left == Some(0) && rules.heuristic(&next, after) > 0;
            if !is_stranded && !met.contains(&next) {
                let branches = smallvec![(self.name(&next, after), 1)];
                let action = Action { shuffle: Some(Shuffle::Group(index)), turn: None };
                let shuffles = phase.cost();
                let difficulty = group.difficulty;
                self.add(Move { action, shuffles, difficulty, branches });
                met.insert(next);
            }
        }
        Some(())
    }

    /// Adds the shuffles whose weights are solved for, each with the turn after it.
    fn weighted(&mut self, state: &[Term], phase: Phase) {
        let &Rules { deck, class, groups, perms, .. } = self.rules;
        let is_uniform = class == ShuffleClass::Uniform;
        let shuffles = if is_uniform { 1 } else { phase.cost() };
        let Some(after) = phase.after(shuffles, false) else { return };
        let mut biases = Biases::of(deck, state);
        let mut mixtures = biases.mixtures();
        let mut weighted = Vec::new();
        self.work += (20 << deck.cards.min(9)) + 8 * (groups.by_orbits.len() + perms.len()) as u64;
        if !is_uniform {
            for group in groups.by_orbits.values() {
                weighted.extend(biases.weigh_group(&mixtures, group));
            }
        }
        if !class.is_closed() {
            mixtures = mixtures.into_iter().chain(biases.even_triples()).unique().collect();
            weighted.extend(weigh_lists(deck, state, &mixtures, perms, is_uniform));
        }
        for (list, position) in weighted {
            self.work += 40 + 5 * (list.len() * state.len()) as u64;
            if let Some(next) = state::mixed(deck, state, &list)
                && !state::has_clash(&next)
            {
                self.turn(&next, Some(list), position, shuffles, after);
            }
        }
    }

    /// Adds every shuffle with every turn after it. No listing is made of these, so they have no action.
    fn unions(&mut self, state: &[Term], phase: Phase) -> Option<()> {
        let unions = Unions::of(self.rules.deck, state, self.rules.perms)?;
        let after = phase.after(1, false)?;
        self.work += unions.work;
        for turn in unions.turns(|branch| self.name(&branch, after)) {
            let branches = turn.into_iter().map(|index| (index, 1)).collect();
            self.add(Move { action: Action::default(), shuffles: 1, difficulty: 0, branches });
        }
        Some(())
    }
}
