//! A shuffle for any permutation group, with no graph. `docs/model.md` has the argument.
//!
//! Each level of a stabiliser chain brings a uniform input of its orbit to its base, where the later
//! levels leave it. Applying a permutation that lies face down as numbered cards is an idea of Saito,
//! Miyahara, Abe, Mizuki and Shizuya (2020). The steps are not theirs.

mod levels;

use std::collections::BTreeSet;
use std::iter::{once, repeat_n};

use super::deck::Deck;
use super::paper::Purpose::{Final, Other, Relabel};
use super::paper::flaw::Flaw;
use super::paper::{Blueprint, Builtin, Purpose};
use super::protocol::Protocol;
use crate::algebra::{Group, Perm};
use crate::error::{Error, refuse};
use crate::machine::Program;
use crate::machine::card::Symbol;
use crate::machine::shuffle::{Shuffle, piles};
use crate::machine::step::Step;

/// The most cards times levels. Each level lays the whole row out anew, and a run keeps its rows.
const MAX_LAID: usize = 4_000_000;

/// How one level draws its representative.
enum LevelDraw {
    /// By a cut of the inputs, which turns these cycles of places.
    Cut(Vec<Vec<usize>>),
    /// By a cut of piles of numbered cards, one for each of these. They move only those places.
    Numbered { representatives: Vec<Perm>, places: Vec<usize> },
}

impl Protocol {
    /// The protocol [`Builtin::AnyGroup`], which shuffles by a uniform element of `group`, on input
    /// piles of `pile_size` cards, and perhaps with a flaw.
    ///
    /// ```
    /// # use graph_shuffle::{Group, Perm, Protocol};
    /// // No graph on four vertices has the alternating group.
    /// let group = Group::generated(4, &[Perm::new([1, 2, 0, 3])?, Perm::new([0, 2, 3, 1])?])?;
    /// let protocol = Protocol::for_group(&group, 1, None)?;
    /// assert!(group.contains(protocol.run(1, 0)?.output().unwrap()));
    /// # Ok::<(), graph_shuffle::Error>(())
    /// ```
    pub fn for_group(group: &Group, pile_size: usize, flaw: Option<Flaw>) -> Result<Self, Error> {
        let blueprint = blueprint(group, pile_size)?;
        // A flaw that changed nothing would be reported as harmless.
        let has = |purpose| blueprint.steps.iter().any(|step| step.0 == purpose);
        match flaw {
            Some(flaw) if flaw.only_for().is_none() && !has(Relabel) => refuse!(
                "the group is trivial, so `any-group` has no shuffle for `{flaw}` to edit. Leave \
                 the flaw out."
            ),
            Some(
                flaw @ (Flaw::SkipFinal | Flaw::CutFinal | Flaw::NaiveFinal | Flaw::LazyFinal(_)),
            ) if !has(Final) => refuse!(
                "`{flaw}` edits a PSS, and for this group `any-group` takes cuts alone. Use \
                 `skip-relabel` or `lazy-relabel:P`, which edit the cuts."
            ),
            _ => blueprint.finish(Builtin::AnyGroup, flaw),
        }
    }
}

fn blueprint(group: &Group, pile_size: usize) -> Result<Blueprint, Error> {
    let input_cards = Deck::new(group.degree(), []).with_pile_size(pile_size).check()?;
    let (draws, copies) = plan(group, input_cards)?;
    let helping = (1..).zip(&copies).flat_map(|(number, &n)| repeat_n(Symbol::Black(number), n));
    let deck = Deck::new(group.degree(), helping).with_pile_size(pile_size);
    let first_copy = |next: &mut usize, &n: &usize| Some(std::mem::replace(next, *next + n));
    let mut dealer = Dealer {
        pile_size,
        first_copies: copies.iter().scan(input_cards, first_copy).collect(),
        position: (0..deck.check()?).collect(),
        steps: Vec::new(),
    };
    for (level, draw) in (1..).zip(&draws) {
        match draw {
            LevelDraw::Cut(cycles) => dealer.cut(level, cycles)?,
            LevelDraw::Numbered { representatives, places } => {
                dealer.apply_hidden(level, representatives, places)?
            }
        }
    }
    dealer.lay([], "Take the outputs, and put the helping cards back".into())?;
    Ok(Blueprint { deck, steps: dealer.steps, shuffles: None })
}

/// The draw of each level, and how many cards of each number they need. A level ends with all its
/// cards face up, so the next one uses them again.
fn plan(group: &Group, input_cards: usize) -> Result<(Vec<LevelDraw>, Vec<usize>), Error> {
    let (mut draws, mut copies) = (Vec::new(), Vec::<usize>::new());
    let depth = group.basic_orbits().count();
    let check = |helping: usize| {
        let (cards, most) = (input_cards + helping, Program::MAX_CARDS.min(MAX_LAID / depth));
        if cards > most {
            refuse!(
                "`any-group` needs at least {cards} cards for this group, and with the {depth} \
                 level(s) of its stabiliser chain the limit is {most}. Choose a smaller group or \
                 smaller piles, or the `general` protocol if a graph has the group."
            );
        }
        Ok(())
    };
    for level in levels::of(group) {
        if let Some(cycles) = level.cut() {
            draws.push(LevelDraw::Cut(cycles));
        } else {
            // Each pile has at least the orbit. This spares listing a level that is far too large.
            check(level.index() * level.index())?;
            let representatives = Vec::from_iter(level.representatives());
            let moved =
                BTreeSet::from_iter(representatives.iter().flat_map(Perm::cycles).flatten());
            copies.resize(copies.len().max(moved.len()), 0);
            copies[..moved.len()].iter_mut().for_each(|n| *n = level.index().max(*n));
            draws.push(LevelDraw::Numbered { representatives, places: Vec::from_iter(moved) });
        }
        check(copies.iter().sum())?;
    }
    Ok((draws, copies))
}

