//! The meaning of one step, and what may be a slip in it.

use graph_shuffle::machine::Freedom;
use graph_shuffle::{Perm, Piles};
use hashbrown::HashSet;
use itertools::Itertools;

use super::cards;
use super::expression::Expressions;
use super::players::player_named;
use super::shuffle::{self, MAX_IMAGES};
use crate::mistake::{Parsed, Span, refuse};
use crate::positions::Positions;
use crate::syntax::tree::{Action, Head, Numbers, Permutation, PileList, Showing, Step};
use function::listing::{
    Directive, Finish, Interval, Shows, Specification, Written, WrittenShuffle, spelt,
};
use read::wording::counted;

pub(super) struct StepReader<'a> {
    head: &'a Head<'a>,
    specification: &'a Specification,
    pub expressions: &'a Expressions<'a>,
    pub positions: Positions,
    permutations: usize,
    pub tossed_ranges: HashSet<Interval>,
    pub doubts: Vec<Written>,
}

impl<'a> StepReader<'a> {
    pub fn new(
        head: &'a Head,
        specification: &'a Specification,
        expressions: &'a Expressions,
    ) -> Self {
        let positions = Positions::of_cards(specification.domain.row(0).len());
        let (permutations, tossed_ranges, doubts) = Default::default();
        Self { head, specification, expressions, positions, permutations, tossed_ranges, doubts }
    }

    /// A turn has no arms yet.
    pub fn read(&mut self, step: &Step) -> Parsed<Directive> {
        let span = step.span;
        let directive = match &step.action {
            Action::Perm(perm) => Directive::Perm(self.perm(perm, span)?),
            Action::Shuffle(set) => {
                self.count_permutations(set.members.len(), span)?;
                Directive::Shuffle(shuffle::shuffle(set, self.positions)?)
            }
            Action::Cut(piles) => Directive::Shuffle(WrittenShuffle::Cut(self.shuffled(piles)?)),
            Action::Scramble(piles) => {
                Directive::Shuffle(WrittenShuffle::Scramble(self.shuffled(piles)?))
            }
            Action::Turn { positions, is_set, shows } => {
                self.turn(positions, *is_set, shows.as_ref())?
            }
            Action::Sort(piles) => Directive::Sort(self.positions.piles(piles)?),
            Action::Label(name) => Directive::Label(name.text.into()),
            Action::Goto(name) => Directive::Goto(name.text.into()),
            Action::Restart => Directive::Restart,
            Action::Result(groups) => Directive::Finish(self.result(groups, span)?),
            Action::Announce(values) => Directive::Finish(self.announcement(values, span)?),
            Action::Private(name, action) => {
                let player = player_named(self.head, *name)?;
                Directive::Private(player, self.private(player, action, span)?)
            }
        };
        if let Directive::Shuffle(shuffle) = &directive {
            self.doubt_permutations(shuffle, span);
        }
        Ok(directive)
    }

    pub fn doubt(&mut self, span: Span, text: impl Into<String>) {
        self.doubts.push(Written { line: span.line, text: text.into() });
    }

    pub fn perm(&mut self, perm: &Permutation, span: Span) -> Parsed<Perm> {
        self.count_permutations(1, span)?;
        self.positions.perm(perm)
    }

    fn count_permutations(&mut self, more: usize, span: Span) -> Parsed<()> {
        self.permutations += more;
        let most = MAX_IMAGES / self.positions.count;
        if self.permutations > most {
            refuse!(
                at span,
                "the listing has more than {most} permutations, which is the limit for its row. Write a \
                 group by its generators, as in `shuffle <(1 2 3), (1 2)>`."
            );
        }
        Ok(())
    }

    /// The piles of a cut or a scramble.
    fn shuffled(&mut self, written: &PileList) -> Parsed<Piles> {
        let piles = self.positions.piles(written)?;
        if let [only] = &written.piles[..] {
            let ranges = self.positions.groups(only.numbers().map(|numbers| [numbers]))?;
            if ranges.len() > 1 && ranges[0].len() > 1 && ranges.iter().map(Vec::len).all_equal() {
                let text = format!(
                    "this shuffles {} single cards. If each range is a pile, put `|` between them",
                    piles.len()
                );
                self.doubt(written.span, text);
            }
        }
        Ok(piles)
    }

