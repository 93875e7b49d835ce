//! The opened layout as a coloured graph of labels and piles, whose automorphisms are its stabiliser
//! in R × T. It is built from the steps: the target graph plays no part.
//!
//! `docs/symmetry.md` has the table of what is drawn, and says why nothing is lost.

use std::ops::Range;

use graph_shuffle::Symbol;
use graph_shuffle::machine::{Card, ColouredGraph};
use hashbrown::HashMap;

use super::groups::{GroupKind, Groups, Role};
use crate::shape::{Shape, code};

pub(super) struct Diagram {
    /// Its first nodes stand for the inputs, in their order.
    pub graph: ColouredGraph,
    /// The sizes of the sets of look-alikes that were drawn once. Each adds a factor k! to S, which
    /// moves no input.
    pub look_alikes: Vec<usize>,
}

/// A [`Colour`] by its number, which counts from 1. The blank, 0, is the empty list.
type ColourId = u32;

/// The colour of a node or an arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Colour {
    /// A label of this relabelling.
    Label(usize),
    /// A pile: the first place of its pool, whether it has an input, and how many like it there are.
    Pile(usize, bool, usize),
    /// A card: its role and its front.
    Card(Role, Front),
    /// So many cards of one colour.
    Times(ColourId, usize),
    /// A pile that is drawn as an arc or a loop, with its cards at the source and at the target.
    Folded([ColourId; 3]),
    Side,
    /// From a flipped card to its pile or its side.
    Belongs,
    /// From a member of a ring to the next.
    Next,
    /// A list, and one more.
    And(ColourId, ColourId),
}

/// What no relabelling changes about a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Front {
    /// It is the n-th symbol of its label.
    Renamed(u32),
    Unrenamed(Symbol),
}

/// A helping card of a pile. They sort by label first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct PileCard {
    /// The node of its symbol's label, or `UNRENAMED`.
    label: u32,
    colour: ColourId,
}

/// It sorts last.
const UNRENAMED: u32 = u32::MAX;

/// A pile that stands for all that look like it.
struct DrawnPile<'a> {
    /// The first place of its pool.
    pool: usize,
    in_ring: bool,
    input: Option<usize>,
    cards: &'a [PileCard],
    count: usize,
}

#[derive(Default)]
struct Drawing {
    palette: HashMap<Colour, ColourId>,
    /// The last few that were looked up. Most piles have the colours of the pile before.
    recent: [Option<(Colour, ColourId)>; 4],
    colours: Vec<ColourId>,
    /// With loops, and with any number of arcs between two nodes.
    arcs: Vec<(usize, usize, ColourId)>,
    /// The colours of the cards of a flip, each with its front and the node of its side.
    flipped: HashMap<ColourId, (Front, usize)>,
    /// The node that stands for each input.
    inputs: Vec<usize>,
    /// For each label, the piles with an input and with cards of that label.
    carriers: Vec<usize>,
    look_alikes: Vec<usize>,
}

impl Diagram {
    pub fn of(shape: &Shape, groups: &Groups) -> Self {
        let mut drawing = Drawing::new(shape);
        let renamed = drawing.labels(shape, groups);
        let (cards, spans) = drawing.helping_cards(shape, groups, &renamed);
        let cards = |place: usize| &cards[spans[place].clone()];
        let input = |place: usize| shape.piles[place].input.map(|(input, _)| input);
        for place in (0..spans.len()).filter(|&place| input(place).is_some()) {
            labels(cards(place)).for_each(|(label, _)| drawing.carriers[label] += 1);
        }
        let mut pooled = vec![false; spans.len()];
        groups.pools.iter().for_each(|(_, places)| pooled[places.clone()].fill(true));
        let alone = (0..pooled.len()).filter(|&place| !pooled[place]);
        let alone = alone.map(|place| (GroupKind::Symmetric, place..place + 1));
        for (kind, places) in groups.pools.iter().cloned().chain(alone) {
            let pool = places.start;
            let in_ring = kind == GroupKind::Cyclic;
            // Piles without an input that look alike are drawn once, unless their order is kept.
            let look = |place: usize| (input(place), cards(place));
            // The first and last labels tell most piles apart, and are quick to compare.
            let ends = |cards: &[PileCard]| {
                u64::from(cards[0].label) << 32 | u64::from(cards[cards.len() - 1].label)
            };
            let mut places = Vec::from_iter(places.map(|place| (ends(cards(place)), place)));
            if !in_ring {
                places
                    .sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| look(a.1).cmp(&look(b.1))));
            }
            let draw = |alike: &[(u64, usize)]| {
                let (input, cards) = look(alike[0].1);
                drawing.pile(&DrawnPile { pool, in_ring, input, cards, count: alike.len() })
            };
            let distinct = places.chunk_by(|a, b| !in_ring && a.0 == b.0 && look(a.1) == look(b.1));
            let nodes = Vec::from_iter(distinct.filter_map(draw));
            drawing.restrict(kind, &nodes);
        }
        drawing.finish()
    }
}

