//! What nauty's `showg` and `listg` print: lists of neighbours, edges (-e) or matrices (-a, -A).
//!
//! Each graph states its size, so its lines may wrap anywhere, and one that is cut off shows.

use std::iter::Peekable;

use super::draft::{Draft, Link};
use super::table::matrix::FORMAT as MATRIX;
use crate::complaint::{AtLine, Parsed, check_graphs, refuse};
use crate::wording::quoted;

const REMEDY: &str = "Check that it is whole and printed without -t, or give the graph6 itself.";

const LISTS: &str = "adjacency list";
const EDGES: &str = "edge list";

struct PrintedGraph {
    line: usize,
    format: &'static str,
    vertices: std::ops::Range<usize>,
    pairs: Vec<(usize, usize)>,
}

/// The graphs of a text that these programs printed, and none for any other text.
pub fn parse(text: &str, directed: bool) -> Parsed<Option<Vec<Draft>>> {
    let lines = (1..).zip(text.lines().map(str::trim));
    let mut lines =
        lines.filter(|(_, line)| !line.is_empty() && !line.starts_with(['#', '`', '>'])).peekable();
    let is_titled = lines.peek().is_some_and(|(_, line)| order_in_title(line).is_some());
    let mut graphs = Vec::new();
    while let Some(&(line, _)) = lines.peek() {
        match check_graphs(graphs.len()).and_then(|()| printed_graph(&mut lines, line)) {
            Ok(graph) => graphs.push(graph),
            Err(complaint) if is_titled => return Err(complaint.at(line)),
            Err(_) => return Ok(None),
        }
    }
    // With -q there are no titles, and a plain table must not pass for such a graph.
    let is_distinct = |graph: &PrintedGraph| match graph.format {
        EDGES => text
            .lines()
            .any(|line| line.split_whitespace().count() > 3 && line.trim().contains("  ")),
        MATRIX => graphs.len() > 1 && graph.vertices.len() > 1,
        _ => true,
    };
    if !is_titled && !graphs.iter().take(8).any(is_distinct) {
        return Ok(None);
    }
    let has_digraph = graphs.iter().any(|graph| graph.format != MATRIX && is_digraph(graph));
    let drafts = graphs.iter().map(|graph| draft(graph, directed, has_digraph).at(graph.line));
    drafts.collect::<Parsed<_>>().map(Some)
}

/// The 5 of `Graph 1, order 5.`
fn order_in_title(line: &str) -> Option<usize> {
    line.strip_prefix("Graph ")?.split_once(", order ")?.1.trim_end_matches('.').parse().ok()
}

fn printed_graph<'a>(
    lines: &mut Peekable<impl Iterator<Item = (usize, &'a str)>>,
    line: usize,
) -> Parsed<PrintedGraph> {
    let order = |text: &str| order_in_title(text).or(text.parse().ok());
    let stated = lines.next_if(|(_, text)| order(text).is_some()).and_then(|(_, text)| order(text));
    let first = lines.peek().map_or("", |&(_, text)| text);
    let size =
        first.split_once(' ').and_then(|(n, m)| Some((n.parse().ok()?, m.parse::<usize>().ok()?)));
    let (format, n, numbers) = match (stated, size) {
        (_, Some((n, edges))) if stated.is_none_or(|stated| stated == n) => {
            lines.next();
            let words = |text: &'a str| text.split_whitespace().collect();
            (EDGES, n, take(lines, edges.saturating_mul(2), words)?)
        }
        (Some(n), _) if first.contains(':') => return lists(lines, line, n),
        (Some(n), _) => {
            let bits = |text: &'a str| text.matches(|c: char| !c.is_whitespace()).collect();
            (MATRIX, n, take(lines, n.saturating_mul(n), bits)?)
        }
        _ => refuse!("{} starts no graph of `showg`. {REMEDY}", quoted(first)),
    };
    if format == MATRIX {
        if numbers.iter().any(|&entry| entry > 1) {
            refuse!("this matrix has an entry other than 0 and 1. {REMEDY}");
        }
        let ones = (0..numbers.len()).filter(|&at| numbers[at] == 1);
        let pairs = ones.map(|at| (at / n + 1, at % n + 1)).collect();
        return Ok(PrintedGraph { line, format, vertices: 1..n + 1, pairs });
    }
    // -o1 counts from 1, which shows only if the last vertex has an edge. Otherwise it is no matter.
    let origin = usize::from(numbers.contains(&n));
    let pairs = numbers.chunks(2).map(|pair| (pair[0], pair[1])).collect();
    Ok(PrintedGraph { line, format, vertices: origin..n.saturating_add(origin), pairs })
}

