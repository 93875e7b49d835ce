//! The rules of a game: the moves from a state, and the states that they lead to.

use graph_shuffle::Perm;
use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::IndexSet;
use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use super::canonical::canonical;
use super::orbits::{Shuffled, Support};
use super::pack::Pack;
use super::question::ShuffleClass;
use super::repertoire::Repertoire;
use super::state::{self, Abstraction, Possibilities, Possibility};
use super::tuning::{Biases, tune_lists};
use super::unions::Unions;

#[derive(Clone, Copy)]
pub(super) struct GameRules<'a> {
    pub pack: &'a Pack,
    pub class: ShuffleClass,
    pub grain: Abstraction,
    pub is_finite: bool,
    pub repertoire: &'a Repertoire,
    /// Whether weights other than equal ones on a group are tried.
    pub tunes: bool,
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
    pub menu: Menu,
}

/// The moves of an exact state are offered in three parts, each of which ends in a free move to the
/// next. The later parts are longer and dearer, so most are never looked at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Menu {
    #[default]
    Turns,
    ShufflesBeforeTurns,
    OtherShuffles,
}

/// What the players do in one move: a shuffle, a turn, both in that order, or nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Play {
    pub shuffle: Option<PlayedShuffle>,
    pub turn: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) enum PlayedShuffle {
    /// By its index in the repertoire.
    Group(usize),
    Listed(Vec<(Perm, u32)>),
}

/// The index of a state that may follow, and its weight.
type Follower = (u32, u32);

pub(super) struct Offer {
    pub play: Play,
    pub shuffles: u8,
    pub awkwardness: u8,
    pub branches: SmallVec<[Follower; 2]>,
}

/// The moves from one node. Of those with the same cost and branches, only the first is kept.
pub(super) struct Expansion<'a> {
    rules: &'a GameRules<'a>,
    pub states: IndexSet<(Phase, Possibilities), DefaultHashBuilder>,
    pub offers: Vec<Offer>,
    known: HashSet<(u8, SmallVec<[Follower; 2]>)>,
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
        Some(Self { left, joins, menu: Menu::Turns })
    }
}

impl GameRules<'_> {
    /// Condition S8: whether every protocol of the class is a strategy of this game.
    pub fn is_complete(&self) -> bool {
        match self.grain {
            Abstraction::Weights => self.class.is_uniform_closed() && self.repertoire.is_complete,
            _ => !self.class.is_closed() || self.repertoire.is_complete,
        }
    }

    /// The fewest shuffles that any run takes from a node that is no result, at first sight.
    pub fn floor(&self, state: &[Possibility], phase: Phase) -> u8 {
        match phase.menu {
            Menu::Turns if state::can_turn(self.pack, state, self.grain) => 0,
            Menu::OtherShuffles => phase.cost() + u8::from(!self.joins_after_a_group(phase)),
            _ => phase.cost(),
        }
    }

    /// Any shuffles in a row are one shuffle. Two uniform groups in a row are one uniform shuffle, since
    /// each of their products arises equally often.
    fn joins_after_a_group(&self, phase: Phase) -> bool {
        self.class == ShuffleClass::Any || (self.class == ShuffleClass::Uniform && !phase.joins)
    }

    /// Every move from a node, or nothing if they cannot all be listed.
    pub fn expand(&self, state: &[Possibility], phase: Phase) -> Option<Expansion<'_>> {
        let (states, known) = Default::default();
        let mut all = Expansion { rules: self, states, offers: Vec::new(), known, work: 200 };
        if phase.menu == Menu::Turns {
            let after = Phase { joins: false, ..phase };
            for position in 0..self.pack.cards {
                all.turn(state, Play { shuffle: None, turn: Some(position) }, 0, after);
            }
        }
        if phase.after(phase.cost(), false).is_none() {
            return Some(all);
        }
        match (self.grain, phase.menu) {
            (Abstraction::Weights, Menu::Turns) if !all.offers.is_empty() => {
                all.pass(state, Phase { menu: Menu::ShufflesBeforeTurns, ..phase });
            }
            (Abstraction::Weights, Menu::OtherShuffles) => all.groups(state, phase, Some(false))?,
            (Abstraction::Weights, _) => {
                all.groups(state, phase, Some(true))?;
                all.tuned(state, phase);
                all.pass(state, Phase { menu: Menu::OtherShuffles, ..phase });
            }
            _ if self.class.is_closed() => all.groups(state, phase, None)?,
            _ => all.unions(state, phase)?,
        }
        Some(all)
    }

    /// The exact state after a shuffle that was offered.
    pub fn shuffled(
        &self,
        state: &[Possibility],
        shuffle: &PlayedShuffle,
    ) -> Option<Possibilities> {
        match shuffle {
            PlayedShuffle::Listed(list) => state::mixed(self.pack, state, list),
            PlayedShuffle::Group(index) => {
                let orbits = self.repertoire.groups.get_index(*index)?.0;
                match Support::of(self.pack, state).shuffled(orbits, self.grain) {
                    Shuffled::State(after) => Some(after),
                    Shuffled::Clash | Shuffled::TooFine => None,
                }
            }
        }
    }
}

