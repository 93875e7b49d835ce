//! The points of a program where something can happen that the players do not know in advance.
//!
//! All the steps between two of them follow from the visible row. So they are worked out once, and
//! then made on every row that looks the same.

use std::borrow::Cow;
use std::num::NonZero;
use std::sync::Arc;

use graph_shuffle::Shown;
use graph_shuffle::machine::{Chance, Effect, Lying, Move, Op, Point, Program, StepRef};
use hashbrown::{DefaultHashBuilder, HashMap, HashSet};
use indexmap::IndexMap;

use super::limits::Limits;
use super::packed::Template;
use super::reductions::Reductions;
use crate::budget::Stop;
use crate::sorting::Sorting;
use crate::spread::Spread;
use base::memory;

/// A visible row, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Look(NonZero<u32>);

/// A point of the program with a visible row: all that the players need to go on.
pub(super) struct Site {
    pub step: Option<StepRef>,
    /// The point after that step.
    pub onward: Point,
    pub action: Action,
    /// The site within the step: the second half of a draw, or the end of a run that halts.
    pub within: Option<u32>,
    /// If its rows all look alike. Within a step they need not.
    pub template: Option<Template>,
}

pub(super) enum Action {
    /// A step with one outcome. It turns a card up, halts, or is a shuffle of a single pile.
    Certain,
    /// A draw. One from a group first forgets the row and keeps its orbit.
    Draw(Spread),
    /// It then picks a uniform row of the orbit under these generators.
    Pick(Vec<Vec<u32>>),
    /// A PSS or a cut before an opening and a sort. It too first forgets the row.
    Sort(Sorting),
    /// It then picks an order of the piles that will look alike. Unless the next step shows it all,
    /// what the piles will show is taken as seen here, since it says how many traces this one stands for.
    PickTies(Sorting),
    /// The run goes round for ever, and never draws or shows anything again.
    Idle,
    Ended,
}

/// The public moves that lead to a site. Permutations in a row are made as one.
pub(super) struct Passage {
    pub moves: Vec<Move<'static>>,
    pub to: u32,
}

#[derive(Default)]
pub(super) struct Sites {
    pub reductions: Arc<Reductions>,
    sites: Vec<Arc<Site>>,
    known: HashMap<(Point, Vec<Shown>), u32>,
    /// By the site that they leave and what it showed. The start is no site.
    passages: HashMap<(Option<u32>, Option<Look>), Passage>,
    /// By the words of their face-up cards, which are quicker to hash. And room for one such key.
    views: IndexMap<Vec<u32>, Vec<Shown>, DefaultHashBuilder>,
    words: Vec<u32>,
    /// The sites that can be reached in two ways. Every loop passes one.
    pub joins: HashSet<u32>,
    pub taken: Vec<StepRef>,
    /// About the memory of all this, with the arms that the sites keep alive.
    pub bytes: usize,
}

impl Site {
    pub fn restarts(&self) -> bool {
        self.step.as_ref().is_some_and(|step| matches!(step.op(), Op::Restart))
    }
}

