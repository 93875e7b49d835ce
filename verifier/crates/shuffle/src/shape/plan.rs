//! A shape, compiled for speed: from the outcomes of its shuffles to the faces of its piles.
//!
//! Symbols live in registers, and origins that always hold the same symbol share one. So a shuffle
//! of helping cards moves one value for each distinct column of its piles, and a shuffle of whole
//! piles moves only their numbers.

use std::ops::Range;

use graph_shuffle::machine::Card;
use graph_shuffle::{Shown, Symbol};
use hashbrown::HashMap;

use super::parts::{Pile, Shape};

/// A face's word has its pile's layout above this many bits, and its cards below.
const CARD_BITS: u32 = 48;

pub struct Plan {
    pub shape: Shape,
    /// Where each stage's order lies among all the orders of a run.
    pub spans: Vec<Range<usize>>,
    /// The registers before a run. Register 0 holds no card.
    constants: Vec<u16>,
    /// What the shuffles of helping cards move, in order.
    pub columns: Vec<Column>,
    /// The registers of each pile's helping cards.
    pub faces: Vec<Vec<u32>>,
    /// The same for the first two cards, which is all that most piles have.
    pub heads: Vec<Head>,
    long_piles: Vec<usize>,
    /// More than any symbol's code.
    pub radix: u64,
    /// Whether different faces always get different words.
    pub faces_are_exact: bool,
    /// Each pile that has an input, and the register of its first helping card.
    pub carriers: Vec<(u32, u32)>,
}

/// One card of each pile of a shuffle. The registers that they go to are consecutive.
pub struct Column {
    pub span: Range<usize>,
    pub sources: Vec<u32>,
    pub first_target: usize,
}

#[derive(Clone, Copy)]
pub struct Head {
    pub registers: [u32; 2],
    /// Tells apart piles that differ in size, or in where their input lies.
    pub layout: u64,
}

/// The cards of one run, once the helping cards have been shuffled.
#[derive(Clone)]
pub struct Labelling {
    /// The outcome of each stage: which of its piles comes to each of its places.
    pub orders: Vec<u32>,
    pub registers: Vec<u16>,
    /// What each pile shows, as one word.
    pub faces: Vec<u64>,
}

/// Twice the number, and one more if it is black. The hashes that shards store go by it.
#[inline]
pub fn code(symbol: Symbol) -> u16 {
    2 * symbol.number() + u16::from(matches!(symbol, Symbol::Black(_)))
}

fn symbol(code: u16) -> Symbol {
    if code % 2 == 1 { Symbol::Black(code / 2) } else { Symbol::Red(code / 2) }
}

impl Plan {
    pub fn new(shape: Shape) -> Self {
        let mut constants = vec![0];
        let mut known = HashMap::new();
        let mut constant = |card: &Card| match *card {
            Card::Opaque(_) => 0,
            Card::Marked(symbol) => *known.entry(symbol).or_insert_with(|| {
                constants.push(code(symbol));
                constants.len() as u32 - 1
            }),
        };
        let mut register: Vec<u32> = shape.cards.iter().map(&mut constant).collect();

        let (mut spans, mut columns) = (Vec::<Range<usize>>::new(), Vec::new());
        for stage in &shape.stages {
            let start = spans.last().map_or(0, |span| span.end);
            let span = start..start + stage.piles.len();
            spans.push(span.clone());
            // A shuffle of whole piles moves no register.
            if stage.first_place.is_some() {
                continue;
            }
            let mut distinct = HashMap::new();
            for offset in 0..stage.piles[0].len() {
                let sources: Vec<u32> =
                    stage.piles.iter().map(|pile| register[pile[offset]]).collect();
                let first = *distinct.entry(sources.clone()).or_insert_with(|| {
                    let first_target = constants.len();
                    constants.resize(first_target + span.len(), 0);
                    columns.push(Column { span: span.clone(), sources, first_target });
                    first_target as u32
                });
                for (pile, target) in stage.piles.iter().zip(first..) {
                    register[pile[offset]] = target;
                }
            }
        }

        let face =
            |pile: &Pile| pile.face.iter().map(|&card| register[pile.origins[card]]).collect();
        let faces: Vec<Vec<u32>> = shape.piles.iter().map(face).collect();
        let mut layouts = HashMap::new();
        let head = |(pile, face): (&Pile, &Vec<u32>)| {
            let next = layouts.len() as u64;
            let layout = *layouts.entry((pile.origins.len(), pile.face.clone())).or_insert(next);
            let registers = [face[0], face.get(1).copied().unwrap_or(0)];
            Head { registers, layout: layout << CARD_BITS }
        };
        let heads = shape.piles.iter().zip(&faces).map(head).collect();

        let radix = u64::from(constants.iter().copied().max().unwrap_or(0)) + 1;
        let longest = faces.iter().map(Vec::len).max().unwrap_or(0) as u32;
        let cards_fit = radix.checked_pow(longest).is_some_and(|all| all >> CARD_BITS == 0);
        let carrying = (0..faces.len()).filter(|&pile| shape.piles[pile].input.is_some());
        Self {
            spans,
            constants,
            columns,
            heads,
            long_piles: (0..faces.len()).filter(|&pile| faces[pile].len() > 2).collect(),
            radix,
            faces_are_exact: cards_fit && layouts.len() >> (64 - CARD_BITS) == 0,
            carriers: carrying.map(|pile| (pile as u32, faces[pile][0])).collect(),
            faces,
            shape,
        }
    }

