//! The stabiliser S of the opened layout in R × T, as the automorphisms of a coloured graph of
//! labels, symbols, cards and piles. It is built from the steps: the target graph plays no part.

use std::collections::BTreeMap;

use graph_shuffle::machine::{Card, StabiliserChain, coloured_automorphisms};
use graph_shuffle::{Error, Group, Perm, Symbol};
use hashbrown::{HashMap, HashSet};
use num_bigint::BigUint;

use super::groups::{GroupKind, Groups, Role};
use crate::base::error::bug;
use crate::math::exact::factorial;
use crate::shuffle::shape::Shape;

pub(super) struct Stabiliser {
    /// What S does to the inputs.
    pub image: Group,
    /// |S|, unless the part of S that fixes every input is too large to read from a float.
    pub order: Option<BigUint>,
    /// The logarithm of |S| without the exchanges of look-alike cards and piles.
    pub ln_reduced_order: f64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum NodeColour {
    /// A label of this relabelling.
    Label(usize),
    /// The n-th symbol of such a label.
    Renamed(usize, usize),
    Unrenamed(Symbol),
    /// A pile: the first place of its pool, whether it has an input, and how many like it there are.
    Pile(usize, bool, usize),
    /// A card: its role, and how many like it its pile has. The two flipped roles share a colour.
    Card(Role, usize),
    Side,
    /// The two nodes that point from each member of a ring to the next.
    Arrow(bool),
}

#[derive(Default)]
struct ColouredGraph {
    palette: HashMap<NodeColour, usize>,
    colours: Vec<usize>,
    edges: Vec<(usize, usize)>,
    symbols: HashMap<Symbol, usize>,
    sides: Vec<usize>,
    /// The node of each input's pile.
    inputs: BTreeMap<usize, usize>,
    /// The sizes of the sets of look-alikes that were drawn as one node. Each adds a factor k! to S,
    /// which moves no input.
    merged: Vec<usize>,
}

pub(super) fn of(shape: &Shape, groups: &Groups) -> Result<Stabiliser, Error> {
    let graph = ColouredGraph::of(shape, groups);
    let (generators, ln_reduced_order) = coloured_automorphisms(&graph.colours, &graph.edges)?;
    graph.check(&generators)?;
    let input_at: HashMap<usize, usize> =
        graph.inputs.iter().map(|(&input, &node)| (node, input)).collect();
    let on_inputs = |generator: &Perm| {
        Perm::new(graph.inputs.values().map(|&node| input_at[&generator.images()[node]]))
    };
    let generators: Vec<Perm> = generators.iter().map(on_inputs).collect::<Result<_, _>>()?;

    // |S| = |H| × |kernel|, and the kernel is what is left when each input has a colour of its own.
    let mut pinned = graph.colours.clone();
    for (&input, &node) in &graph.inputs {
        pinned[node] = graph.palette.len() + input;
    }
    let (_, ln_kernel) = coloured_automorphisms(&pinned, &graph.edges)?;
    // Condition 10: the order of H is counted exactly, and must agree with that quotient.
    let image = StabiliserChain::group_of_order(
        graph.inputs.len(),
        &generators,
        ln_reduced_order - ln_kernel,
    )?;
    let look_alikes: BigUint = graph.merged.iter().map(|&count| factorial(count)).product();
    let order = (ln_kernel < 1e9f64.ln())
        .then(|| image.order() * ln_kernel.exp().round() as u64 * look_alikes);
    Ok(Stabiliser { image, order, ln_reduced_order })
}

impl ColouredGraph {
    fn of(shape: &Shape, groups: &Groups) -> Self {
        let mut graph = Self::default();
        for (index, (kind, labels)) in groups.relabellings.iter().enumerate() {
            let nodes = Vec::from_iter(labels.iter().map(|symbols| graph.label(index, symbols)));
            graph.restrict(*kind, &nodes);
        }
        if groups.flip.is_some() {
            graph.sides = vec![graph.node(NodeColour::Side), graph.node(NodeColour::Side)];
        }
        let mut pooled = vec![false; shape.piles.len()];
        groups.pools.iter().for_each(|(_, places)| pooled[places.clone()].fill(true));
        let alone = (0..pooled.len()).filter(|&place| !pooled[place]);
        let alone = alone.map(|place| (GroupKind::Symmetric, place..place + 1));
        for (kind, places) in groups.pools.iter().cloned().chain(alone) {
            // Piles without an input that look alike are drawn once, unless their order is kept.
            let mut distinct: BTreeMap<_, usize> = BTreeMap::new();
            for place in places.clone() {
                let pile = &shape.piles[place];
                let card = |&offset: &usize| {
                    (groups.roles[pile.origins[offset]], shape.cards[pile.origins[offset]])
                };
                let mut cards = Vec::from_iter(pile.face.iter().map(card));
                cards.sort_unstable();
                let own_place = (kind == GroupKind::Cyclic).then_some(place);
                *distinct
                    .entry((own_place, pile.input.map(|(input, _)| input), cards))
                    .or_default() += 1;
            }
            let pile = |((_, input, cards), count): ((_, _, Vec<_>), _)| {
                graph.pile(places.start, input, &cards, count)
            };
            let nodes = Vec::from_iter(distinct.into_iter().map(pile));
            graph.restrict(kind, &nodes);
        }
        graph
    }