/// Exactly `count` numbers, from as many whole lines as they fill.
fn take<'a>(
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
    count: usize,
    split: impl Fn(&'a str) -> Vec<&'a str>,
) -> Parsed<Vec<usize>> {
    let mut found = Vec::new();
    while found.len() < count
        && let Some((line, text)) = lines.next()
    {
        found.extend(numbers(split(text), line)?);
    }
    if found.len() != count {
        refuse!("this graph needs {count} numbers, and has {}. {REMEDY}", found.len());
    }
    Ok(found)
}

fn numbers<'a>(words: impl IntoIterator<Item = &'a str>, line: usize) -> Parsed<Vec<usize>> {
    let number = |word: &str| {
        word.parse().or_else(|_| refuse!(at line, "`showg` prints a number here, and not {}. {REMEDY}", quoted(word)))
    };
    words.into_iter().map(number).collect()
}

/// `0 : 1 2;` for each of `n` vertices in turn.
fn lists<'a>(
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
    start: usize,
    n: usize,
) -> Parsed<PrintedGraph> {
    let (mut pairs, mut origin) = (Vec::new(), None);
    for index in 0..n {
        let (mut row, mut is_closed) = (Vec::new(), false);
        while !is_closed {
            let Some((line, text)) = lines.next() else {
                refuse!("this graph ends before its {n} vertices. {REMEDY}")
            };
            let text = if row.is_empty() { text.replacen(':', " ", 1) } else { text.into() };
            is_closed = text.ends_with(';');
            row.extend(numbers(text.trim_end_matches(';').split_whitespace(), line)?);
            let due = origin
                .get_or_insert(row.first().map_or(0, |&first| first.min(1)))
                .saturating_add(index);
            if row.first() != Some(&due) {
                refuse!(at line, "the neighbours of vertex {due} are due here. {REMEDY}");
            }
        }
        pairs.extend(row[1..].iter().map(|&neighbour| (row[0], neighbour)));
    }
    let origin = origin.unwrap_or(0);
    Ok(PrintedGraph { line: start, format: LISTS, vertices: origin..origin + n, pairs })
}

fn is_symmetric(graph: &PrintedGraph) -> bool {
    let pairs: hashbrown::HashSet<_> = graph.pairs.iter().copied().collect();
    pairs.iter().all(|&(a, b)| pairs.contains(&(b, a)))
}

/// A digraph has no mark. But -e and -t give an undirected edge from its lower end only.
fn is_digraph(graph: &PrintedGraph) -> bool {
    graph.pairs.iter().any(|(a, b)| a > b) && (graph.format == EDGES || !is_symmetric(graph))
}

fn draft(graph: &PrintedGraph, directed: bool, has_digraph: bool) -> Parsed<Draft> {
    let link = match graph.format {
        LISTS if is_symmetric(graph) => Link::Pair,
        MATRIX if is_symmetric(graph) => Link::Mutual,
        MATRIX => Link::Arc,
        _ if directed || is_digraph(graph) => Link::Arc,
        LISTS if has_digraph => Link::Arc,
        EDGES if !has_digraph || is_symmetric(graph) => Link::Pair,
        _ => refuse!(
            "this could be a digraph, or a graph with each edge listed once. Pass --directed for \
             digraphs, or give the graph6 itself."
        ),
    };
    let mut draft = Draft::new(graph.format);
    for vertex in graph.vertices.clone() {
        draft.vertex(&vertex.to_string())?;
    }
    for &(a, b) in &graph.pairs {
        if let Some(stray) = [a, b].iter().find(|end| !graph.vertices.contains(end)) {
            refuse!("this graph has no vertex {stray}. {REMEDY}");
        }
        draft.link(link, a - graph.vertices.start, b - graph.vertices.start, 1)?;
    }
    Ok(draft)
}
