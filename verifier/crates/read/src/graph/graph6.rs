//! nauty's one-line formats: graph6, sparse6 and digraph6.
//!
//! Each writes six bits as one byte from `?` to `~`: first the number of vertices, then the edges.

use graph_shuffle::Graph;

use super::draft::{Draft, Link};
use crate::complaint::{Parsed, refuse};
use crate::wording::counted;

pub(crate) const HEADERS: [&str; 3] = [">>graph6<<", ">>sparse6<<", ">>digraph6<<"];

const ZERO: u8 = b'?';
const ONES: u8 = b'~';

/// Whether `text` has a mark of these formats that names of vertices and graphs lack.
pub(crate) fn is_unlike_a_name(text: &[u8]) -> bool {
    text.starts_with(b">>")
        || matches!(text, [b':' | b'&', ..])
        || (text.iter().all(|byte| (ZERO..=ONES).contains(byte))
            && text.iter().any(|&byte| byte.is_ascii_punctuation() && byte != b'_'))
}

/// Reads a line that may be said to be digraph6, which Sage writes without its `&`.
pub(crate) fn decode_as(line: &[u8], is_digraph6: bool) -> Parsed<Draft> {
    let marked = || decode(&[b"&", line].concat());
    if is_digraph6 {
        return marked().or_else(|_| decode(line));
    }
    decode(line).or_else(|complaint| match marked() {
        Ok(_) => {
            refuse!("{} If Sage wrote it as digraph6, pass --format digraph6.", complaint.message)
        }
        Err(_) => Err(complaint),
    })
}

/// Reads one line of any of the three formats.
pub fn decode(line: &[u8]) -> Parsed<Draft> {
    let headless = HEADERS.iter().find_map(|header| line.strip_prefix(header.as_bytes()));
    let (format, body) = match headless.unwrap_or(line) {
        [b':', body @ ..] => ("sparse6", body),
        [b'&', body @ ..] => ("digraph6", body),
        [b';', ..] => refuse!("incremental sparse6 has no reader. Expand it with `copyg -s`."),
        [b'+', ..] => refuse!(
            "digraph6 that starts with `+` is an early draft of the format. Write the graph again with a current tool."
        ),
        body => ("graph6", body),
    };
    if let Some(at) = body.iter().position(|byte| !(ZERO..=ONES).contains(byte)) {
        refuse!(
            "the byte `{}` in column {} is illegal in {format}, which uses `?` to `~`. Mend the \
             line, or name the file's format with --format.",
            body[at].escape_ascii(),
            line.len() - body.len() + at + 1
        );
    }
    let (width, body) = match body {
        [ONES, ONES, rest @ ..] => (36, rest),
        [ONES, rest @ ..] => (18, rest),
        _ => (6, body),
    };
    let mut bits = Bits { bytes: body, read: 0 };
    if bits.left() < width {
        refuse!("the {format} ends within its number of vertices. Copy the whole line.");
    }
    let n = usize::try_from(bits.take(width)).unwrap_or(usize::MAX);
    let mut draft = Draft::numbered(format, n)?;
    match format {
        "sparse6" => read_sparse(&mut draft, n, bits)?,
        "digraph6" => {
            draft.directed = true;
            read_dense(&mut draft, Link::Arc, n * n, square(n), bits)?;
        }
        _ => read_dense(&mut draft, Link::Edge, n * (n - 1) / 2, triangle(n), bits)?,
    }
    Ok(draft)
}

fn triangle(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(|column| (0..column).map(move |row| (row, column)))
}

fn square(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |row| (0..n).map(move |column| (row, column)))
}

/// One bit for each of the `count` pairs.
fn read_dense(
    draft: &mut Draft,
    link: Link,
    count: usize,
    pairs: impl Iterator<Item = (usize, usize)>,
    mut bits: Bits,
) -> Parsed<()> {
    let (needed, found) = (count.div_ceil(6), bits.left() / 6);
    if found != needed {
        refuse!(
            "{} on {} vertices needs {} after the size, and this has {found}, so it is {}. Copy \
             the line again.",
            draft.format,
            draft.vertices(),
            counted(needed, "byte"),
            if found < needed { "cut off" } else { "too long" }
        );
    }
    for (a, b) in pairs {
        if bits.take(1) == 1 {
            draft.link(link, a, b, 1)?;
        }
    }
    if bits.take(bits.left()) != 0 {
        refuse!("the last byte has bits set past the end of the graph. Copy the line again.");
    }
    Ok(())
}

