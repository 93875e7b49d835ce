//! A graph as a reader collects it. The rules for direction and for repeats are all here.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::repeat_n;

use graph_shuffle::machine::vertex_order;
use graph_shuffle::{Graph, MAX_ARCS, MAX_VERTICES};
use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::input::Input;
use super::options::ReadOptions;
use crate::complaint::{Parsed, refuse};
use crate::wording::{counted, ignored, listed, quoted};

/// The most links that a file may list. Merging can bring them down to [`MAX_ARCS`].
const MAX_LISTED: usize = 10 * MAX_ARCS;

/// What a file says about two vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link {
    Arc,
    Edge,
    /// An arc under `--directed`, and otherwise an edge.
    Unstated,
    /// The same, but as an edge it is only repeated by its reverse.
    Pair,
    /// An edge that is only repeated by its reverse, whatever the flags.
    Mutual,
}

type Multiplicities = BTreeMap<(usize, usize), usize>;

#[derive(Default)]
pub struct Draft {
    pub format: &'static str,
    /// What the file calls this graph.
    pub title: Option<String>,
    /// Whether the file calls the graph directed, though it may have no arcs.
    pub directed: bool,
    /// Whether the file itself asks for parallel links to be merged.
    pub strict: bool,
    /// Whether the vertices stay as they were added, even if their names are numbers.
    pub keeps_order: bool,
    pub notes: Vec<String>,
    names: Vec<String>,
    /// Empty for as long as a [numbered](Self::numbered) draft is asked for no name, as in a census.
    index: HashMap<String, usize>,
    links: BTreeMap<(Link, usize, usize), usize>,
    listed: usize,
}

impl Draft {
    pub fn new(format: &'static str) -> Self {
        Self { format, ..Self::default() }
    }

    /// With the vertices 1 to `count`.
    pub fn numbered(format: &'static str, count: usize) -> Parsed<Self> {
        Ok(Self { names: Graph::new(count, [])?.names().into(), ..Self::new(format) })
    }