/// The labels that some sorted cards bear, each with its cards.
fn labels(cards: &[PileCard]) -> impl Iterator<Item = (usize, &[PileCard])> {
    cards
        .chunk_by(|a, b| a.label == b.label)
        .filter(|cards| cards[0].label != UNRENAMED)
        .map(|cards| (cards[0].label as usize, cards))
}

impl Drawing {
    fn new(shape: &Shape) -> Self {
        Self {
            palette: HashMap::with_capacity(32),
            colours: Vec::with_capacity(2 * shape.slots.len()),
            arcs: Vec::with_capacity(shape.piles.len()),
            inputs: vec![0; shape.slots.len()],
            ..Self::default()
        }
    }

    fn id(&mut self, colour: Colour) -> ColourId {
        if let Some(&(_, id)) = self.recent.iter().flatten().find(|entry| entry.0 == colour) {
            return id;
        }
        let next = self.palette.len() as ColourId + 1;
        let id = *self.palette.entry(colour).or_insert(next);
        let [a, b, c, _] = self.recent;
        self.recent = [Some((colour, id)), a, b, c];
        id
    }

    fn and(&mut self, list: ColourId, more: ColourId) -> ColourId {
        if list == 0 || more == 0 { list.max(more) } else { self.id(Colour::And(list, more)) }
    }

    fn node(&mut self, colour: ColourId) -> usize {
        self.colours.push(colour);
        self.colours.len() - 1
    }

    /// Draws the labels, and says by the code of each renamed symbol which label has it, and where.
    fn labels(&mut self, shape: &Shape, groups: &Groups) -> Vec<Option<(u32, u32)>> {
        let mut renamed = shape.by_code(None);
        for (index, (kind, labels)) in groups.relabellings.iter().enumerate() {
            let colour = self.id(Colour::Label(index));
            let nodes = Vec::from_iter(labels.iter().map(|_| self.node(colour)));
            for (&node, symbols) in nodes.iter().zip(labels) {
                for (nth, &symbol) in (0..).zip(symbols) {
                    renamed[usize::from(code(symbol))] = Some((node as u32, nth));
                }
            }
            self.restrict(*kind, &nodes);
        }
        self.carriers = vec![0; self.colours.len()];
        renamed
    }

    /// The helping cards of all piles, each pile's sorted, and where each pile's lie.
    fn helping_cards(
        &mut self,
        shape: &Shape,
        groups: &Groups,
        renamed: &[Option<(u32, u32)>],
    ) -> (Vec<PileCard>, Vec<Range<usize>>) {
        let side_colour = groups.flip.map(|_| self.id(Colour::Side));
        let sides = side_colour.map(|colour| [self.node(colour), self.node(colour)]);
        let mut cards = Vec::with_capacity(shape.cards.len());
        let mut spans = Vec::with_capacity(shape.piles.len());
        for pile in &shape.piles {
            let start = cards.len();
            for &origin in &pile.origins {
                let Card::Marked(symbol) = shape.cards[origin] else { continue };
                let (label, front) = match renamed[usize::from(code(symbol))] {
                    Some((label, nth)) => (label, Front::Renamed(nth)),
                    None => (UNRENAMED, Front::Unrenamed(symbol)),
                };
                let colour = self.id(Colour::Card(groups.roles[origin], front));
                if let (Role::Flipped(second), Some(sides)) = (groups.roles[origin], sides) {
                    self.flipped.insert(colour, (front, sides[usize::from(second)]));
                }
                cards.push(PileCard { label, colour });
            }
            cards[start..].sort_unstable();
            spans.push(start..cards.len());
        }
        (cards, spans)
    }

    /// The colour of some sorted cards, in each of `piles` look-alike piles.
    fn cards(&mut self, cards: &[PileCard], piles: usize) -> ColourId {
        cards.chunk_by(|a, b| a == b).fold(0, |list, alike| {
            let mut card = alike[0].colour;
            if alike.len() > 1 {
                self.look_alikes.extend(std::iter::repeat_n(alike.len(), piles));
                card = self.id(Colour::Times(card, alike.len()));
            }
            self.and(list, card)
        })
    }