    fn node(&mut self, colour: NodeColour) -> usize {
        let next = self.palette.len();
        self.colours.push(*self.palette.entry(colour).or_insert(next));
        self.colours.len() - 1
    }

    fn label(&mut self, relabelling: usize, symbols: &[Symbol]) -> usize {
        let label = self.node(NodeColour::Label(relabelling));
        for (nth, &symbol) in symbols.iter().enumerate() {
            let node = self.node(NodeColour::Renamed(relabelling, nth));
            self.edges.push((label, node));
            self.symbols.insert(symbol, node);
        }
        label
    }

    fn pile(
        &mut self,
        pool: usize,
        input: Option<usize>,
        cards: &[(Role, Card)],
        count: usize,
    ) -> usize {
        let pile = self.node(NodeColour::Pile(pool, input.is_some(), count));
        self.inputs.extend(input.map(|input| (input, pile)));
        self.merged.push(count);
        for alike in cards.chunk_by(|a, b| a == b) {
            let (role, Card::Marked(symbol)) = alike[0] else { continue };
            let card = match role {
                Role::Flipped(second) => {
                    let card = self.node(NodeColour::Card(Role::Flipped(false), 1));
                    self.edges.push((card, self.sides[usize::from(second)]));
                    card
                }
                _ => self.node(NodeColour::Card(role, alike.len())),
            };
            if !self.symbols.contains_key(&symbol) {
                let node = self.node(NodeColour::Unrenamed(symbol));
                self.symbols.insert(symbol, node);
            }
            self.edges.extend([(pile, card), (card, self.symbols[&symbol])]);
            self.merged.extend(std::iter::repeat_n(alike.len(), count));
        }
        pile
    }

    /// Leaves only the rotations of `nodes`, if that is their kind, by joining them in a directed ring.
    fn restrict(&mut self, kind: GroupKind, nodes: &[usize]) {
        if kind == GroupKind::Cyclic {
            for (at, &node) in nodes.iter().enumerate() {
                let (tail, head) =
                    (self.node(NodeColour::Arrow(false)), self.node(NodeColour::Arrow(true)));
                self.edges.extend([
                    (node, tail),
                    (tail, head),
                    (head, nodes[(at + 1) % nodes.len()]),
                ]);
            }
        }
    }

    /// Condition 10: a proof needs every generator to be a true automorphism, so nauty is not taken at its word.
    fn check(&self, generators: &[Perm]) -> Result<(), Error> {
        let edges: HashSet<(usize, usize)> =
            self.edges.iter().map(|&(a, b)| (a.min(b), a.max(b))).collect();
        let is_automorphism = |generator: &Perm| {
            let to = generator.images();
            let keeps = |&(a, b): &(usize, usize)| {
                (to[a], to[b]) == (a, b) || edges.contains(&(to[a].min(to[b]), to[a].max(to[b])))
            };
            self.edges.iter().all(keeps)
                && to
                    .iter()
                    .zip(&self.colours)
                    .all(|(&image, &colour)| self.colours[image] == colour)
        };
        if generators.iter().all(is_automorphism) {
            Ok(())
        } else {
            Err(bug("nauty gave a false automorphism"))
        }
    }
}
