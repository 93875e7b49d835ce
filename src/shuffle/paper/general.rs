//! The graph shuffle protocol of section 3.2.

use std::collections::BTreeMap;
use std::iter::{once, repeat_n};

use super::Blueprint;
use super::Purpose::{Final, Other, Relabel};
use crate::error::Error;
use crate::graph::Graph;
use crate::machine::card::{Colour, Symbol};
use crate::machine::shuffle::{Piles, Shuffle, piles};
use crate::machine::step::Step;
use crate::shuffle::deck::Deck;

pub(super) fn blueprint(graph: &Graph, pile_size: usize) -> Result<Blueprint, Error> {
    let (n, m, degrees) = (graph.vertices(), graph.arcs().len(), graph.degrees());
    let mut steps = Vec::with_capacity(16);

    // (1) The inputs, the red cards 1 to n, and deg(i) black cards i.
    let reds = (1..=n as u16).map(Symbol::Red);
    let blacks = (1..).zip(&degrees).flat_map(|(i, &degree)| repeat_n(Symbol::Black(i), degree));
    let mut helping = Vec::with_capacity(n + 2 * m);
    helping.extend(reds.chain(blacks));
    let deck = Deck::new(n, helping).with_pile_size(pile_size);
    let cards = deck.check()?;
    let first = n * pile_size;

    // (2) pile[i] is red i and the black cards i, face down.
    let mut black = first + n..;
    let mut gathered = Vec::with_capacity(cards);
    gathered.extend(0..first);
    for (i, &degree) in degrees.iter().enumerate() {
        gathered.extend(once(first + i).chain(black.by_ref().take(degree)));
    }
    let label = "(2) Turn the helping cards face down, and make a pile for each vertex";
    steps.push((Other, Step::turn(first..cards).labelled(label)));
    steps.push((Other, Step::arrange(gathered)?));
    let mut next = first..;
    let pile: Piles =
        degrees.iter().map(|degree| next.by_ref().take(degree + 1).collect()).collect();

    // (3) One PSS for each degree.
    let mut classes: BTreeMap<usize, Piles> = BTreeMap::new();
    for (&degree, pile) in degrees.iter().zip(&pile) {
        classes.entry(degree).or_default().push(pile.clone());
    }
    let shuffles = Some(classes.len() + 1);
    for (degree, class) in classes {
        let label = format!("(3) Scramble the piles of the vertices of degree {degree}");
        steps.push((Relabel, Step::shuffle(Shuffle::scramble(class)).labelled(label)));
    }

    // (4) vertex[i] is the red card of pile i, then input i. An arc takes a black card from each end.
    let mut paired = Vec::with_capacity(cards);
    for (i, pile) in pile.iter().enumerate() {
        paired.extend(once(pile[0]).chain(i * pile_size..(i + 1) * pile_size));
    }
    let mut blacks: Vec<_> = pile.iter().map(|pile| pile[1..].iter().copied()).collect();
    for &(j, k) in graph.arcs() {
        paired.extend([j, k].into_iter().filter_map(|end| blacks[end].next()));
    }
    let label = "(4) Make a pile for each vertex, with its input, and for each arc";
    steps.push((Other, Step::arrange(paired)?.labelled(label)));
    let sizes = by_size(piles(0, n, pile_size + 1), piles(first + n, m, 2));
    let all = sizes.concat();

    // (5) One PSS of all these piles.
    for same in &sizes {
        let label = "(5) Scramble the vertex and arc piles";
        steps.push((Final, Step::shuffle(Shuffle::scramble(same.clone())).labelled(label)));
    }

    // (6) Open, and sort.
    let label = "(6) Turn each left card, and the right card beside a black one";
    steps.push((Other, Step::turn(all.iter().map(|pile| pile[0])).labelled(label)));
    steps.push((Other, Step::turn_if(Colour::Black, all.iter().map(|pile| (pile[0], pile[1])))));
    for same in sizes {
        steps.push((Other, Step::sort(same).labelled("(6) Sort the piles by what they show")));
    }

    // (7) The black pairs are the arcs of G′. (8) With ψ: G → G′, output i lies beside red ψ(i).
    let label = "(7, 8) Match G to the opened graph G′ by ψ: output i is the card beside red ψ(i)";
    steps.push((Other, Step::match_graph(all, graph).labelled(label)));
    steps.push((Other, Step::gather()));

    Ok(Blueprint { deck, steps, shuffles })
}

/// The piles that one PSS can take together. With inputs of several cards a vertex pile is thicker
/// than an arc pile, so each kind needs a PSS of its own. Step 6 tells the kinds apart anyway.
fn by_size(vertices: Piles, arcs: Piles) -> Vec<Piles> {
    if arcs.is_empty() || vertices[0].len() == 2 {
        vec![vertices.into_iter().chain(arcs).collect()]
    } else {
        vec![arcs, vertices]
    }
}
