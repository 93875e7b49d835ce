//! The graph shuffle protocol of section 3.2, for a graph or for the incidence graph of a hypergraph.

use std::collections::BTreeMap;
use std::iter::{once, repeat_n};
use std::sync::Arc;

use super::Purpose::{Final, Other, Relabel};
use super::flaw::Flaw;
use super::{Blueprint, Builtin};
use crate::error::Error;
use crate::graph::hypergraph::Hypergraph;
use crate::graph::matcher::Matcher;
use crate::machine::card::{Colour, Symbol};
use crate::machine::shuffle::{Piles, Shuffle, piles};
use crate::machine::step::Step;
use crate::machine::{Op, Rule};
use crate::shuffle::deck::Deck;
use crate::shuffle::protocol::Protocol;

impl Protocol {
    /// The protocol [`Builtin::General`] on the incidence graph, with an input for each point and
    /// none for the edges. It takes input piles of `pile_size` cards, and perhaps a flaw.
    pub fn for_hypergraph(
        hypergraph: &Hypergraph,
        pile_size: usize,
        flaw: Option<Flaw>,
    ) -> Result<Self, Error> {
        blueprint(Matcher::of_hypergraph(hypergraph), pile_size)?.finish(Builtin::General, flaw)
    }
}

/// Only the first n vertices have an input. Any others are the edges of a hypergraph. They need no
/// red card either, since all that a red card does is to name an input.
pub(super) fn blueprint(matcher: Matcher, pile_size: usize) -> Result<Blueprint, Error> {
    let graph = matcher.graph();
    let (n, m, degrees) = (matcher.points(), graph.arcs().len(), graph.degrees());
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
        if i < n {
            gathered.push(first + i);
        }
        gathered.extend(black.by_ref().take(degree));
    }
    let label = "(2) Turn the helping cards face down, and make a pile for each vertex";
    steps.push((Other, Step::turn(first..cards).labelled(label)));
    steps.push((Other, Step::arrange(gathered)?));
    let mut next = first..;
    let red_cards = |i: usize| usize::from(i < n);
    let sizes = degrees.iter().enumerate().map(|(i, degree)| degree + red_cards(i));
    let pile: Piles = sizes.map(|size| next.by_ref().take(size).collect()).collect();

    // (3) One PSS for each degree. Points never change places with edges.
    let mut classes: BTreeMap<(bool, usize), Piles> = BTreeMap::new();
    for (i, (&degree, pile)) in degrees.iter().zip(&pile).enumerate() {
        classes.entry((i >= n, degree)).or_default().push(pile.clone());
    }
    let shuffles = Some(classes.len() + 1);
    for ((are_edges, degree), class) in classes {
        let kind = if are_edges { "edges of size" } else { "vertices of degree" };
        let label = format!("(3) Scramble the piles of the {kind} {degree}");
        steps.push((Relabel, Step::shuffle(Shuffle::scramble(class)).labelled(label)));
    }

    // (4) vertex[i] is the red card of pile i, then input i. An arc takes a black card from each end.
    let mut paired = Vec::with_capacity(cards);
    for (i, pile) in pile[..n].iter().enumerate() {
        paired.extend(once(pile[0]).chain(i * pile_size..(i + 1) * pile_size));
    }
    let mut blacks: Vec<_> =
        pile.iter().enumerate().map(|(i, pile)| pile[red_cards(i)..].iter().copied()).collect();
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
    let rule = Rule::Match { piles: all, matcher: Arc::new(matcher), inverted: false };
    steps.push((Other, Step::from(Op::Rule(rule)).labelled(label)));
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
