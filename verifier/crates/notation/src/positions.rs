//! Positions in the row, and the piles and permutations made of them. They are written from 1.

use graph_shuffle::{Perm, Piles};
use hashbrown::HashSet;
use itertools::Either;

use crate::mistake::{Mistake, Parsed, Span, refuse};
use crate::syntax::tree::{Cycle, Numbers, Permutation, PileList, Word};
use read::cycles::{Dialect, product};
use read::wording::counted;

/// Reads the positions of so many cards, or of so many piles.
#[derive(Clone, Copy)]
pub struct Positions {
    pub count: usize,
    dialect: Dialect,
}

/// The numbers from `first` to `last`, upwards or downwards.
pub fn from_to(first: usize, last: usize) -> impl Iterator<Item = usize> {
    if first <= last { Either::Left(first..=last) } else { Either::Right((last..=first).rev()) }
}

impl Positions {
    pub fn of_cards(cards: usize) -> Self {
        Self { count: cards, dialect: Dialect::Listing { cards } }
    }

    /// For the outcomes of a shuffle protocol.
    pub fn of_piles(piles: usize) -> Self {
        Self { count: piles, dialect: Dialect::Outcomes { piles } }
    }

    fn one(self, digits: &str, span: Span) -> Parsed<usize> {
        let position = self.dialect.point(digits);
        Ok(position.map_err(|complaint| Mistake::at(span, complaint.message))? - 1)
    }

    fn range(self, numbers: &Numbers) -> Parsed<impl Iterator<Item = usize> + use<>> {
        let first = self.one(numbers.first, numbers.span)?;
        Ok(from_to(first, self.one(numbers.last.unwrap_or(numbers.first), numbers.span)?))
    }

    /// Distinct positions.
    pub fn list<'a>(
        self,
        numbers: impl IntoIterator<Item = &'a Numbers<'a>>,
    ) -> Parsed<Vec<usize>> {
        Ok(self.groups([numbers])?.concat())
    }

    /// Lists of positions, with no position twice among them all.
    pub fn groups<'a>(
        self,
        groups: impl IntoIterator<Item = impl IntoIterator<Item = &'a Numbers<'a>>>,
    ) -> Parsed<Piles> {
        let mut named = HashSet::new();
        let mut lists = Vec::new();
        for group in groups {
            let list = lists.push_mut(Vec::new());
            for numbers in group {
                for position in self.range(numbers)? {
                    if !named.insert(position) {
                        let twice = position + 1;
                        refuse!(at numbers.span, "position {twice} is named twice. Name each card once.");
                    }
                    list.push(position);
                }
            }
        }
        Ok(lists)
    }

    /// Single cards, or equal piles if there are bars between them.
    pub fn piles(self, written: &PileList) -> Parsed<Piles> {
        if let [only] = &written.piles[..] {
            let parts = self.groups(&only.parts)?;
            if parts.len() > 1 && parts.iter().any(|part| part.len() > 1) {
                refuse!(
                    at written.span,
                    "these commas could part cards or piles. Put `|` between piles, and spaces between cards."
                );
            }
            return Ok(parts.concat().into_iter().map(|position| vec![position]).collect());
        }
        let piles = self.groups(written.piles.iter().map(|pile| pile.numbers()))?;
        if let Some(odd) = piles.iter().position(|pile| pile.len() != piles[0].len()) {
            refuse!(
                at written.piles[odd].span,
                "pile 1 has {} and pile {} has {}. Give piles of one size, or list the permutations with `shuffle`.",
                counted(piles[0].len(), "card"),
                odd + 1,
                piles[odd].len()
            );
        }
        Ok(piles)
    }

    pub fn perm(self, written: &Permutation) -> Parsed<Perm> {
        match written {
            Permutation::Cycles(cycles) => self.of_cycles(cycles),
            Permutation::Arrows(arrows) => self.of_arrows(arrows),
        }
    }

    fn of_cycles(self, written: &[Cycle]) -> Parsed<Perm> {
        let mut cycles = Vec::new();
        let mut named = 0;
        for cycle in written {
            named += cycles.push_mut(self.points(cycle)?).len();
            // So many must repeat one, which ends a very long text early.
            if named > self.count {
                break;
            }
        }
        let perm = product(self.count, &cycles).or_else(|twice| {
            let last = cycles.iter().rposition(|cycle| cycle.contains(&twice)).unwrap_or(0);
            refuse!(
                at written[last].span,
                "position {twice} is twice in one permutation. Write it as disjoint cycles, with a \
                 comma between two permutations."
            )
        })?;
        if written.iter().all(|cycle| cycle.power.is_none()) {
            return Ok(perm);
        }
        let mut images = perm.images().to_vec();
        for (points, cycle) in cycles.iter().zip(written) {
            for (index, &point) in points.iter().enumerate() {
                let shift = cycle.power.unwrap_or(1).rem_euclid(points.len() as i64) as usize;
                images[point - 1] = points[(index + shift) % points.len()] - 1;
            }
        }
        Ok(Perm::new(images).expect("each cycle is still rotated"))
    }

    /// The points of a cycle, counted from 1. There are no more of them than it takes to repeat one.
    fn points(self, cycle: &Cycle) -> Parsed<Vec<usize>> {
        if let [Numbers { first: digits, last: None, .. }] = cycle.points[..] {
            let points = self.dialect.cycle(&[digits]);
            return points.map_err(|complaint| Mistake::at(cycle.span, complaint.message));
        }
        let mut points = Vec::new();
        for numbers in &cycle.points {
            points.extend(self.range(numbers)?.map(|position| position + 1));
            if points.len() > self.count {
                break;
            }
        }
        Ok(points)
    }

    fn of_arrows(self, arrows: &[[Word; 2]]) -> Parsed<Perm> {
        let mut images = Vec::from_iter(0..self.count);
        let (mut left, mut reached) = (HashSet::new(), HashSet::new());
        for [from, to] in arrows {
            let (source, goal) = (self.one(from.text, from.span)?, self.one(to.text, to.span)?);
            if !left.insert(source) {
                refuse!(at from.span, "two arrows leave position {}. Give each card one.", source + 1);
            }
            if !reached.insert(goal) {
                refuse!(at to.span, "two cards go to position {}. Send one elsewhere.", goal + 1);
            }
            images[source] = goal;
        }
        for [_, to] in arrows {
            let goal = self.one(to.text, to.span)?;
            if !left.contains(&goal) {
                refuse!(
                    at to.span,
                    "a card goes to position {}, and the one there goes nowhere. Give that an arrow too.",
                    goal + 1
                );
            }
        }
        Ok(Perm::new(images).expect("as many cards leave each position as reach it"))
    }
}