    /// A labelling in which no shuffle has moved anything.
    pub fn unshuffled(&self) -> Labelling {
        let mut labelling = Labelling {
            orders: self.spans.iter().flat_map(|span| 0..span.len() as u32).collect(),
            registers: self.constants.clone(),
            faces: vec![0; self.faces.len()],
        };
        self.lay(&mut labelling);
        labelling
    }

    /// Carries out the shuffles of helping cards in `labelling.orders`, and reads the faces.
    #[inline]
    pub fn lay(&self, labelling: &mut Labelling) {
        let Labelling { orders, registers, faces } = labelling;
        for column in &self.columns {
            let (earlier, targets) = registers.split_at_mut(column.first_target);
            for (target, &pile) in targets.iter_mut().zip(&orders[column.span.clone()]) {
                *target = earlier[column.sources[pile as usize] as usize];
            }
        }
        let registers = &registers[..];
        let code = |register: u32| u64::from(registers[register as usize]);
        for (face, head) in faces.iter_mut().zip(&self.heads) {
            *face = head.layout | code(head.registers[0]) << 16 | code(head.registers[1]);
        }
        for &pile in &self.long_piles {
            let digit =
                |word: u64, &register| word.wrapping_mul(self.radix).wrapping_add(code(register));
            faces[pile] = self.heads[pile].layout | self.faces[pile].iter().fold(0, digit);
        }
    }

    /// Carries out the shuffles of whole piles in `orders`: which pile lies at each place.
    /// Places that no such shuffle has are left as they are.
    #[inline]
    pub fn seat(&self, orders: &[u32], pile_at: &mut [u32]) {
        for (stage, span) in self.shape.stages.iter().zip(&self.spans) {
            if let Some(first) = stage.first_place {
                for (seat, &pile) in pile_at[first..].iter_mut().zip(&orders[span.clone()]) {
                    *seat = first as u32 + pile;
                }
            }
        }
    }

    /// The number of registers that no shuffle writes. They come first.
    pub fn unmoving(&self) -> usize {
        self.columns.first().map_or(self.constants.len(), |column| column.first_target)
    }

    /// Each pile at its own place.
    pub fn unmoved(&self) -> Vec<u32> {
        (0..self.faces.len() as u32).collect()
    }

    /// What a pile shows once it is opened.
    pub fn shown(&self, registers: &[u16], pile: usize) -> Vec<Shown> {
        let mut shown = vec![None; self.shape.piles[pile].origins.len()];
        for (&offset, &register) in self.shape.piles[pile].face.iter().zip(&self.faces[pile]) {
            shown[offset] = Some(symbol(registers[register as usize]));
        }
        shown
    }

    /// The input in each pile, or `u16::MAX`.
    pub fn inputs(&self) -> Vec<u16> {
        let input = |pile: &Pile| pile.input.map_or(u16::MAX, |(input, _)| input as u16);
        self.shape.piles.iter().map(input).collect()
    }
}
