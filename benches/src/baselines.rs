//! What the targets are measured against. Each returns one repetition of its work.

use std::hint::black_box;

use graph_shuffle::Graph;
use nauty_pet::prelude::TryIntoCanonLabelling;
use petgraph::graph::UnGraph;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

/// The two shuffles of a Petersen trial, by `rand`, and nothing else.
pub fn two_shuffles() -> impl FnMut() {
    let mut source = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut labels, mut piles) = (Vec::from_iter(0..10u32), Vec::from_iter(0..40u32));
    move || {
        labels.shuffle(&mut source);
        piles.shuffle(&mut source);
        black_box((&labels, &piles));
    }
}

/// One canonical labelling of a relabelled copy of an undirected graph.
pub fn labelling(name: &str) -> impl FnMut() + use<> {
    let graph: Graph = name.parse().expect("a named graph");
    let mut source = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut labels = Vec::from_iter(0..graph.vertices() as u32);
    move || {
        labels.shuffle(&mut source);
        let edges =
            graph.arcs().iter().filter(|(a, b)| a < b).map(|&(a, b)| (labels[a], labels[b]));
        black_box(UnGraph::<(), ()>::from_edges(edges).try_into_canon_labelling())
            .expect("a small graph");
    }
}