impl Expansion<'_> {
    fn name(&mut self, state: &[Possibility], phase: Phase) -> u32 {
        self.work += 60 + (state.len() * (self.rules.pack.cards + 2)) as u64;
        self.states.insert_full((phase, canonical(self.rules.pack, state).0)).0 as u32
    }

    fn offer(&mut self, mut offer: Offer) {
        offer.branches.sort_unstable();
        offer.branches.dedup_by(|later, first| {
            first.1 += if later.0 == first.0 { later.1 } else { 0 };
            later.0 == first.0
        });
        if self.known.insert((offer.shuffles, offer.branches.clone())) {
            self.offers.push(offer);
        }
    }

    /// The move that does nothing, and leads to another part of the menu.
    fn pass(&mut self, state: &[Possibility], phase: Phase) {
        let branches = smallvec![(self.states.insert_full((phase, state.into())).0 as u32, 1)];
        self.offer(Offer { play: Play::default(), shuffles: 0, awkwardness: 0, branches });
    }

    /// Offers a play that ends in a turn, if that is secure. `state` is the one just before the turn.
    fn turn(&mut self, state: &[Possibility], play: Play, shuffles: u8, after: Phase) {
        let (&GameRules { pack, grain, .. }, Some(position)) = (self.rules, play.turn) else {
            return;
        };
        let Some(weights) = state::shown(pack, state, grain, position) else { return };
        let shown = (0..).zip(weights).filter(|&(_, weight)| weight > 0);
        let branches = SmallVec::from_iter(shown.map(|(face, weight)| {
            (self.name(&state::branch(pack, state, position, face), after), weight)
        }));
        let awkwardness = match &play.shuffle {
            Some(PlayedShuffle::Listed(list)) => 5 + list.len() as u8,
            _ => 1,
        };
        self.offer(Offer { play, shuffles, awkwardness, branches });
    }

    /// Offers the uniform shuffle of each group, or of those after which a card can be turned, or not.
    fn groups(
        &mut self,
        state: &[Possibility],
        phase: Phase,
        before_turn: Option<bool>,
    ) -> Option<()> {
        let rules = self.rules;
        let after = phase.after(phase.cost(), rules.joins_after_a_group(phase))?;
        let mut biases = before_turn.map(|_| Biases::of(rules.pack, state));
        let mut support = Support::of(rules.pack, state);
        // A shuffle that changes nothing is no move.
        let mut met = HashSet::<Possibilities>::from_iter([state.to_vec()]);
        self.work += 3 * rules.repertoire.groups.len() as u64;
        for (index, (orbits, group)) in rules.repertoire.groups.iter().enumerate() {
            let turns =
                biases.as_mut().map(|own| group.tracks.iter().any(|&track| own.can_turn(track)));
            if turns != before_turn {
                continue;
            }
            self.work += 3;
            let next = match support.shuffled(orbits, rules.grain) {
                Shuffled::Clash => continue,
                Shuffled::TooFine => return None,
                Shuffled::State(next) => next,
            };
            self.work += 20 + 3 * next.len() as u64;
            let is_stranded = after.left == Some(0) && rules.floor(&next, after) > 0;
            if !is_stranded && !met.contains(&next) {
                let branches = smallvec![(self.name(&next, after), 1)];
                let play = Play { shuffle: Some(PlayedShuffle::Group(index)), turn: None };
                let (shuffles, awkwardness) = (phase.cost(), group.awkwardness);
                self.offer(Offer { play, shuffles, awkwardness, branches });
                met.insert(next);
            }
        }
        Some(())
    }

    fn tuned(&mut self, state: &[Possibility], phase: Phase) {
        let &GameRules { pack, class, repertoire, perms, tunes, .. } = self.rules;
        let is_uniform = class == ShuffleClass::Uniform;
        let shuffles = if is_uniform { 1 } else { phase.cost() };
        let Some(after) = phase.after(shuffles, false).filter(|_| tunes) else { return };
        let mut biases = Biases::of(pack, state);
        let (blends, mut tuned) = (biases.blends(), Vec::new());
        self.work += (20 << pack.cards.min(9)) + 8 * (repertoire.groups.len() + perms.len()) as u64;
        if !is_uniform {
            tuned
                .extend(repertoire.groups.values().flat_map(|own| biases.tune_group(&blends, own)));
        }
        if !class.is_closed() {
            let blends = Vec::from_iter(blends.into_iter().chain(biases.even_triples()).unique());
            let support = Support::of(pack, state);
            tuned.extend(tune_lists(pack, (state, &support), &blends, (perms, is_uniform)));
        }
        for (list, position) in tuned {
            self.work += 40 + 5 * (list.len() * state.len()) as u64;
            if let Some(next) =
                state::mixed(pack, state, &list).filter(|own| !state::has_clash(own))
            {
                let play =
                    Play { shuffle: Some(PlayedShuffle::Listed(list)), turn: Some(position) };
                self.turn(&next, play, shuffles, after);
            }
        }
    }

    /// Offers every shuffle with every turn after it. No listing is made of these, so they have no play.
    fn unions(&mut self, state: &[Possibility], phase: Phase) -> Option<()> {
        let unions = Unions::of(self.rules.pack, state, self.rules.perms)?;
        let after = phase.after(1, false)?;
        self.work += unions.work;
        for turn in unions.turns(|branch| self.name(&branch, after)) {
            let branches = turn.into_iter().map(|index| (index, 1)).collect();
            self.offer(Offer { play: Play::default(), shuffles: 1, awkwardness: 0, branches });
        }
        Some(())
    }
}
