//! The ranks of a batch's outputs in a small group, which is quicker than sifting each.
//!
//! A few slots tell the elements apart, so they lead down a trie to the one element that an output
//! can be. The output is then compared with that element in full.

use graph_shuffle::Group;
use graph_shuffle::machine::Stream;

use super::batch::{Batch, SLACK};

/// The most elements times inputs.
const MAX_LISTED: usize = 1 << 15;

pub(super) struct Ranks {
    inputs: usize,
    /// The sources of each element, by rank, and then some slack.
    elements: Vec<u16>,
    /// Each level's slot, and the next node at each node plus input.
    levels: Vec<(usize, Box<[u16; MAX_LISTED]>)>,
}

impl Ranks {
    /// `None` for a group too large to list.
    pub fn new(group: &Group, order: usize) -> Option<Self> {
        let inputs = group.degree();
        if order * inputs > MAX_LISTED {
            return None;
        }
        let mut elements = Vec::new();
        for output in group.elements() {
            elements.extend(output.inverse().images().iter().map(|&input| input as u16));
        }
        // A node is known by where the first element below it starts, so a leaf gives a rank.
        let (mut nodes, mut levels) = (vec![0; order], Vec::new());
        for slot in 0..inputs {
            let source = |start: usize| usize::from(elements[start + slot]);
            let starts = || (0..order).map(|rank| rank * inputs);
            if starts().zip(&nodes).all(|(start, &node)| source(start) == source(node)) {
                continue;
            }
            let edges =
                Vec::from_iter(starts().zip(&nodes).map(|(start, node)| node + source(start)));
            let mut next = Box::new([0; MAX_LISTED]);
            starts().zip(&edges).rev().for_each(|(start, &edge)| next[edge] = start as u16);
            nodes = edges.iter().map(|&edge| next[edge].into()).collect();
            levels.push((slot, next));
        }
        elements.extend([0; SLACK]);
        Some(Self { inputs, elements, levels })
    }

    /// For each trial, the only rank that its output can have.
    pub fn candidates(&self, batch: &Batch) -> [u16; Stream::BLOCK as usize] {
        let mut nodes = [0; Stream::BLOCK as usize];
        for (slot, next) in &self.levels {
            let column = batch.sources[*slot..].iter().step_by(self.inputs);
            for (node, source) in nodes[..batch.len].iter_mut().zip(column) {
                // The remainder changes nothing, and spares a check of bounds.
                *node = next[usize::from(*node + source) % MAX_LISTED];
            }
        }
        // A node is a multiple of `inputs`, so a rounded reciprocal divides it exactly.
        let reciprocal = (1u32 << 16).div_ceil(self.inputs as u32);
        nodes.map(|node| ((u32::from(node) * reciprocal) >> 16) as u16)
    }

    pub fn is_element(&self, rank: u16, sources: &[u16]) -> bool {
        self.elements[usize::from(rank) * self.inputs..][..self.inputs] == *sources
    }

    /// Whether every trial's output is the element of its rank, by one long comparison.
    pub fn are_elements(&self, ranks: &[u16], batch: &Batch) -> bool {
        let (inputs, all) = (self.inputs, batch.len * self.inputs);
        if inputs > SLACK {
            let mut trials = ranks.iter().zip(batch.sources[..all].chunks_exact(inputs));
            return trials.all(|(&rank, sources)| self.is_element(rank, sources));
        }
        let mut expected = [0; Stream::BLOCK as usize * SLACK];
        for (trial, &rank) in ranks[..batch.len].iter().enumerate() {
            // A copy of fixed length needs no call. The next trial overwrites what is too much.
            let element = &self.elements[usize::from(rank) * inputs..][..SLACK];
            expected[trial * inputs..][..SLACK].copy_from_slice(element);
        }
        expected[..all] == batch.sources[..all]
    }
}

#[cfg(test)]
mod tests {
    use graph_shuffle::{Graph, Perm};

    use super::*;

    #[test]
    fn elements_get_their_ranks_and_one_swap_makes_a_stranger() {
        for name in ["petersen", "dodecahedron", "path:6", "cycle:16", "cycle:17"] {
            let group = name.parse::<Graph>().unwrap().automorphisms().unwrap();
            let (elements, n) = (Vec::from_iter(group.elements()), group.degree());
            let (ranks, mut batch) = (Ranks::new(&group, elements.len()).unwrap(), Batch::new(n));
            batch.begin(0, elements.len(), Vec::new());
            let sources =
                elements.iter().map(Perm::inverse).flat_map(|perm| perm.images().to_vec());
            batch
                .sources
                .iter_mut()
                .zip(sources)
                .for_each(|(source, input)| *source = input as u16);
            let candidates = ranks.candidates(&batch);
            assert!(candidates[..batch.len].iter().copied().eq(0..batch.len as u16), "{name}");
            assert!(ranks.are_elements(&candidates, &batch), "{name}");

            // The trie never reads the last two slots of the last trial.
            let last = batch.slots(batch.len - 1);
            batch.sources.swap(last.end - 2, last.end - 1);
            assert_eq!(ranks.candidates(&batch), candidates, "{name}");
            assert!(!ranks.are_elements(&candidates, &batch), "{name}");
            assert!(!ranks.is_element(candidates[batch.len - 1], &batch.sources[last]), "{name}");
        }
    }
}
