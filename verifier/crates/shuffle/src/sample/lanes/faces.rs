//! The two hashes of the opened piles, as [`hasher`] defines them, from a table of every face.

use fearless_simd::prelude::*;
use fearless_simd::u16x32;

use super::bytes::{LANES, LaneBytes};
use super::cards::LaneCards;
use crate::sample::hasher;
use crate::shape::{Head, Plan};
use math::hash::{mix, salt};

/// An entry for every `u16`, so that indexing needs no bounds check.
const ENTRIES: usize = 1 << 16;

/// The lanes whose sums are kept in the processor's registers at once.
const ABREAST: usize = 4;

/// The part of the table for piles of one layout: a row for each first card's code.
#[derive(Clone, Copy, PartialEq)]
struct Section {
    layout: u64,
    start: usize,
    /// One for each second card's code.
    columns: usize,
}

pub(super) struct FaceTable<S: Simd> {
    table: Box<[u64; ENTRIES]>,
    salts: [u64; 256],
    /// Each pile's section, and its entry of the table in each lane.
    sections: Vec<Section>,
    entries: Vec<[u16x32<S>; 2]>,
}

/// The section of each pile, if no pile shows more than two cards and the table has room.
fn sections(plan: &Plan) -> Option<Vec<Section>> {
    let mut distinct: Vec<Section> = Vec::new();
    let mut end = 0;
    let section = |(head, face): (&Head, &Vec<u32>)| {
        let known = distinct.iter().find(|section| section.layout == head.layout).copied();
        let section = known.unwrap_or_else(|| {
            let columns = if face.len() == 1 { 1 } else { plan.radix as usize };
            let start = end;
            end += plan.radix as usize * columns;
            *distinct.push_mut(Section { layout: head.layout, start, columns })
        });
        (face.len() <= 2 && end <= ENTRIES).then_some(section)
    };
    plan.heads.iter().zip(&plan.faces).map(section).collect()
}

pub(super) fn fit(plan: &Plan) -> bool {
    sections(plan).is_some()
}

impl<S: Simd> FaceTable<S> {
    pub fn new(simd: S, plan: &Plan) -> Option<Self> {
        let sections = sections(plan)?;
        let words = Vec::from_iter((0..plan.radix as u16).map(hasher::word));
        let mut table = Vec::with_capacity(ENTRIES);
        for section in &sections {
            // A section is filled by the first pile that has it.
            for &first in if section.start == table.len() { &words[..] } else { &[] } {
                let face = |&second: &u64| hasher::face(first, second, mix(section.layout));
                table.extend(words[..section.columns].iter().map(face));
            }
        }
        table.resize(ENTRIES, 0);
        Some(Self {
            table: table.try_into().ok()?,
            salts: std::array::from_fn(salt),
            entries: vec![[u16x32::splat(simd, 0); 2]; sections.len()],
            sections,
        })
    }

    /// Each lane's hash of the piles without their places, and with them.
    #[inline(always)]
    pub fn hash(
        &mut self,
        plan: &Plan,
        LaneCards { registers, places, .. }: &LaneCards<S>,
        opened: &mut [u64; LANES],
        traces: &mut [u64; LANES],
    ) {
        for ((entries, section), head) in
            self.entries.iter_mut().zip(&self.sections).zip(&plan.heads)
        {
            let (start, columns) = (section.start as u16, section.columns as u16);
            let first = registers[head.registers[0] as usize].widen();
            let second = registers[head.registers[1] as usize].widen();
            *entries = [first.0 * columns + second.0 + start, first.1 * columns + second.1 + start];
        }
        self.sum(places, opened, traces);
    }

    /// This stays out of the vector code, where it would become gathers, which are slower than loads.
    #[inline(never)]
    fn sum(&self, places: &[LaneBytes<S>], opened: &mut [u64; LANES], traces: &mut [u64; LANES]) {
        for first in (0..LANES / ABREAST).map(|group| group * ABREAST) {
            let (mut unordered, mut ordered) = ([0u64; ABREAST], [0u64; ABREAST]);
            for (entries, places) in self.entries.iter().zip(places) {
                let entries = &entries[first / 32].as_slice()[first % 32..][..ABREAST];
                let places = &places.as_slice()[first..][..ABREAST];
                for lane in 0..ABREAST {
                    let face = self.table[usize::from(entries[lane])];
                    let placed = face.wrapping_mul(self.salts[usize::from(places[lane])]);
                    unordered[lane] = unordered[lane].wrapping_add(face);
                    ordered[lane] = ordered[lane].wrapping_add(placed);
                }
            }
            opened[first..][..ABREAST].copy_from_slice(&unordered);
            traces[first..][..ABREAST].copy_from_slice(&ordered);
        }
    }
}