    fn doubt_permutations(&mut self, shuffle: &WrittenShuffle, span: Span) {
        let has_only_one = match shuffle {
            WrittenShuffle::List(list) => {
                let perms = list.iter().map(|(perm, _)| perm).sorted();
                if let Some((times, perm)) = perms.dedup_with_count().find(|&(times, _)| times > 1)
                {
                    let perm = spelt(perm);
                    self.doubt(
                        span,
                        format!("{perm} is in the list {times} times, and its chances are added"),
                    );
                }
                list.iter().map(|(perm, _)| perm).all_equal()
            }
            WrittenShuffle::Generated(generators) => generators.iter().all(Perm::is_identity),
            WrittenShuffle::Cut(piles) | WrittenShuffle::Scramble(piles) => piles.len() == 1,
        };
        if has_only_one {
            self.doubt(
                span,
                "this shuffle has only one permutation, and so hides nothing. List `id` too if it may \
                 leave the cards alone, or put generators in `< >`",
            );
        }
    }

    fn turn(
        &mut self,
        written: &PileList,
        is_set: bool,
        shows: Option<&Showing>,
    ) -> Parsed<Directive> {
        let has_bars = written.piles.len() > 1;
        if has_bars && shows.is_none() {
            refuse!(
                at written.span,
                "a turn has piles only if it says what it `shows`. Leave the bars out, or write it like \
                 `turn 1 2 | 3 4 shows ♣♥ | ♥♣ in any order`."
            );
        }
        let may_move = shows.is_some_and(|shows| shows.freedom != Freedom::AsWritten);
        let (positions, pile_size) = if has_bars || may_move {
            let piles = self.positions.piles(written)?;
            (piles.concat(), piles[0].len())
        } else {
            (self.positions.list(written.piles[0].numbers())?, 1)
        };
        if is_set && !positions.is_sorted() {
            self.doubt(
                written.span,
                "arms give the cards in the order written here, and not from left to right",
            );
        }
        let shows =
            shows.map(|shows| shown(shows, written.piles.len(), positions.len(), pile_size));
        Ok(Directive::Turn { positions, shows: shows.transpose()?, arms: Vec::new() })
    }

    fn result(&self, groups: &[Vec<Numbers>], span: Span) -> Parsed<Finish> {
        let Specification { outputs, encodings, .. } = self.specification;
        if outputs.is_empty() {
            refuse!(at span, "there is no `compute`, and so no result. Add one, or end in a bare `announce`.");
        }
        let width = encodings.first().map_or(2, |(_, cards)| cards.len());
        let groups = self.positions.groups(groups)?;
        let all = groups.concat();
        // Commas may part the outputs, or every two positions, or be left out.
        let is_even = |size: usize| groups.iter().all(|group| group.len() == size);
        if all.len() != outputs.len() * width
            || !(groups.len() == 1 || is_even(1) || is_even(width))
        {
            refuse!(
                at span,
                "`compute` has {}, of {} each, and this result does not fit. Give {} for each, with a \
                 comma between outputs.",
                counted(outputs.len(), "output"),
                counted(width, "card"),
                counted(width, "position")
            );
        }
        Ok(Finish::Result(all.chunks(width).map(Vec::from).collect()))
    }

    fn announcement(&self, values: &[i64], span: Span) -> Parsed<Finish> {
        let outputs = self.specification.outputs.len();
        match values.len() {
            0 if self.specification.is_random() => refuse!(
                at span,
                "with a `chance` the outputs cannot be worked out from the trace. Give their values, as \
                 in `announce 1`."
            ),
            0 => Ok(Finish::Announce(None)),
            _ if outputs == 0 => refuse!(
                at span,
                "there is no `compute`, and so no value to announce. Add one, or end in a bare `announce`."
            ),
            count if count == outputs => Ok(Finish::Announce(Some(values.into()))),
            count => refuse!(
                at span,
                "`compute` has {}, and this announces {count}. Give a value for each, or none.",
                counted(outputs, "output")
            ),
        }
    }
}

/// What a turn of so many `cards` shows. It was written with so many `piles`, where 1 means no bars.
fn shown(shows: &Showing, piles: usize, cards: usize, pile_size: usize) -> Parsed<Shows> {
    if shows.piles.len() != piles {
        refuse!(
            at shows.span,
            "the turn has {}, and what it shows has {}. Put `|` between the same piles on both sides.",
            counted(piles - 1, "bar"),
            shows.piles.len() - 1
        );
    }
    let mut faces = Vec::new();
    for pile in &shows.piles {
        let of_pile = cards::faces(pile)?;
        if of_pile.len() != cards / piles {
            refuse!(
                at pile.span,
                "this has {}, where the turn shows {}. Give a card for each turned one, with spaces \
                 between numbers.",
                counted(of_pile.len(), "card"),
                cards / piles
            );
        }
        faces.extend(of_pile);
    }
    Ok(Shows { cards: faces, pile_size, freedom: shows.freedom })
}