/// Writes the steps. It knows a card by its *home*: the position in the first row that it stands
/// for. An input card's home goes with its place, whichever input has come there.
struct Dealer {
    pile_size: usize,
    /// The home of the first card of each number. The other copies follow it.
    first_copies: Vec<usize>,
    /// Where the card of each home lies.
    position: Vec<usize>,
    steps: Vec<(Purpose, Step)>,
}

impl Dealer {
    /// The homes of the input at a place.
    fn input(&self, place: usize) -> std::ops::Range<usize> {
        place * self.pile_size..(place + 1) * self.pile_size
    }

    /// Takes the cards of these homes to be the first of the row, and the rest to follow in order.
    /// Returns where each lay before.
    fn reckon(&mut self, front: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut homes = Vec::from_iter(front);
        let mut in_front = vec![false; self.position.len()];
        homes.iter().for_each(|&home| in_front[home] = true);
        homes.extend((0..in_front.len()).filter(|&home| !in_front[home]));
        (0..).zip(homes).map(|(at, home)| std::mem::replace(&mut self.position[home], at)).collect()
    }

    /// Lays the cards of these homes first, and the rest behind them in order.
    fn lay(&mut self, front: impl IntoIterator<Item = usize>, label: String) -> Result<(), Error> {
        let step = Step::arrange(self.reckon(front))?;
        self.steps.push((Other, step.labelled(label)));
        Ok(())
    }

    /// Pile k has the k-th place of each cycle, so that a cut turns all the cycles alike.
    fn cut(&mut self, level: usize, cycles: &[Vec<usize>]) -> Result<(), Error> {
        let count = cycles[0].len();
        let places = (0..count).flat_map(|k| cycles.iter().map(move |cycle| cycle[k]));
        let homes = Vec::from_iter(places.flat_map(|place| self.input(place)));
        let cut = Step::shuffle(Shuffle::cut(piles(0, count, homes.len() / count)));
        self.lay(homes, format!("Level {level}: make {count} piles of inputs"))?;
        self.steps.push((Relabel, cut.labelled(format!("Level {level}: cut the piles"))));
        Ok(())
    }

    /// Applies one of the `representatives` to the inputs at `places`, and nobody sees which.
    fn apply_hidden(
        &mut self,
        level: usize,
        representatives: &[Perm],
        places: &[usize],
    ) -> Result<(), Error> {
        let (count, size) = (representatives.len(), places.len());
        let label = |text: &str| format!("Level {level}: {text}");
        let first_copies = self.first_copies[..size].to_vec();

        // Card j of a pile says to which of the places its representative sends the j-th.
        let number =
            |perm: &Perm, place: usize| places.partition_point(|&p| p < perm.images()[place]);
        let pile = |(copy, perm)| {
            Vec::from_iter(places.iter().map(|&place| first_copies[number(perm, place)] + copy))
        };
        let laid: Vec<usize> = (0..count).zip(representatives).flat_map(pile).collect();
        let text =
            format!("lay a pile of numbered cards for each of {count} coset representatives");
        self.lay(laid.iter().copied(), label(&text))?;
        let hide = Step::turn(0..count * size);
        self.steps.push((Other, hide.labelled(label("turn the piles face down, and cut them"))));
        self.steps.push((Relabel, Step::shuffle(Shuffle::cut(piles(0, count, size)))));

        // The first representative is the identity, so the first pile's homes are in sorted order.
        let pair = |(&card, &place)| once(card).chain(self.input(place));
        let paired = Vec::from_iter(laid.iter().zip(places).flat_map(pair));
        let front = paired.iter().chain(&laid[size..]).copied();
        self.lay(front, label("give each card of the first pile an input"))?;
        let pairs = piles(0, size, 1 + self.pile_size);
        self.scramble_open_and_sort(Final, pairs, |verb| label(&format!("{verb} the pairs")));

        // The order of the other piles tells the cut. Together they are the same cards after any cut.
        let unused = piles(paired.len(), (count - 1) * size, 1);
        self.scramble_open_and_sort(Other, unused, |verb| {
            label(&format!("{verb} the unused cards"))
        });
        let sorted = first_copies.iter().flat_map(|&first| first + 1..first + count);
        self.reckon(paired.into_iter().chain(sorted));
        Ok(())
    }

    /// The first card of each pile is opened.
    fn scramble_open_and_sort(
        &mut self,
        purpose: Purpose,
        piles: Vec<Vec<usize>>,
        label: impl Fn(&str) -> String,
    ) {
        let scramble = Step::shuffle(Shuffle::scramble(piles.clone()));
        let open = Step::turn(piles.iter().map(|pile| pile[0]));
        self.steps.extend([
            (purpose, scramble.labelled(label("scramble"))),
            (Other, open.labelled(label("open"))),
            (Other, Step::sort(piles).labelled(label("sort"))),
        ]);
    }
}
