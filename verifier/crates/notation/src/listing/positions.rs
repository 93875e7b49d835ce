//! Positions in the row, and the piles and permutations made of them. They are written from 1.

use graph_shuffle::{Perm, Piles};
use itertools::Itertools;

use super::cursor::Cursor;
use read::complaint::{Parsed, refuse};
use read::cycles::{Dialect, product};
use read::wording::counted;

/// Reads the positions of a row of so many cards. `example` shows the step's form.
#[derive(Clone, Copy)]
pub(super) struct Positions<'a> {
    pub cards: usize,
    pub example: &'a str,
}

/// The items between two commas. An item is a position or a range.
type Items = Vec<Vec<usize>>;

impl Positions<'_> {
    fn one(self, digits: &str) -> Parsed<usize> {
        Ok(Dialect::Listing { cards: self.cards }.point(digits)? - 1)
    }

    /// `3`, `1..5` or `5..1`.
    fn item(self, cursor: &mut Cursor) -> Parsed<Option<Vec<usize>>> {
        let Some(first) = cursor.digits() else { return Ok(None) };
        let first = self.one(first)?;
        // Three dots are not taken, since `1 3 ... 7` means the odd positions.
        if !cursor.eat("..") {
            return Ok(Some(vec![first]));
        }
        let last = cursor.digits().ok_or_else(|| cursor.expected("the end of a range", "1..5"))?;
        let last = self.one(last)?;
        Ok(Some(if first <= last {
            (first..=last).collect()
        } else {
            (last..=first).rev().collect()
        }))
    }

    /// One or more positions, as far as they go, by what stands between commas.
    fn by_commas(self, cursor: &mut Cursor) -> Parsed<Vec<Items>> {
        let mut parts = Vec::new();
        let mut count = 0;
        while parts.is_empty() || cursor.eat(",") {
            let mut items = Vec::new();
            while let Some(item) = self.item(cursor)? {
                count += item.len();
                items.push(item);
                // So many must repeat one, which ends a very long list early.
                if count > self.cards {
                    parts.push(std::mem::take(&mut items));
                    distinct(parts.iter().flatten().flatten())?;
                }
            }
            if items.is_empty() {
                return Err(cursor.expected("a position", self.example));
            }
            parts.push(items);
        }
        Ok(parts)
    }

    /// Distinct positions, in brackets or not.
    pub fn list(self, cursor: &mut Cursor) -> Parsed<Vec<usize>> {
        let positions =
            self.bracketed(cursor, |cursor| Ok(self.by_commas(cursor)?.concat().concat()))?;
        distinct(&positions).map(|()| positions)
    }

    fn bracketed<T>(
        self,
        cursor: &mut Cursor,
        inner: impl Fn(&mut Cursor) -> Parsed<T>,
    ) -> Parsed<T> {
        let brackets = [("{", "}"), ("(", ")"), ("[", "]")]
            .into_iter()
            .find(|(opening, _)| cursor.eat(opening));
        let value = inner(cursor)?;
        if let Some((_, closing)) = brackets {
            cursor.expect(closing, self.example)?;
        }
        Ok(value)
    }

    /// Single cards, or piles with bars between them.
    pub fn piles(self, cursor: &mut Cursor) -> Parsed<Piles> {
        let piles = self.bracketed(cursor, |cursor| {
            let mut piles = vec![self.by_commas(cursor)?];
            while piles.len() <= self.cards && cursor.eat("|") {
                piles.push(self.by_commas(cursor)?);
            }
            distinct(piles.iter().flatten().flatten().flatten()).map(|()| piles)
        })?;
        if let [only] = &piles[..] {
            if only.len() > 1 && only.iter().any(|items| items.concat().len() > 1) {
                refuse!(
                    "these commas could part cards or piles. Put `|` between piles, and spaces between cards."
                );
            }
            return Ok(only.concat().concat().into_iter().map(|at| vec![at]).collect());
        }
        let piles: Piles = piles.iter().map(|pile| pile.concat().concat()).collect();
        if let Some(odd) = piles.iter().position(|pile| pile.len() != piles[0].len()) {
            refuse!(
                "pile 1 has {} and pile {} has {}. Give piles of one size, or list the permutations with `shuffle`.",
                counted(piles[0].len(), "card"),
                odd + 1,
                piles[odd].len()
            );
        }
        Ok(piles)
    }

    /// The `width` positions of each of so many outputs.
    pub fn results(self, cursor: &mut Cursor, outputs: usize, width: usize) -> Parsed<Piles> {
        let mut groups: Piles = Vec::new();
        if cursor.rest().starts_with(['(', '{', '[']) {
            while groups.is_empty() || (groups.len() <= self.cards && cursor.eat(",")) {
                groups.push(self.list(cursor)?);
            }
        } else {
            groups.extend(self.by_commas(cursor)?.iter().map(|items| items.concat()));
        }
        let all = groups.concat();
        // Commas may part the outputs, or every two positions, or be left out.
        let is_even = |size: usize| groups.iter().all(|group| group.len() == size);
        if all.len() != outputs * width || !(groups.len() == 1 || is_even(1) || is_even(width)) {
            refuse!(
                "`compute` has {}, of {} each, and this result does not fit. Give {} for each, with a \
                 comma between outputs.",
                counted(outputs, "output"),
                counted(width, "card"),
                counted(width, "position")
            );
        }
        distinct(&all).map(|()| all.chunks(width).map(Vec::from).collect())
    }

    /// `id`, or disjoint cycles.
    pub fn perm(self, cursor: &mut Cursor) -> Parsed<Perm> {
        let mut ahead = *cursor;
        if ahead.name().is_some_and(|name| name.eq_ignore_ascii_case("id")) {
            *cursor = ahead;
            return Ok(Perm::identity(self.cards));
        }
        if !cursor.rest().starts_with('(') {
            return Err(cursor.expected("a cycle in brackets, or `id`,", self.example));
        }
        let mut cycles = Vec::new();
        let mut named = 0;
        // More positions than cards must repeat one, which ends a very long text early.
        while named <= self.cards && cursor.eat("(") {
            named += cycles.push_mut(self.cycle(cursor)?).len();
        }
        product(self.cards, &cycles).or_else(|twice| {
            refuse!(
                "position {twice} is twice in one permutation. Write it as disjoint cycles, with a \
                 comma between two permutations."
            )
        })
    }

    /// The positions of a cycle, counted from 1, from after its opening bracket.
    fn cycle(self, cursor: &mut Cursor) -> Parsed<Vec<usize>> {
        let mut ahead = *cursor;
        let digits = ahead.digits();
        if ahead.eat(")") {
            *cursor = ahead;
            return Dialect::Listing { cards: self.cards }.cycle(digits.as_slice());
        }
        let positions = self.by_commas(cursor)?.concat().concat();
        cursor.expect(")", self.example)?;
        Ok(positions.into_iter().map(|position| position + 1).collect())
    }
}

fn distinct<'a>(positions: impl IntoIterator<Item = &'a usize>) -> Parsed<()> {
    if let Some(twice) = positions.into_iter().duplicates().next() {
        refuse!("position {} is named twice. Name each card once.", twice + 1);
    }
    Ok(())
}
