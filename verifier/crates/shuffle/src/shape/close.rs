//! The closing step of a plan: from what the piles show to the pile that each output comes from.

use graph_shuffle::Error;
use graph_shuffle::machine::{Matcher, Order, Workspace};

use super::parts::Closing;
use super::plan::Plan;

const NONE: u32 = u32::MAX;

/// Working memory for closing runs of one plan.
pub struct Closer<'a> {
    plan: &'a Plan,
    /// The pile that starts with each number (for a match) or each symbol (for a chain).
    starting_with: Vec<u32>,
    /// The registers of each pile's first two cards, and the number of cards after the first.
    heads: Vec<([u32; 2], usize)>,
    arcs: Vec<(u16, u16)>,
    space: Workspace,
    psi: Vec<u16>,
    /// The pile that each output comes from, after a run has been closed.
    pub chosen: Vec<u32>,
}

impl<'a> Closer<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let highest = plan.unshuffled().registers.into_iter().max().unwrap_or(0);
        let inputs = plan.shape.slots.len();
        let further = || plan.faces.iter().map(|face| face.len() - 1);
        Self {
            plan,
            starting_with: vec![NONE; inputs.max(highest.into()) + 1],
            heads: plan.heads.iter().map(|head| head.registers).zip(further()).collect(),
            arcs: vec![(0, 0); further().sum::<usize>() + 1],
            space: Workspace::default(),
            psi: vec![0; inputs],
            chosen: vec![0; inputs],
        }
    }

    /// Closes the run with these piles at its places. False if it aborts.
    #[inline]
    pub fn close(&mut self, registers: &[u16], Order(pile_at): Order) -> Result<bool, Error> {
        match &self.plan.shape.closing {
            Closing::Chain { start } => Ok(self.follow_chain(registers, pile_at[*start])),
            Closing::Match { matcher, inverted } => {
                let matched = self.find_isomorphism(matcher, *inverted, registers, pile_at)?;
                if matched {
                    let Self { plan, psi, starting_with, chosen, .. } = self;
                    choose(plan, registers, psi, starting_with, chosen);
                }
                Ok(matched)
            }
        }
    }

    /// The isomorphism of the last match. It serves for every run that shows the same piles.
    pub fn isomorphism(&self) -> &[u16] {
        &self.psi
    }

    /// Closes a run whose isomorphism is known.
    #[inline]
    pub fn close_by(&mut self, registers: &[u16], psi: &[u16]) {
        choose(self.plan, registers, psi, &mut self.starting_with, &mut self.chosen);
    }

    fn find_isomorphism(
        &mut self,
        matcher: &Matcher,
        inverted: bool,
        registers: &[u16],
        pile_at: &[u32],
    ) -> Result<bool, Error> {
        let n = matcher.graph().vertices();
        let vertex = |register: u32| vertex(registers, register);
        let named = &mut self.starting_with[..self.psi.len()];
        named.fill(NONE);
        for &(pile, name) in &self.plan.carriers {
            match named.get_mut(usize::from(vertex(name))) {
                Some(free @ &mut NONE) => *free = pile,
                _ => return Ok(false),
            }
        }
        // Piles with and without an arc come in random order, so no branch may tell them apart. Each
        // pile writes an arc, and one that has none is overwritten.
        let heads = &self.heads[..];
        let arcs = &mut self.arcs[..];
        let mut count = 0;
        for &pile in pile_at {
            let (head, further) = heads[pile as usize];
            let (source, target) = (vertex(head[0]), vertex(head[1]));
            if usize::from(source) >= n {
                return Ok(false);
            }
            arcs[count] = (source, target);
            if further > 1 {
                long_pile(&self.plan.faces[pile as usize], registers, &mut arcs[count..]);
            }
            count += further;
        }
        let Some(psi) = matcher.find(&arcs[..count], &mut self.space)? else {
            return Ok(false);
        };
        if inverted {
            (0..).zip(psi).for_each(|(vertex, &image)| self.psi[usize::from(image)] = vertex);
        } else {
            self.psi.copy_from_slice(psi);
        }
        Ok(true)
    }

    /// As many distinct piles as there are, ending at the first, are one ring.
    fn follow_chain(&mut self, registers: &[u16], first: u32) -> bool {
        let plan = self.plan;
        self.starting_with.fill(NONE);
        for &(pile, start) in &plan.carriers {
            self.starting_with[usize::from(registers[start as usize])] = pile;
        }
        let mut pile = first;
        for &slot in &plan.shape.slots {
            self.chosen[slot] = pile;
            let end = registers[plan.faces[pile as usize][1] as usize];
            pile = std::mem::replace(&mut self.starting_with[usize::from(end)], NONE);
            if pile == NONE {
                return false;
            }
        }
        pile == first
    }
}

/// The vertex that a register names. Register 0 names none, and gives a number beyond all.
#[inline]
fn vertex(registers: &[u16], register: u32) -> u16 {
    (registers[register as usize] / 2).wrapping_sub(1)
}

/// Writes the arcs of a pile that shows more than two cards.
#[cold]
fn long_pile(face: &[u32], registers: &[u16], arcs: &mut [(u16, u16)]) {
    for (arc, &target) in arcs.iter_mut().zip(&face[1..]) {
        *arc = (vertex(registers, face[0]), vertex(registers, target));
    }
}

/// The k-th output comes from the pile named ψ(k).
#[inline]
fn choose(plan: &Plan, registers: &[u16], psi: &[u16], named: &mut [u32], chosen: &mut [u32]) {
    for &(pile, name) in &plan.carriers {
        named[usize::from(registers[name as usize] / 2 - 1)] = pile;
    }
    for (&slot, &vertex) in plan.shape.slots.iter().zip(psi) {
        chosen[slot] = named[usize::from(vertex)];
    }
}