    pub fn vertices(&self) -> usize {
        self.names.len()
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// Notes the attributes that a reader has skipped, if there are any.
    pub fn note_attributes(&mut self, names: &BTreeSet<String>) {
        if !names.is_empty() {
            self.note(ignored(&format!("the attributes {}", listed(names))));
        }
    }

    /// The index of the vertex with this name, which is added if it is new.
    pub fn vertex(&mut self, name: &str) -> Parsed<usize> {
        if self.index.is_empty() {
            self.index.extend(self.names.iter().cloned().zip(0..));
        }
        // An accent may be a character of its own, and look no different.
        let name: String = name.nfc().collect();
        if let Some(&known) = self.index.get(&name) {
            return Ok(known);
        }
        if name.trim().is_empty() {
            refuse!("a vertex has an empty name. Give it one.");
        }
        check_room(self.names.len(), &name)?;
        self.index.insert(name.clone(), self.names.len());
        self.names.push(name);
        Ok(self.names.len() - 1)
    }

    pub fn link(&mut self, link: Link, from: usize, to: usize, count: usize) -> Parsed<()> {
        self.listed = self.listed.saturating_add(count);
        if self.listed > MAX_LISTED || self.links.len() > MAX_ARCS {
            refuse!("the graph is past the limit of {MAX_ARCS} arcs. Choose a smaller graph.");
        }
        if count > 0 {
            *self.links.entry((link, from, to)).or_default() += count;
        }
        Ok(())
    }

    /// Adds a graph's vertices, by name, and its arcs.
    pub fn add(&mut self, graph: &Graph) -> Parsed<()> {
        let index = graph.names().iter().map(|name| self.vertex(name));
        let index = index.collect::<Parsed<Vec<_>>>()?;
        let link = if graph.is_symmetric() { Link::Edge } else { Link::Arc };
        graph
            .multiplicities()
            .filter(|&((a, b), _)| link == Link::Arc || a <= b)
            .try_for_each(|((a, b), count)| self.link(link, index[a], index[b], count))
    }

    pub fn finish(mut self, name: &str, options: &ReadOptions) -> Parsed<Input> {
        let (mut arcs, mut edges) = self.arcs_and_edges(options.directed);
        let directed = self.directed || !arcs.is_empty();
        if options.directed && !directed && !edges.is_empty() {
            self.notes.push("Ignored --directed: the input says that it is undirected.".into());
        }
        if !arcs.is_empty() && !edges.is_empty() {
            self.notes.push("The graph has both arcs and edges. Each edge is two arcs.".into());
        }
        self.settle_repeats(&mut edges, "edge", options.simple);
        self.settle_repeats(&mut arcs, "arc", options.simple);

        let back = edges.iter().filter(|((a, b), _)| a != b).map(|(&(a, b), &n)| ((b, a), n));
        let mut all = Vec::with_capacity(arcs.len() + 2 * edges.len());
        for (arc, count) in arcs.iter().chain(&edges).map(|(&arc, &count)| (arc, count)).chain(back)
        {
            all.extend(repeat_n(arc, count));
        }
        let graph = if self.index.is_empty() {
            Graph::new(self.names.len(), all)?
        } else {
            self.notes.extend(lookalikes(&self.names));
            self.in_order_of_names(all)?
        };
        Ok(Input { name: name.into(), graph, format: self.format, directed, notes: self.notes })
    }

    fn in_order_of_names(&self, arcs: Vec<(usize, usize)>) -> Parsed<Graph> {
        let added = self.names.iter().map(String::as_str);
        let order = if self.keeps_order { added.collect() } else { vertex_order(added) };
        let mut place = vec![0; order.len()];
        for (at, &name) in order.iter().enumerate() {
            place[self.index[name]] = at;
        }
        let names = order.iter().map(|&name| name.to_owned()).collect();
        let arcs = arcs.into_iter().map(|(a, b)| (place[a], place[b]));
        Ok(Graph::new(order.len(), arcs)?.with_names(names)?)
    }

    fn arcs_and_edges(&mut self, pairs_are_arcs: bool) -> (Multiplicities, Multiplicities) {
        let mut arcs = Multiplicities::new();
        let mut edges = Multiplicities::new();
        let mut both_ways = 0;
        for (&(link, a, b), &count) in &self.links {
            let unordered = (a.min(b), a.max(b));
            match (link, pairs_are_arcs) {
                (Link::Edge, _) | (Link::Unstated, false) => {
                    *edges.entry(unordered).or_default() += count;
                }
                (Link::Pair, false) | (Link::Mutual, _) => {
                    // Of a pair and its reverse, the later one gives way.
                    let reverse = if a > b { self.links.get(&(link, b, a)) } else { None };
                    let repeated = reverse.map_or(0, |&reverse| reverse.min(count));
                    both_ways += if link == Link::Pair { repeated } else { 0 };
                    *edges.entry(unordered).or_default() += count - repeated;
                }
                (Link::Arc, _) | (_, true) => *arcs.entry((a, b)).or_default() += count,
            }
        }
        if both_ways > 0 {
            self.notes.push(format!(
                "Read {} listed both ways as one edge each. If direction matters, pass --directed.",
                counted(both_ways, "pair")
            ));
        }
        (arcs, edges)
    }

    fn settle_repeats(&mut self, counts: &mut Multiplicities, noun: &str, simple: bool) {
        let Some((&(a, b), _)) = counts.iter().find(|&(_, &count)| count > 1) else { return };
        let repeats =
            counted(counts.values().map(|count| count - 1).sum(), &format!("repeated {noun}"));
        let first =
            format!("the first from {} to {}", quoted(&self.names[a]), quoted(&self.names[b]));
        self.notes.push(if simple || self.strict {
            counts.values_mut().for_each(|count| *count = 1);
            let why = if simple { "--simple asks" } else { "the graph is strict" };
            format!("Merged {repeats}, {first}, as {why}.")
        } else {
            format!("Kept {repeats} as parallel {noun}s, {first}. --simple merges them.")
        });
    }
}

/// Refuses the vertex `name` if `count` others leave no room for it.
pub(crate) fn check_room(count: usize, name: &str) -> Parsed<()> {
    if count >= MAX_VERTICES {
        refuse!(
            "{} is past the limit of {MAX_VERTICES} vertices. Choose a smaller graph.",
            quoted(name)
        );
    }
    Ok(())
}

/// A note on two names that may be one: `Ann` and `ann`, or `1` and `01`.
pub fn lookalikes(names: &[String]) -> Option<String> {
    let mut seen = HashMap::new();
    names.iter().find_map(|name| {
        let letters = name.trim_end_matches('.').nfkc().filter(|c| !c.is_whitespace());
        let plain: String = letters.flat_map(char::to_lowercase).collect();
        let whole = plain.strip_suffix(".0").unwrap_or(&plain).parse::<i128>();
        let earlier = seen.insert(whole.map_or(plain, |number| number.to_string()), name)?;
        Some(format!(
            "{} and {} are different vertices. If they are one, spell them alike, in the same \
             letter case.",
            quoted(earlier),
            quoted(name)
        ))
    })
}
