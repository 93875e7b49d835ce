//! Reads the shape from the steps, and checks conditions 1 to 5 of `docs/symmetry.md`.

use graph_shuffle::machine::{Law, Lying, Move, Op, Playable, Rule};
use graph_shuffle::{Colour, Perm, Protocol, Symbol};
use itertools::Itertools;

use super::parts::{Closing, Pile, Shape, Short, Stage};
use crate::obstacle::{Obstacle, ObstacleKind};

/// A turn of one origin: always, or if another origin shows a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Opening {
    step: usize,
    turn: usize,
    condition: Option<(usize, Colour)>,
}

/// The steps before the closing one, in terms of origins.
struct Reader<'a> {
    protocol: &'a Protocol,
    /// The first row, but for the cards turned before a shuffle touched them.
    start: Vec<Lying>,
    /// The origin at each position.
    origin: Vec<usize>,
    shuffled: Vec<bool>,
    stages: Vec<Stage>,
    openings: Vec<Opening>,
    /// Each sort's step, and the positions of its piles.
    sorts: Vec<(usize, &'a [Vec<usize>])>,
    after_last_shuffle: Vec<usize>,
    /// Whether a card has been moved since then.
    moved: bool,
}

impl Shape {
    pub fn of(protocol: &Protocol) -> Result<Self, Obstacle> {
        let mut reader = Reader {
            protocol,
            start: protocol.first_row(),
            origin: (0..protocol.cards()).collect(),
            shuffled: vec![false; protocol.cards()],
            stages: Vec::with_capacity(8),
            openings: Vec::with_capacity(protocol.cards()),
            sorts: Vec::new(),
            after_last_shuffle: (0..protocol.cards()).collect(),
            moved: false,
        };
        for (index, step) in protocol.steps().iter().enumerate() {
            if let Op::Rule(rule @ (Rule::Chain(piles) | Rule::Match { piles, .. })) = Op::of(step)
            {
                return reader.close(index, rule, piles);
            }
            reader.take(index, Op::of(step)).map_err(|kind| kind.at(index))?;
        }
        Err(ObstacleKind::NeverCloses.at(0))
    }
}

/// The piles of the closing step, by position.
struct ClosingPiles<'a> {
    piles: &'a [Vec<usize>],
    /// For each origin, the index of the pile that has it on top.
    topped_by: Vec<Option<u32>>,
}

impl<'a> Reader<'a> {
    fn origins(&self, piles: &[Vec<usize>]) -> Vec<Vec<usize>> {
        piles.iter().map(|pile| pile.iter().map(|&at| self.origin[at]).collect()).collect()
    }

    fn take(&mut self, step: usize, op: &'a Op) -> Result<(), ObstacleKind> {
        match op {
            Op::Shuffle(piles, _) if piles.len() < 2 => {}
            Op::Rule(Rule::Sort(piles)) => self.sorts.push((step, piles)),
            // Condition 1: every run takes the same steps.
            Op::Branch(_) | Op::Jump { .. } | Op::Toss(_) | Op::Private(_) => {
                return Err(ObstacleKind::Branches);
            }
            Op::RandomTurn(_) => return Err(ObstacleKind::TurnsAtRandom),
            Op::End(_) | Op::Restart | Op::Abort(_) => return Err(ObstacleKind::Aborts),
            // Condition 5: after a sort the origins are lost, and only a match can do without them.
            _ if !self.sorts.is_empty() => return Err(ObstacleKind::FollowsSort),
            Op::Permute(perm) => {
                perm.apply(&mut self.origin);
                self.moved = true;
            }
            Op::Shuffle(piles, law) => self.shuffle(step, piles, law)?,
            Op::Turn(positions) => {
                let mut at_once = Vec::with_capacity(positions.len());
                for turn in positions.iter().map(|&at| self.origin[at]) {
                    // A card that no shuffle has touched shows nothing new, and is turned at once.
                    if self.shuffled[turn] || !self.openings.is_empty() {
                        self.openings.push(Opening { step, turn, condition: None });
                    } else {
                        at_once.push(turn);
                    }
                }
                if Move::Turn(at_once.into()).apply(&mut self.start).is_err() {
                    return Err(ObstacleKind::TurnsInput);
                }
            }
            Op::Rule(Rule::TurnIf(colour, pairs)) => {
                self.openings.extend(pairs.iter().map(|&(look, turn)| Opening {
                    step,
                    turn: self.origin[turn],
                    condition: Some((self.origin[look], *colour)),
                }));
            }
            Op::Rule(_) => return Err(ObstacleKind::OtherClosing),
        }
        Ok(())
    }

