//! The graphs and families that have a name.

use super::{Graph, MAX_VERTICES, constructions as make};
use crate::error::{Error, refuse, unknown_name};

/// From the parameters of a family.
type Build = fn(&[usize]) -> Result<Graph, Error>;

/// A named graph or family.
pub struct NamedGraph {
    /// As typed: `petersen`, or `grid:A,B`.
    pub form: &'static str,
    pub about: &'static str,
    build: Build,
}

const fn entry(form: &'static str, about: &'static str, build: Build) -> NamedGraph {
    NamedGraph { form, about, build }
}

#[rustfmt::skip]
pub const CATALOGUE: &[NamedGraph] = &[
    entry("paper-example", "the worked example of the paper's section 3.5", |_| make::paper_example()),
    entry("paper-cyclic", "a graph for the group of (1 2)(3 4 5 6), after section 3.6", |_| make::paper_cyclic()),
    entry("cube", "the 3-cube", |_| make::hypercube(3)),
    entry("petersen", "the Petersen graph", |_| make::generalised_petersen(5, 2)),
    entry("frucht", "a cubic graph with no symmetry", |_| make::lcf(12, &[-5, -2, -4, 2, 5, -2, 2, 5, -2, -5, 4, 2])),
    entry("icosahedron", "the icosahedron", |_| make::icosahedron()),
    entry("heawood", "the (3,6)-cage", |_| make::lcf(14, &[5, -5])),
    entry("shrikhande", "strongly regular (16,6,2,2)", |_| make::shrikhande()),
    entry("clebsch", "the folded 5-cube, of degree 5", |_| make::clebsch()),
    entry("pappus", "the Levi graph of the Pappus configuration", |_| make::lcf(18, &[5, 7, -7, 7, -7, -5])),
    entry("dodecahedron", "the dodecahedron", |_| make::generalised_petersen(10, 2)),
    entry("desargues", "the Levi graph of the Desargues configuration", |_| make::generalised_petersen(10, 3)),
    entry("coxeter", "the Coxeter graph", |_| make::coxeter()),
    entry("tutte-coxeter", "the (3,8)-cage", |_| make::lcf(30, &[-13, -9, 7, -7, 9, 13])),
    entry("hoffman-singleton", "the Moore graph of degree 7", |_| make::hoffman_singleton()),
    entry("higman-sims", "strongly regular (100,22,0,6)", |_| make::higman_sims()),
    entry("empty:N", "no arcs: its shuffle is a PSS", |p| Graph::new(p[0], [])),
    entry("path:N", "a path", |p| Graph::undirected(p[0], (1..p[0]).map(|v| (v - 1, v)))),
    entry("dipath:N", "a directed path", |p| Graph::new(p[0], (1..p[0]).map(|v| (v - 1, v)))),
    entry("cycle:N", "a cycle: its shuffle is the dihedral shuffle", |p| Graph::undirected(p[0], make::ring(0, p[0], 1))),
    entry("dicycle:N", "a directed cycle: its shuffle is a random cut", |p| Graph::new(p[0], make::ring(0, p[0], 1))),
    entry("complete:N", "every two vertices joined", |p| make::joined_if(p[0], |_, _| true)),
    entry("star:N", "a centre and N - 1 leaves", |p| make::joined_if(p[0], |a, _| a == 0)),
    entry("wheel:N", "a hub and a cycle of N - 1", |p| make::wheel(p[0])),
    entry("bipartite:A,B", "complete bipartite", |p| make::joined_if(p[0] + p[1], |a, b| a < p[0] && b >= p[0])),
    entry("grid:A,B", "A rows of B vertices", |p| make::grid(p[0], p[1])),
    entry("hypercube:D", "the cube of dimension D", |p| make::hypercube(p[0])),
    entry("paley:P", "P an odd prime: a tournament when P = 3 mod 4", |p| make::paley(p[0])),
    entry("circulant:N,S…", "i joined to i + S for each step S", |p| make::circulant(p[0], &p[1..])),
];

impl NamedGraph {
    pub fn name(&self) -> &'static str {
        self.form.split_once(':').map_or(self.form, |(name, _)| name)
    }

    fn takes(&self, count: usize) -> bool {
        let least = self.form.matches([':', ',']).count();
        count == least || (count > least && self.form.ends_with('…'))
    }
}

/// The entry that `text` names, whatever its parameters.
fn lookup(text: &str) -> Option<&'static NamedGraph> {
    let name = text.split(':').next()?.trim();
    CATALOGUE.iter().find(|entry| entry.name().eq_ignore_ascii_case(name))
}

pub(super) fn build(text: &str) -> Result<Graph, Error> {
    let (name, parameters) = text.split_once(':').unwrap_or((text, ""));
    let known = CATALOGUE.iter().map(NamedGraph::name);
    let entry = lookup(text).ok_or_else(|| unknown_name("graph", name, known))?;
    let form = entry.form;
    let mut numbers = Vec::new();
    for parameter in parameters.split_terminator(',').map(str::trim) {
        let digits = !parameter.is_empty() && parameter.bytes().all(|b| b.is_ascii_digit());
        match parameter.parse() {
            Ok(0) if form != "hypercube:D" => {
                refuse!("`{text}` has a 0. Write `{form}` with numbers of at least 1.")
            }
            Ok(number) if number <= MAX_VERTICES => numbers.push(number),
            _ if digits => refuse!(
                "`{text}` is too large: the limit is {MAX_VERTICES} vertices. Choose a smaller \
                 graph."
            ),
            _ => {
                refuse!("`{parameter}` in `{text}` is not a positive whole number. Write `{form}`.")
            }
        }
    }
    if !entry.takes(numbers.len()) {
        refuse!("`{text}` has the wrong number of parameters. Write `{form}`.");
    }
    (entry.build)(&numbers).map_err(|error| Error::new(format!("`{text}`: {error}")))
}