impl Sites {
    pub fn new(reductions: Arc<Reductions>) -> Self {
        Self { reductions, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.sites.len()
    }

    pub fn get(&self, site: u32) -> &Arc<Site> {
        &self.sites[site as usize]
    }

    pub fn view(&self, Look(number): Look) -> &[Shown] {
        &self.views[number.get() as usize - 1]
    }

    pub fn look(&mut self, row: &[Lying]) -> Look {
        self.words.clear();
        self.words.extend(row.iter().map(|lying| lying.shown().map_or(0, |_| lying.word())));
        let known = self.views.get_index_of(&self.words);
        let index = known.unwrap_or_else(|| {
            self.bytes += 128 + size_of_val(row);
            self.views.insert_full(self.words.clone(), Lying::visible(row)).0
        });
        Look(NonZero::<u32>::MIN.saturating_add(index as u32))
    }

    /// The way on for a row that has just left the site `from`, or that has just been laid.
    pub fn passage(
        &mut self,
        program: &Program,
        (from, look): (Option<u32>, Option<Look>),
        row: &[Lying],
        limits: Limits,
    ) -> Result<&Passage, Stop> {
        if !self.passages.contains_key(&(from, look)) {
            let point = from.map_or_else(|| program.start(), |site| self.get(site).onward.clone());
            let before = self.bytes;
            let passage = self.follow(program, point, row.to_vec(), limits)?;
            self.bytes += 64 + passage.moves.len() * size_of_val(row);
            memory::claim(self.bytes - before)?;
            self.passages.insert((from, look), passage);
        }
        Ok(&self.passages[&(from, look)])
    }

    /// Takes steps on one row, as long as every row that looks the same would fare alike.
    fn follow(
        &mut self,
        program: &Program,
        mut point: Point,
        mut row: Vec<Lying>,
        limits: Limits,
    ) -> Result<Passage, Stop> {
        let mut moves = Vec::new();
        let mut jumps = HashSet::new();
        loop {
            let here = (point.clone(), Lying::visible(&row));
            if let Some(&to) = self.known.get(&here) {
                self.joins.insert(to);
                return Ok(Passage { moves, to });
            }
            let step = point.advance()?;
            self.taken.extend(step.clone());
            let index = step.as_ref().map_or(program.steps().len(), StepRef::index);
            let action = match step.as_ref().map(StepRef::op) {
                None => Action::Ended,
                Some(Op::Jump { .. }) if !jumps.insert(here.clone()) => Action::Idle,
                Some(op) => match program.effect(op, &mut point, || here.1.clone())? {
                    Effect::Random(chance) => match self.reductions.sortings.get(&index) {
                        Some(sorting) => Action::Sort(sorting.clone()),
                        None => draw(chance, &row, &point, limits)?,
                    },
                    Effect::Certain(Move::Stay) if !matches!(op, Op::Shuffle(..)) => continue,
                    Effect::Certain(made) => match unseen(made, &row) {
                        Some(made) => {
                            made.apply(&mut row).expect("only a card turned up can halt a run");
                            match (moves.last_mut(), made) {
                                (Some(Move::Permute(before)), Move::Permute(next)) => {
                                    *before = Cow::Owned(before.then(&next))
                                }
                                (_, made) => moves.push(made),
                            }
                            continue;
                        }
                        None => Action::Certain,
                    },
                },
            };
            let template = Template::new(row, self.reductions.live.get(index));
            let to = self.add(step, point, action, Some(template));
            self.known.insert(here, to);
            return Ok(Passage { moves, to });
        }
    }

    fn add(
        &mut self,
        step: Option<StepRef>,
        onward: Point,
        action: Action,
        template: Option<Template>,
    ) -> u32 {
        let within = match &action {
            Action::Draw(Spread::Generated(generators)) => Some(Action::Pick(generators.clone())),
            Action::Sort(sorting) => Some(Action::PickTies(sorting.clone())),
            Action::Certain | Action::Draw(Spread::Listed(_)) => Some(Action::Ended),
            Action::Pick(_) | Action::PickTies(_) | Action::Idle | Action::Ended => None,
        };
        // A shuffle of face-down cards leaves its rows looking alike.
        let chance = step.as_ref().and_then(|step| Chance::of(step.op()));
        let still_alike =
            template.as_ref().filter(|like| chance.is_some_and(|draw| !draw.may_show(like.row())));
        let within = within
            .map(|within| self.add(step.clone(), onward.clone(), within, still_alike.cloned()));
        let site = self.sites.len() as u32;
        // It leads to itself, and every loop must pass a join.
        if matches!(action, Action::Idle) {
            self.joins.insert(site);
        }
        self.bytes += 4096 + template.as_ref().map_or(0, |like| 2 * size_of_val(like.row()));
        self.sites.push(Arc::new(Site { step, onward, action, within, template }));
        site
    }
}

fn draw(chance: Chance, row: &[Lying], onward: &Point, limits: Limits) -> Result<Action, Stop> {
    if !limits.reduce {
        return Ok(Action::Draw(Spread::Listed(Spread::list(chance, limits.transitions)?)));
    }
    Ok(match Sorting::ahead(chance, row, onward.clone()) {
        Some(sorting) => Action::Sort(sorting),
        None => Action::Draw(Spread::of(chance, limits.transitions)?),
    })
}

/// The move, if it tells the players nothing and the run goes on.
fn unseen(made: Move, row: &[Lying]) -> Option<Move<'static>> {
    match made {
        Move::Permute(perm) => Some(Move::Permute(Cow::Owned(perm.into_owned()))),
        Move::Turn(positions) if positions.iter().all(|&at| row[at].face_up) => {
            Some(Move::Turn(positions.into_owned().into()))
        }
        Move::Stay
        | Move::Turn(_)
        | Move::Shuffle(..)
        | Move::Private(_)
        | Move::End(_)
        | Move::Restart
        | Move::Abort(_) => None,
    }
}