    fn shuffle(
        &mut self,
        step: usize,
        piles: &[Vec<usize>],
        law: &Law,
    ) -> Result<(), ObstacleKind> {
        // Condition 1: nothing of a shuffle shows until the last is over, so the opened row is the
        // whole trace.
        if !self.openings.is_empty() {
            return Err(ObstacleKind::SecondRound);
        }
        let piles = self.origins(piles);
        for &origin in piles.iter().flatten() {
            if self.start[origin].face_up {
                return Err(ObstacleKind::ShufflesFaceUp);
            }
            self.shuffled[origin] = true;
        }
        if self.moved {
            self.moved = false;
            for (position, &origin) in self.origin.iter().enumerate() {
                self.after_last_shuffle[origin] = position;
            }
        }
        self.stages.push(Stage { step, piles, law: law.clone(), first_place: None });
        Ok(())
    }

    fn close(
        mut self,
        step: usize,
        rule: &Rule,
        positions: &[Vec<usize>],
    ) -> Result<Shape, Obstacle> {
        let mut topped_by = vec![None; self.origin.len()];
        for (index, pile) in (0..).zip(positions) {
            topped_by[self.origin[pile[0]]] = Some(index);
        }
        let listed = ClosingPiles { piles: positions, topped_by };
        let order = self.number_places(&listed);
        let mut piles = Vec::with_capacity(order.len());
        for &index in &order {
            piles.push(self.pile(&positions[index]).ok_or(ObstacleKind::OddPile.at(step))?);
        }
        self.check_stages()?;
        let mut located = vec![None; self.origin.len()];
        for (place, pile) in (0..).zip(&piles) {
            for (offset, &origin) in (0..).zip(&pile.origins) {
                located[origin] = Some((place, offset));
            }
        }
        self.check_opening(&piles, &located, step)?;
        // Condition 5.
        let closing = match rule {
            Rule::Match { matcher, inverted, .. } if matcher.points() == self.protocol.inputs() => {
                self.check_sorts(&listed)?;
                Closing::Match { matcher: matcher.clone(), inverted: *inverted }
            }
            // A sort would choose the first pile by its symbols, which a relabelling changes.
            Rule::Chain(_) if !self.sorts.is_empty() => {
                return Err(ObstacleKind::SortsBeforeChain.at(self.sorts[0].0));
            }
            Rule::Chain(_) if piles.iter().all(|pile| pile.is_link_like(&piles[0])) => {
                let start = order.iter().position(|&index| index == 0);
                Closing::Chain { start: start.ok_or(ObstacleKind::NoPiles.at(step))? }
            }
            _ => return Err(ObstacleKind::NotOnePileEach.at(step)),
        };
        let slots = self
            .slots(step, &closing, positions, &piles)
            .ok_or(ObstacleKind::OtherEnding.at(step))?;
        Ok(Shape {
            cards: self.start.iter().map(|lying| lying.card).collect(),
            stages: self.stages,
            piles,
            located,
            closing,
            closing_step: step,
            slots,
            after_last_shuffle: self.after_last_shuffle,
        })
    }

