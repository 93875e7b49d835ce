//! Derives the relabellings R and the rearrangements T from the shuffles of a shape.
//!
//! Each shuffle is given a part only after the conditions of that part are checked, so the order
//! in which the parts are tried affects what can be proved and never what is true.

use std::ops::Range;

use graph_shuffle::machine::Law;
use graph_shuffle::{Probability, Symbol};
use num_bigint::BigUint;

use crate::obstacle::{Obstacle, ObstacleKind};
use crate::shape::{Closing, Shape, Stage, code};
use engine::outcomes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum GroupKind {
    /// Every order.
    Symmetric,
    /// Every rotation.
    Cyclic,
}

/// What T can do with an origin, besides moving its whole pile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Role {
    /// Nothing: it stays at this offset.
    Fixed(usize),
    /// Scramble it with the other origins of its pile that have this role, which is their least offset.
    Loose(usize),
    /// Swap the two helping cards, in all piles at once. This is the first of them, or the second.
    Flipped(bool),
}

#[derive(Clone, Debug)]
pub(super) struct Groups {
    /// R is the product of these. Each permutes some labels, and a label is a list of symbols.
    pub relabellings: Vec<(GroupKind, Vec<Vec<Symbol>>)>,
    /// The places that T permutes as whole piles.
    pub pools: Vec<(GroupKind, Range<usize>)>,
    /// By origin.
    pub roles: Vec<Role>,
    /// The stage that flips.
    pub flip: Option<usize>,
    pub relabelling_order: BigUint,
    pub rearrangement_order: BigUint,
}

/// What is known of the origins while the stages are read.
struct Origins<'a> {
    shape: &'a Shape,
    touched: Vec<bool>,
    /// The chance that the scramble within its pile is idle.
    idle: Vec<Option<Probability>>,
    by_symbol: RepeatFinder,
    by_number: RepeatFinder,
}

/// Finds where the piles of a shuffle repeat a value of their cards: the symbol, or the number.
struct RepeatFinder {
    /// Whether the value is the number. Then the code of the red symbol stands for both.
    colour_blind: bool,
    /// The number of cards with each value.
    in_deck: Vec<usize>,
    /// The first offset of each value in the pile at hand.
    met: Vec<Option<usize>>,
}

impl Groups {
    /// For the runs in which the stages in `idle` do nothing, and every other lazy one works.
    pub fn of(shape: &Shape, idle: &[usize]) -> Result<Self, Obstacle> {
        let is_match = match shape.closing {
            // Condition 7: ψ⁻¹ is no isomorphism from G to G′, so nothing is known of its outputs.
            Closing::Match { inverted: true, .. } => {
                return Err(ObstacleKind::UnknownMatch.at(shape.closing_step));
            }
            Closing::Match { .. } => true,
            Closing::Chain { .. } => false,
        };
        let mut origins = Origins::new(shape);
        let mut groups = Self {
            relabellings: Vec::new(),
            pools: Vec::new(),
            roles: (0..shape.cards.len())
                .map(|origin| Role::Fixed(origins.located(origin).1))
                .collect(),
            flip: None,
            relabelling_order: 1u8.into(),
            rearrangement_order: 1u8.into(),
        };
        for (index, stage) in shape.stages.iter().enumerate() {
            // An idle shuffle moves nothing, so it adds nothing to either group.
            let Some(law) = stage.law.working() else { continue };
            if idle.contains(&index) {
                continue;
            }
            // Condition 6: these laws are uniform on a group. A cut of two piles is their PSS.
            let kind = match law {
                Law::Cut if stage.piles.len() > 2 => GroupKind::Cyclic,
                Law::Scramble(_) | Law::Cut => GroupKind::Symmetric,
                _ => return Err(ObstacleKind::OtherLaw.at(stage.step)),
            };
            let mut order = &mut groups.rearrangement_order;
            if let Some(places) = stage.places() {
                origins.check_alike(&places, &groups.roles, stage)?;
                groups.pools.push((kind, places));
            } else if is_match
                && kind == GroupKind::Symmetric
                && origins.scrambles_arcs(stage, &groups.roles)
            {
                let least =
                    stage.piles.iter().map(|pile| origins.located(pile[0]).1).min().unwrap_or(0);
                for pile in &stage.piles {
                    groups.roles[pile[0]] = Role::Loose(least);
                    origins.idle[pile[0]] = stage.sometimes_idle();
                }
            } else if let Some(labels) = origins.labels(stage, is_match) {
                if !keeps_points(&shape.closing, &labels) {
                    return Err(ObstacleKind::MixesPointsWithEdges.at(stage.step));
                }
                groups.relabellings.push((kind, labels));
                order = &mut groups.relabelling_order;
            } else if !is_match && groups.flip.is_none() && origins.flips(stage) {
                for (side, second) in stage.piles.iter().zip([false, true]) {
                    side.iter().for_each(|&origin| groups.roles[origin] = Role::Flipped(second));
                }
                groups.flip = Some(index);
            } else {
                return Err(ObstacleKind::NoGroup.at(stage.step));
            }
            *order *= outcomes::count(stage.chance());
            stage.piles.iter().flatten().for_each(|&origin| origins.touched[origin] = true);
        }
        Ok(groups)
    }

    /// R, with T widened to all that a match cannot see: the order of the piles, and of the arcs in a pile.
    pub fn blind_to_order(&self, shape: &Shape) -> Self {
        let mut roles = self.roles.clone();
        for pile in &shape.piles {
            for (nth, &offset) in pile.face.iter().enumerate() {
                roles[pile.origins[offset]] =
                    if nth == 0 { Role::Fixed(0) } else { Role::Loose(1) };
            }
        }
        Self { pools: vec![(GroupKind::Symmetric, 0..shape.piles.len())], roles, ..self.clone() }
    }
}