    /// Draws a pile, and returns its node if it needs one.
    fn pile(
        &mut self,
        &DrawnPile { pool, in_ring, input, cards, count }: &DrawnPile,
    ) -> Option<usize> {
        if count > 1 {
            self.look_alikes.push(count);
        }
        let colour = self.id(Colour::Pile(pool, input.is_some(), count));
        // By conditions 5 and 6d, a flip takes both helping cards of every pile.
        if !self.flipped.is_empty() {
            return Some(self.flipped_pile(colour, input, cards));
        }
        let unrenamed =
            self.cards(&cards[cards.partition_point(|card| card.label != UNRENAMED)..], count);
        let colour = self.and(colour, unrenamed);
        let mut ends = labels(cards);
        match (input, [ends.next(), ends.next(), ends.next()]) {
            _ if in_ring => {}
            // Nothing renames it, and no other pile of its pool looks like it, so it stays.
            (None, [None, ..]) => return None,
            // It goes where its label goes. A label can stand for one input only.
            (_, [Some((label, bearing)), None, _])
                if input.is_none() || self.carriers[label] == 1 =>
            {
                let at_label = self.cards(bearing, count);
                let folded = self.id(Colour::Folded([colour, at_label, 0]));
                self.arcs.push((label, label, folded));
                if let Some(input) = input {
                    self.inputs[input] = label;
                }
                return None;
            }
            // It goes where its two labels go. The arc starts at the end with the lower id, which
            // no renaming changes, and goes both ways if the ends are alike.
            (None, [Some(one), Some(other), None]) => {
                let [a, b] =
                    [one, other].map(|(label, bearing)| (self.cards(bearing, count), label));
                for (source, target) in [(a, b), (b, a)].into_iter().filter(|(s, t)| s.0 <= t.0) {
                    let folded = self.id(Colour::Folded([colour, source.0, target.0]));
                    self.arcs.push((source.1, target.1, folded));
                }
                return None;
            }
            _ => {}
        }
        let pile = self.pile_node(colour, input);
        for (label, bearing) in labels(cards) {
            let colour = self.cards(bearing, count);
            self.join(pile, label, colour);
        }
        Some(pile)
    }

    fn pile_node(&mut self, colour: ColourId, input: Option<usize>) -> usize {
        let pile = self.node(colour);
        if let Some(input) = input {
            self.inputs[input] = pile;
        }
        pile
    }

    /// A flipped card belongs to a side as well as to a pile and a label, so it needs a node. The
    /// two sides can change places, so their cards share a role.
    fn flipped_pile(
        &mut self,
        colour: ColourId,
        input: Option<usize>,
        cards: &[PileCard],
    ) -> usize {
        let pile = self.pile_node(colour, input);
        let belongs = self.id(Colour::Belongs);
        for helping in cards {
            let (front, side) = self.flipped[&helping.colour];
            let colour = self.id(Colour::Card(Role::Flipped(false), front));
            let card = self.node(colour);
            self.join(card, pile, belongs);
            self.join(card, side, belongs);
            if helping.label != UNRENAMED {
                self.join(card, helping.label as usize, belongs);
            }
        }
        pile
    }

    /// An edge, for nodes that their colours tell apart.
    fn join(&mut self, a: usize, b: usize, colour: ColourId) {
        self.arcs.extend([(a, b, colour), (b, a, colour)]);
    }

    /// Leaves only the rotations of `nodes`, if that is their kind, by joining them in a directed ring.
    fn restrict(&mut self, kind: GroupKind, nodes: &[usize]) {
        if kind == GroupKind::Cyclic {
            let next = self.id(Colour::Next);
            let onward = nodes.iter().zip(nodes.iter().cycle().skip(1));
            self.arcs.extend(onward.map(|(&node, &after)| (node, after, next)));
        }
    }

    /// Numbers the inputs' nodes first, and makes one colour of all the arcs from one node to another.
    fn finish(mut self) -> Diagram {
        let mut number = vec![None; self.colours.len()];
        self.inputs.iter().enumerate().for_each(|(input, &node)| number[node] = Some(input));
        let mut spare = self.inputs.len()..;
        let number =
            Vec::from_iter(number.into_iter().filter_map(|given| given.or_else(|| spare.next())));

        let mut colours = vec![0; number.len()];
        self.colours.iter().zip(&number).for_each(|(&id, &node)| colours[node] = id as usize);
        let mut drawn = std::mem::take(&mut self.arcs);
        drawn.iter_mut().for_each(|arc| *arc = (number[arc.0], number[arc.1], arc.2));
        drawn.sort_unstable_by_key(|&(source, target, id)| {
            ((source as u64) << 32 | target as u64, id)
        });
        // The colours of the arcs are numbered anew, since nauty is quickest if all are 1.
        let mut arcs = Vec::with_capacity(drawn.len());
        let mut renumbered = HashMap::new();
        for parallel in drawn.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (source, target, _) = parallel[0];
            let list = parallel.iter().fold(0, |list, arc| self.and(list, arc.2));
            if source == target {
                colours[source] = self.and(colours[source] as ColourId, list) as usize;
            } else {
                let next = renumbered.len() as u32 + 1;
                arcs.push((source, target, *renumbered.entry(list).or_insert(next)));
            }
        }
        Diagram { graph: ColouredGraph::new(colours, &arcs), look_alikes: self.look_alikes }
    }
}