    /// Condition 3: finds the shuffles that move whole piles and are the last to touch them. Orders
    /// the piles so that each such shuffle has consecutive places.
    fn number_places(&mut self, listed: &ClosingPiles) -> Vec<usize> {
        let mut touched_later = vec![false; self.origin.len()];
        let mut placed = vec![false; listed.piles.len()];
        let mut ordered = Vec::with_capacity(listed.piles.len());
        for stage in self.stages.iter_mut().rev() {
            let index = |origins: &Vec<usize>| {
                let index = listed.topped_by[origins[0]]? as usize;
                listed.piles[index].iter().map(|&at| &self.origin[at]).eq(origins).then_some(index)
            };
            let origins = || stage.piles.iter().flatten();
            // A pile that has a place was touched by the later shuffle that gave it one.
            if !origins().any(|&origin| touched_later[origin])
                && stage.piles.iter().all(|pile| index(pile).is_some())
            {
                stage.first_place = Some(ordered.len());
                ordered.extend(stage.piles.iter().filter_map(index));
            }
            origins().for_each(|&origin| touched_later[origin] = true);
        }
        ordered.iter().for_each(|&index| placed[index] = true);
        ordered.extend((0..placed.len()).filter(|&index| !placed[index]));
        ordered
    }

    /// Condition 2: a pile has a helping card, and at most one input, whole and in order.
    fn pile(&self, positions: &[usize]) -> Option<Pile> {
        let size = self.protocol.pile_size();
        let (mut origins, mut face, mut hidden) = (Short::new(), Short::new(), Short::new());
        for (offset, &at) in positions.iter().enumerate() {
            origins.push(self.origin[at]);
            if self.colour(self.origin[at]).is_some() {
                face.push(offset);
            } else {
                hidden.push(offset);
            }
        }
        // An input card's origin is its number.
        let input = hidden.first().map(|&top| (origins[top] / size, top));
        let whole =
            |(input, _)| hidden.iter().map(|&at| origins[at]).eq(input * size..(input + 1) * size);
        (!face.is_empty() && input.is_none_or(whole)).then_some(Pile { origins, face, input })
    }

    fn colour(&self, origin: usize) -> Option<Colour> {
        self.start[origin].card.symbol().map(Symbol::colour)
    }

    /// Condition 3: until the piles move whole, each position keeps its colour, and each input its
    /// position. So a turn that goes by colour opens the same cards of a pile in every run.
    fn check_stages(&self) -> Result<(), Obstacle> {
        for stage in self.stages.iter().filter(|stage| stage.first_place.is_none()) {
            let first = &stage.piles[0];
            let like_first = |pile: &Vec<usize>| {
                pile.iter().zip(first).all(|(&a, &b)| self.colour(a) == self.colour(b))
            };
            if first.iter().any(|&origin| self.colour(origin).is_none()) {
                return Err(ObstacleKind::MovesInputs.at(stage.step));
            }
            if !stage.piles.iter().all(like_first) {
                return Err(ObstacleKind::MixesColours.at(stage.step));
            }
        }
        Ok(())
    }

    /// Condition 4: wherever a pile comes to lie, the turns must open its helping cards and nothing else.
    fn check_opening(
        &self,
        piles: &[Pile],
        located: &[Option<(u32, u32)>],
        closing_step: usize,
    ) -> Result<(), Obstacle> {
        let mut face_up: Vec<bool> = self.start.iter().map(|lying| lying.face_up).collect();
        let mut turns_at = Vec::from_iter(piles.iter().map(|_| Short::new()));
        for same_step in self.openings.chunk_by(|a, b| a.step == b.step) {
            let step = same_step[0].step;
            let applies = |opening: &&Opening| {
                opening
                    .condition
                    .is_none_or(|(look, colour)| face_up[look] && self.colour(look) == Some(colour))
            };
            let mut applying: Vec<&Opening> = Vec::with_capacity(same_step.len());
            applying.extend(same_step.iter().filter(applies));
            for opening in applying {
                if self.colour(opening.turn).is_none() {
                    return Err(ObstacleKind::MayTurnInput.at(step));
                }
                if std::mem::replace(&mut face_up[opening.turn], true) {
                    return Err(ObstacleKind::TurnsBack.at(step));
                }
            }
            for opening in same_step {
                let turn = located[opening.turn];
                let look = opening.condition.map(|(look, colour)| (located[look], colour));
                let (place, offset, condition) = match (turn, look) {
                    (None, None) => continue,
                    (Some((place, offset)), None) => (place, offset, None),
                    (Some((place, offset)), Some((Some((same, look)), colour)))
                        if same == place =>
                    {
                        (place, offset, Some((look, colour)))
                    }
                    _ => return Err(ObstacleKind::TurnsByOtherPile.at(step)),
                };
                turns_at[place as usize].push((step as u32, offset, condition));
            }
        }
        // The turns above were followed with no pile moved. They hold for a moved pile only if its
        // new place is turned as its old one is.
        turns_at.iter_mut().for_each(|turns| turns.sort_unstable());
        for stage in &self.stages {
            if let Some(places) = stage.places()
                && !turns_at[places].iter().all_equal()
            {
                return Err(ObstacleKind::OpenedUnalike.at(stage.step));
            }
        }
        for origin in 0..self.origin.len() {
            let helping = self.colour(origin).is_some();
            if helping && !face_up[origin] {
                return Err(ObstacleKind::StillFaceDown.at(closing_step));
            }
            // Condition 2: a shuffled card outside the piles would show something that they do not.
            if located[origin].is_none() && (!helping || self.shuffled[origin]) {
                return Err(ObstacleKind::LeavesCardOut.at(closing_step));
            }
        }
        Ok(())
    }