/// Condition 13: whether a relabelling gives points the numbers of points, and edges those of edges.
/// The match aborts otherwise, and the one run that is played would not show it.
fn keeps_points(closing: &Closing, labels: &[Vec<Symbol>]) -> bool {
    let Closing::Match { matcher, .. } = closing else { return true };
    let edges = matcher.points() + 1..=matcher.graph().vertices();
    let is_edge = |symbol: &Symbol| edges.contains(&symbol.number().into());
    labels.iter().all(|label| label.iter().map(is_edge).eq(labels[0].iter().map(is_edge)))
}

impl<'a> Origins<'a> {
    fn new(shape: &'a Shape) -> Self {
        Self {
            shape,
            touched: vec![false; shape.cards.len()],
            idle: vec![None; shape.cards.len()],
            by_symbol: RepeatFinder::new(shape, false),
            by_number: RepeatFinder::new(shape, true),
        }
    }

    /// The place and the offset of an origin. By condition 2 each shuffled origin has them.
    fn located(&self, origin: usize) -> (usize, usize) {
        self.shape.located[origin]
            .map_or((usize::MAX, 0), |(place, at)| (place as usize, at as usize))
    }

    /// Condition 6a: the labels that a stage permutes, if moving its piles is the same as renaming their symbols.
    /// For a match, which reads numbers whatever their colour, it must rename numbers as well.
    fn labels(&mut self, stage: &Stage, by_number_too: bool) -> Option<Vec<Vec<Symbol>>> {
        let size = stage.piles[0].len();
        let mut symbols = Vec::with_capacity(size * stage.piles.len());
        for &origin in stage.piles.iter().flatten() {
            // After an earlier shuffle it is not known which symbol lies here.
            if self.touched[origin] {
                return None;
            }
            symbols.push(self.shape.cards[origin].symbol()?);
        }
        let pattern = self.by_symbol.pattern(&symbols, size)?;
        if by_number_too {
            self.by_number.pattern(&symbols, size)?;
        }
        let distinct = |pile: &[Symbol]| {
            (0..size).filter(|&at| pattern[at] == at).map(|at| pile[at]).collect()
        };
        Some(symbols.chunks(size).map(distinct).collect())
    }

    /// Condition 6c: whether a stage scrambles single cards of one opened pile, none of them the pile's name,
    /// and none of them scrambled in this way before.
    fn scrambles_arcs(&self, stage: &Stage, roles: &[Role]) -> bool {
        let (place, _) = self.located(stage.piles[0][0]);
        let name = (place, self.shape.piles[place].face[0]);
        stage.piles.iter().all(|pile| {
            let at = self.located(pile[0]);
            pile.len() == 1
                && at.0 == place
                && at != name
                && matches!(roles[pile[0]], Role::Fixed(_))
        })
    }

    /// Condition 6d: whether a stage swaps one helping card of every link of a chain with the other.
    fn flips(&self, stage: &Stage) -> bool {
        let [left, right] = &stage.piles[..] else {
            return false;
        };
        let offsets = (self.located(left[0]).1, self.located(right[0]).1);
        left.len() == self.shape.piles.len()
            && left.iter().zip(right).all(|(&a, &b)| {
                let (a, b) = (self.located(a), self.located(b));
                a.0 == b.0 && (a.1, b.1) == offsets
            })
    }

    /// Conditions 6b and 6c: T is a group only if the piles that change places were
    /// scrambled within in the same way. Condition 11: and with the same chance of being idle.
    fn check_alike(
        &self,
        places: &Range<usize>,
        roles: &[Role],
        stage: &Stage,
    ) -> Result<(), Obstacle> {
        let roles = |place: usize| {
            self.shape.piles[place].origins.iter().map(|&origin| (roles[origin], self.idle[origin]))
        };
        if places.clone().all(|place| roles(place).eq(roles(places.start))) {
            return Ok(());
        }
        Err(ObstacleKind::ScrambledUnalike.at(stage.step))
    }
}

impl RepeatFinder {
    fn new(shape: &Shape, colour_blind: bool) -> Self {
        let mut repeats =
            Self { colour_blind, in_deck: shape.by_code(0), met: shape.by_code(None) };
        for symbol in shape.cards.iter().filter_map(|card| card.symbol()) {
            let value = repeats.value(symbol);
            repeats.in_deck[value] += 1;
        }
        repeats
    }

    fn value(&self, symbol: Symbol) -> usize {
        code(if self.colour_blind { Symbol::Red(symbol.number()) } else { symbol }).into()
    }

    /// Checks that each pile of `size` symbols has all the cards of each of its values, and that all
    /// piles repeat values at the same offsets. Returns, for each offset, the first with the same value.
    fn pattern(&mut self, symbols: &[Symbol], size: usize) -> Option<Vec<usize>> {
        let mut pattern = Vec::with_capacity(size);
        for pile in symbols.chunks(size) {
            let (mut alike, mut of_its_values) = (true, 0);
            for (offset, &symbol) in pile.iter().enumerate() {
                let value = self.value(symbol);
                let first = *self.met[value].get_or_insert(offset);
                if first == offset {
                    of_its_values += self.in_deck[value];
                }
                // The first pile sets the pattern.
                if pattern.len() == offset {
                    pattern.push(first);
                }
                alike &= pattern[offset] == first;
            }
            for &symbol in pile {
                let value = self.value(symbol);
                self.met[value] = None;
            }
            // The deck's cards of these values include the pile's, and so are no others if as many.
            if !alike || of_its_values != size {
                return None;
            }
        }
        Some(pattern)
    }
}