/// Each item is a bit that advances the current vertex, then a vertex to join it to or to jump to.
fn read_sparse(draft: &mut Draft, n: usize, mut bits: Bits) -> Parsed<()> {
    let width = vertex_width(n);
    let (mut current, mut after_last_edge) = (0, bits);
    while bits.left() > width && current < n {
        current += bits.take(1) as usize;
        let other = bits.take(width) as usize;
        if other > current {
            current = other;
        } else if current < n {
            draft.link(Link::Edge, other, current, 1)?;
            after_last_edge = bits;
        }
    }
    // Padding fills the last byte with ones, of which the first may be a zero.
    let padding = after_last_edge.left();
    let ones = |count: usize| (1 << count.saturating_sub(1)) - 1;
    if padding >= 6 || after_last_edge.take(padding) & ones(padding) != ones(padding) {
        refuse!("the sparse6 ends within an edge, so it is cut off or damaged. Copy it again.");
    }
    Ok(())
}

fn vertex_width(n: usize) -> usize {
    n.next_power_of_two().trailing_zeros() as usize
}

#[derive(Clone, Copy)]
struct Bits<'a> {
    bytes: &'a [u8],
    read: usize,
}

impl Bits<'_> {
    fn left(&self) -> usize {
        6 * self.bytes.len() - self.read
    }

    /// The next `count` bits, which must be there.
    fn take(&mut self, count: usize) -> u64 {
        let bit = |at: usize| u64::from((self.bytes[at / 6] - ZERO) >> (5 - at % 6) & 1);
        let value = (self.read..self.read + count).fold(0, |value, at| value << 1 | bit(at));
        self.read += count;
        value
    }
}

/// The graph6 of an undirected graph without loops or parallel edges.
pub(crate) fn graph6(graph: &Graph) -> Option<String> {
    let simple = graph.multiplicities().all(|((a, b), count)| a != b && count == 1);
    (simple && graph.is_symmetric()).then(|| dense("", graph, triangle(graph.vertices())))
}

/// The digraph6 of a graph without parallel arcs.
pub(crate) fn digraph6(graph: &Graph) -> Option<String> {
    let single = graph.multiplicities().all(|(_, count)| count == 1);
    single.then(|| dense("&", graph, square(graph.vertices())))
}

/// The sparse6 of an undirected graph.
pub(crate) fn sparse6(graph: &Graph) -> Option<String> {
    let (n, width) = (graph.vertices(), vertex_width(graph.vertices()));
    let (mut bits, mut current) = (Vec::new(), 0);
    for &(high, low) in graph.arcs().iter().filter(|(high, low)| high >= low) {
        bits.push(high > current);
        if high > current + 1 {
            bits.extend(binary(high, width).chain([false]));
        }
        bits.extend(binary(low, width));
        current = high;
    }
    // Ones alone would here read as a loop on the last vertex.
    let padding = bits.len().next_multiple_of(6) - bits.len();
    if n == 1 << width && current + 2 == n && padding > width {
        bits.push(false);
    }
    bits.resize(bits.len().next_multiple_of(6), true);
    graph.is_symmetric().then(|| line(":", n, bits))
}

fn dense(mark: &str, graph: &Graph, pairs: impl Iterator<Item = (usize, usize)>) -> String {
    let n = graph.vertices();
    let mut matrix = vec![false; n * n];
    graph.arcs().iter().for_each(|&(a, b)| matrix[a * n + b] = true);
    line(mark, n, pairs.map(|(a, b)| matrix[a * n + b]))
}

fn line(mark: &str, n: usize, edges: impl IntoIterator<Item = bool>) -> String {
    let (escape, width) = if n < 63 { ("", 6) } else { ("~", 18) };
    let bits: Vec<bool> = binary(n, width).chain(edges).collect();
    let value = |six: &[bool]| six.iter().zip((0..6).rev()).map(|(&b, at)| u8::from(b) << at).sum();
    let bytes = bits.chunks(6).map(value).map(|value: u8| char::from(ZERO + value));
    mark.chars().chain(escape.chars()).chain(bytes).collect()
}

fn binary(value: usize, width: usize) -> impl Iterator<Item = bool> {
    (0..width).rev().map(move |at| value >> at & 1 == 1)
}