    /// Condition 5: a match does not see the order of its piles, so sorting them changes nothing.
    fn check_sorts(&self, listed: &ClosingPiles) -> Result<(), Obstacle> {
        // Nothing but sorts follows a sort, so the same positions are the same origins.
        let is_listed = |pile: &Vec<usize>| {
            listed.topped_by[self.origin[pile[0]]]
                .is_some_and(|at| listed.piles[at as usize] == *pile)
        };
        match self.sorts.iter().find(|(_, piles)| !piles.iter().all(is_listed)) {
            Some(&(step, _)) => Err(ObstacleKind::SortsOtherPiles.at(step)),
            None => Ok(()),
        }
    }

    /// Condition 5: plays the steps after the closing one on a row with the inputs in the closing step's order.
    ///
    /// Where the helping cards lie makes no difference once they are gathered. Where the inputs lie
    /// is known unless unlike piles have changed places. Then only their order is, and nothing may
    /// depend on more until they are gathered.
    fn slots(
        &self,
        step: usize,
        closing: &Closing,
        positions: &[Vec<usize>],
        piles: &[Pile],
    ) -> Option<Vec<usize>> {
        let protocol = self.protocol;
        let alike = |piles: &[Pile]| piles.iter().map(|pile| &pile.face).all_equal();
        let mut placed = self.sorts.is_empty()
            && self.stages.iter().filter_map(Stage::places).all(|places| alike(&piles[places]));
        let is_input = |at: &usize| self.colour(self.origin[*at]).is_none();
        let mut to = Vec::with_capacity(protocol.cards());
        to.extend(positions.iter().flatten().copied().filter(is_input));
        if matches!(closing, Closing::Match { .. }) {
            to.sort_unstable();
        }
        to.extend((0..protocol.cards()).filter(|at| !is_input(at)));
        let mut row = protocol.first_row();
        Perm::new(to).ok()?.apply(&mut row);
        let mut gathered = false;
        for step in &protocol.steps()[step + 1..] {
            match Op::of(step) {
                Op::Permute(perm) if placed || perm.is_identity() => perm.apply(&mut row),
                Op::Rule(gather @ Rule::Gather { named }) if placed || !named => {
                    let Ok(Move::Permute(perm)) =
                        gather.decide(&Lying::visible(&row), protocol.helping())
                    else {
                        return None;
                    };
                    perm.apply(&mut row);
                    placed = true;
                    gathered = true;
                }
                _ => return None,
            }
        }
        // The row above has the helping cards in their first order, which only a gather brings about.
        if !gathered {
            return None;
        }
        Some(protocol.ending(Ok(&row)).ok()?.images().to_vec())
    }
}

impl Pile {
    /// Whether it can be a link of a chain, laid out like `other`.
    fn is_link_like(&self, other: &Self) -> bool {
        self.input.is_some() && self.face.len() == 2 && self.face == other.face
    }
}
