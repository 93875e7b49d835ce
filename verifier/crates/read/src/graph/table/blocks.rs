//! Files from House of Graphs: a blank line after each graph, and perhaps its invariants.

use super::layout::{Likeness, likeness};
use super::lines::Lines;
use super::matrix;
use super::rows::Table;
use crate::complaint::{Parsed, check_graphs};
use crate::graph::draft::Draft;

/// Enough of them that any export has one.
const INVARIANTS: [&str; 16] = [
    "acyclic",
    "average degree",
    "bipartite",
    "chromatic number",
    "clique number",
    "connected",
    "density",
    "diameter",
    "girth",
    "group size",
    "hamiltonian",
    "number of edges",
    "number of vertices",
    "planar",
    "radius",
    "regular",
];

/// Blanks each run of lines like `Girth: 3` below a graph in numbers, and counts those lines.
pub(crate) fn drop_invariants(lines: &mut Lines) -> usize {
    let is_numeric = |line: &str| line.trim_start().starts_with(|c: char| c.is_ascii_digit());
    if !lines.iter().next().is_some_and(|(_, line)| is_numeric(line)) {
        return 0;
    }
    let key = |line: &str| match line.split_once(':') {
        Some((key, _)) if !is_numeric(line) => Some(key.trim().to_lowercase()),
        _ => None,
    };
    let all = Vec::from_iter(lines.text.lines());
    let (mut kept, mut count) = (String::new(), 0);
    for run in all.chunk_by(|a, b| key(a).is_some() && key(b).is_some()) {
        let is_known =
            |line: &&str| key(line).is_some_and(|key| INVARIANTS.contains(&key.as_str()));
        let are_invariants = run.iter().any(is_known);
        count += if are_invariants { run.len() } else { 0 };
        kept.extend(run.iter().flat_map(|line| [if are_invariants { "" } else { line }, "\n"]));
    }
    lines.text = kept;
    count
}

/// The graphs of a text that has several matrices, or one with wrapped rows.
pub(crate) fn matrices(lines: &Lines) -> Parsed<Option<Vec<Draft>>> {
    let (mut drafts, mut is_evident) = (Vec::new(), false);
    let has_several = lines.paragraphs().nth(1).is_some();
    for paragraph in lines.paragraphs() {
        let plain = || {
            let table = Table::new(&paragraph).ok()?;
            if likeness(&table) == Likeness::Plain { matrix::parse(&table).ok() } else { None }
        };
        let draft = match bits(&paragraph) {
            Some(rows) if has_several || rows.len() < paragraph.iter().count() => {
                matrix::unlabelled(&rows)?
            }
            _ if has_several && let Some(draft) = plain() => draft,
            _ => return Ok(None),
        };
        // Smaller ones could be a list of edges or of vertices.
        is_evident |= draft.vertices() > 2 || (draft.vertices() == 2 && !draft.directed);
        check_graphs(drafts.len())?;
        drafts.push(draft);
    }
    Ok(is_evident.then_some(drafts))
}

/// The rows of a square of zeros and ones. Each ends where a line does, and only a long one wraps.
fn bits(lines: &Lines) -> Option<Vec<Vec<f64>>> {
    const SHORTEST_WRAPPED: usize = 8;
    let bit = |c: char| c.to_digit(2).map(f64::from);
    let pieces = lines
        .iter()
        .map(|(_, line)| line.chars().filter(|c| !c.is_whitespace()).map(bit).collect());
    let pieces: Vec<Vec<f64>> = pieces.collect::<Option<_>>()?;
    let n = pieces.iter().map(Vec::len).sum::<usize>().isqrt();
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for piece in pieces {
        match rows.last_mut().filter(|row| (SHORTEST_WRAPPED..n).contains(&row.len())) {
            Some(row) => row.extend(piece),
            None => rows.push(piece),
        }
    }
    // `10 11` is an edge, though its digits would do.
    let is_spelt_alike = |(_, line): (usize, &str)| {
        !line.contains(char::is_whitespace) || line.split_whitespace().all(|word| word.len() == 1)
    };
    (rows.len() == n && rows.iter().all(|row| row.len() == n) && lines.iter().all(is_spelt_alike))
        .then_some(rows)
}
