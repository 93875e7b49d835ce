//! The protocols for cycles, of sections 4.1 and 4.2.

use super::Purpose::{Final, Flip, Other, Relabel};
use super::{Blueprint, Purpose};
use crate::algebra::Perm;
use crate::error::{Error, refuse};
use crate::graph::Graph;
use crate::machine::card::Symbol;
use crate::machine::shuffle::{Shuffle, piles};
use crate::machine::step::Step;
use crate::shuffle::deck::Deck;

/// Section 4.1.
pub(super) fn directed(graph: &Graph, pile_size: usize) -> Result<Blueprint, Error> {
    let Some(vertices) = graph.cycle_order(true) else {
        refuse!(
            "the `cycle` protocol needs a directed cycle, and this graph is none. Use `general`, \
             which takes any graph, or `dihedral` for an undirected cycle."
        );
    };
    let ring = Ring { vertices, pile_size };
    // (1) The inputs, and two cards of each number. (2) Scramble the pairs.
    let (deck, mut steps) = ring.start()?;

    // (3) Pile i is input i, α(i) and α(i + 1).
    let label = "(3) Give input i the cards α(i) and α(i+1)";
    steps.push((Other, ring.deal(|i| [ring.left(i), ring.right(i + 1)])?.labelled(label)));

    // (4) Scramble. (5) Open. (6) Follow the chain.
    steps.extend(ring.finish(4)?);
    Ok(Blueprint { deck, steps, shuffles: Some(2) })
}

/// Section 4.2.
pub(super) fn undirected(graph: &Graph, pile_size: usize) -> Result<Blueprint, Error> {
    let Some(vertices) = graph.cycle_order(false) else {
        refuse!(
            "the `dihedral` protocol needs an undirected cycle, and this graph is none. Use \
             `general`, which takes any graph, or `cycle` for a directed cycle."
        );
    };
    let ring = Ring { vertices, pile_size };
    // (1) The inputs, and two cards of each number. (2) Scramble the pairs.
    let (deck, mut steps) = ring.start()?;
    let (n, first) = (ring.len(), ring.first());

    // (3) Lay α(1) … α(n), then α(2) … α(n) α(1), and scramble these two piles.
    let lefts = (0..n).map(|i| ring.left(i));
    let rights = (0..n).map(|i| ring.right(i + 1));
    let label = "(3) Lay α(1) … α(n), then α(2) … α(n) α(1)";
    steps.push((Other, Step::arrange((0..first).chain(lefts).chain(rights))?.labelled(label)));
    let flip = Step::shuffle(Shuffle::scramble(piles(first, 2, n)));
    steps.push((Flip, flip.labelled("(3) Scramble the two rows, into β and γ")));

    // (4) Pile i is input i, β(i) and γ(i).
    let label = "(4) Give input i the cards β(i) and γ(i)";
    steps.push((Other, ring.deal(|i| [first + i, first + n + i])?.labelled(label)));

    // (5) Scramble. (6) Open. (7) Follow the chain.
    steps.extend(ring.finish(5)?);
    Ok(Blueprint { deck, steps, shuffles: Some(3) })
}

/// A cycle, and the steps that both protocols share. The paper's input i is the i-th along it.
struct Ring {
    vertices: Vec<usize>,
    pile_size: usize,
}

impl Ring {
    fn len(&self) -> usize {
        self.vertices.len()
    }

    /// The position of the first helping card.
    fn first(&self) -> usize {
        self.len() * self.pile_size
    }

    fn left(&self, pair: usize) -> usize {
        self.first() + 2 * (pair % self.len())
    }

    fn right(&self, pair: usize) -> usize {
        self.left(pair) + 1
    }

    fn input(&self, i: usize) -> impl Iterator<Item = usize> + use<> {
        (self.vertices[i] * self.pile_size..).take(self.pile_size)
    }

    fn start(&self) -> Result<(Deck, Vec<(Purpose, Step)>), Error> {
        let helping = (1..=self.len() as u16).flat_map(|i| [Symbol::Black(i); 2]);
        let deck = Deck::new(self.len(), helping).with_pile_size(self.pile_size);
        let cards = deck.check()?;
        let hide = Step::turn(self.first()..cards).labelled("(2) Turn the helping cards face down");
        let scramble = Step::shuffle(Shuffle::scramble(piles(self.first(), self.len(), 2)));
        let scramble = scramble.labelled("(2) Scramble the pairs, into α");
        Ok((deck, vec![(Other, hide), (Relabel, scramble)]))
    }

    fn deal(&self, pair: impl Fn(usize) -> [usize; 2]) -> Result<Step, Error> {
        Step::arrange((0..self.len()).flat_map(|i| self.input(i).chain(pair(i))))
    }

    /// The last three steps, numbered from `number`.
    fn finish(&self, number: usize) -> Result<Vec<(Purpose, Step)>, Error> {
        let piles = piles(0, self.len(), self.pile_size + 2);
        let scramble = Step::shuffle(Shuffle::scramble(piles.clone()));
        let open = Step::turn(piles.iter().flat_map(|pile| pile[self.pile_size..].to_vec()));
        let follow = Step::follow_chain(piles);
        let gather = Step::gather();
        let helping = (self.first()..).take(2 * self.len());
        let back_to_vertices =
            Perm::new((0..self.len()).flat_map(|i| self.input(i)).chain(helping))?;
        let label = |offset: usize, text: &str| format!("({}) {text}", number + offset);
        Ok(vec![
            (Final, scramble.labelled(label(0, "Scramble the piles"))),
            (Other, open.labelled(label(1, "Turn the two helping cards of each pile"))),
            (Other, follow.labelled(label(2, "Follow the chain from the first pile"))),
            (Other, gather.labelled(label(2, "Take the outputs, and put the helping cards back"))),
            (Other, Step::permute(back_to_vertices)),
        ])
    }
}
