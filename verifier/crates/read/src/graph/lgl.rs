//! LGL has a line `# vertex`, and under it a line for each neighbour, with a weight or without.
//!
//! Read as an edge list, it would lose its vertices as comments, and have its weights for vertices.

use hashbrown::HashSet;

use super::numbers::{is_number, whole};
use crate::complaint::{Parsed, refuse};
use crate::wording::quoted;

/// A line `# vertex`, and the lines under it.
struct Block<'a> {
    line: usize,
    vertex: &'a str,
    neighbours: Vec<(&'a str, Option<&'a str>)>,
}

/// Refuses a text whose lines all fit LGL, unless nothing suggests that its `#` lines are vertices.
pub fn check(text: &str) -> Parsed<()> {
    // A table is read without these invisible marks, so they must not hide a `#` here.
    let text = text.replace(['\u{FEFF}', '\u{200B}'], "");
    let Some((blocks, has_prose)) = blocks(&text) else { return Ok(()) };
    if has_odd_weights(&blocks)
        || has_vertex_as_neighbour(&blocks)
        || (!has_prose && has_numbered_vertices(&blocks))
    {
        refuse!(
            at blocks[0].line,
            "{} looks like LGL, with a vertex after each `#` and its neighbours and weights below. \
             It has no reader: export the graph as GraphML or as an edge list. If such lines are \
             comments, start them with `%`.",
            quoted(&format!("# {}", blocks[0].vertex))
        );
    }
    Ok(())
}

/// The blocks, if every line fits, and whether there is also a comment of several words.
fn blocks(text: &str) -> Option<(Vec<Block<'_>>, bool)> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut has_prose = false;
    for (number, line) in (1..).zip(text.lines()) {
        if ["%", "//"].iter().any(|mark| line.trim_start().starts_with(mark)) {
            continue;
        }
        let after_mark = line.trim_start().strip_prefix('#');
        let mut words = after_mark.unwrap_or(line).split_whitespace();
        let Some(name) = words.next() else { continue };
        let second = words.next();
        if after_mark.is_none() {
            let is_row = name.contains([',', ';', '|']);
            if is_row || words.next().is_some() || second.is_some_and(|word| !is_number(word)) {
                return None;
            }
            blocks.last_mut()?.neighbours.push((name, second));
        } else if second.is_none() {
            blocks.push(Block { line: number, vertex: name, neighbours: Vec::new() });
        } else {
            has_prose = true;
        }
    }
    Some((blocks, has_prose))
}

/// The lines of two words.
fn pairs<'a>(blocks: &[Block<'a>]) -> impl Iterator<Item = (&'a str, &'a str)> {
    let lines = blocks.iter().flat_map(|block| &block.neighbours);
    lines.filter_map(|&(name, weight)| Some((name, weight?)))
}

/// Whether the second column is of another kind than the first: numbers beside words, or fractions
/// beside whole numbers.
fn has_odd_weights(blocks: &[Block]) -> bool {
    let is_plain_name = |name: &str| !is_number(name) && !name.ends_with(':');
    let has_pairs = pairs(blocks).next().is_some();
    let has_fraction = pairs(blocks).any(|(_, weight)| whole(weight).is_none());
    (has_pairs && pairs(blocks).all(|(name, _)| is_plain_name(name)))
        || (has_fraction && pairs(blocks).all(|(name, _)| whole(name).is_some()))
}

/// Whether what a `#` names is listed under another `#`, and not under that one, as it would be
/// under a heading.
fn has_vertex_as_neighbour(blocks: &[Block]) -> bool {
    let lines = blocks.iter().flat_map(|block| &block.neighbours);
    let neighbours: HashSet<&str> = lines.map(|&(name, _)| name).collect();
    blocks.iter().any(|block| neighbours.contains(block.vertex) && !is_heading(block))
}

/// Whether the lines of a block start with its vertex, as the edges of that vertex would.
fn is_heading(block: &Block) -> bool {
    block.neighbours.iter().any(|&(name, _)| name == block.vertex)
}

/// Whether each `#` has a number, which is neither a heading nor the size of a list of edges.
fn has_numbered_vertices(blocks: &[Block]) -> bool {
    let are_numbered = blocks.iter().all(|block| whole(block.vertex).is_some());
    if !are_numbered || pairs(blocks).next().is_none() || blocks.iter().all(is_heading) {
        return false;
    }
    let [block] = blocks else { return true };
    let names: HashSet<&str> = pairs(blocks).flat_map(<[&str; 2]>::from).collect();
    let starts: HashSet<&str> = pairs(blocks).map(|(name, _)| name).collect();
    let edges = pairs(blocks).count();
    let is_size = block.vertex.parse().is_ok_and(|size| [names.len(), edges].contains(&size));
    // A weight that equals its neighbour would be a loop, which lists of edges seldom have.
    let has_loop = pairs(blocks).any(|(name, weight)| name == weight);
    starts.len() == edges && (!is_size || has_loop)
}
