//! Users' hypergraphs: inline, or in a file with an edge a line.
//!
//! As with graphs, a misread one does not fail: it has another group. So a text that has two readings
//! is refused, and one that may be meant in another way gets a note.

mod doubts;
mod edges;
mod points;
#[cfg(test)]
mod tests;

use std::path::Path;

use graph_shuffle::{Error, Hypergraph};

use super::complaint::Parsed;
use super::source::{self, Bytes, Source};
use super::width::narrow_around_names;
use edges::Medium;

/// A hypergraph as it was read.
#[derive(Debug)]
pub struct HypergraphInput {
    pub hypergraph: Hypergraph,
    pub notes: Vec<String>,
    /// The value of `--hypergraph` that gives it again, on one line.
    pub argument: String,
}

/// The hypergraph that `spec` stands for: a path from `base`, `-` for standard input, or its edges.
pub fn read(
    spec: &str,
    base: &Path,
    points: Option<usize>,
    encoding: Option<&str>,
) -> Result<HypergraphInput, Error> {
    let path = base.join(spec);
    if spec == "-" {
        return from_bytes(Box::new(std::io::stdin()), points, encoding)
            .map_err(|complaint| complaint.in_file("stdin"));
    }
    if !spec.is_empty() && path.exists() || looks_like_a_path(spec) {
        let name = path.to_string_lossy();
        let mut input = from_bytes(source::open(&path)?, points, encoding)
            .map_err(|complaint| complaint.in_file(&name))?;
        // A pipe cannot be read again.
        if path.is_file() {
            input.argument = name.into();
        }
        return Ok(input);
    }
    let text = spec.replace("\r\n", "\n").replace('\r', "\n");
    let mut input = parse(&text, Medium::Inline, points)
        .map_err(|complaint| complaint.in_value("--hypergraph", &text))?;
    if encoding.is_some() {
        input.notes.push("Ignored --encoding, which is for files.".into());
    }
    if !text.contains('\n') {
        input.argument = text;
    }
    Ok(input)
}

/// One word that is no number, or a text that ends in an extension. A list has neither form.
fn looks_like_a_path(text: &str) -> bool {
    let text = narrow_around_names(text.trim());
    let is_word = |word: &str| word.contains(char::is_alphabetic);
    let has_extension = text
        .rsplit_once('.')
        .is_some_and(|(_, end)| is_word(end) && end.chars().all(|c| c.is_ascii_alphanumeric()));
    !text.contains([',', ';', '\n', '"', '{', '['])
        && (has_extension
            || text.contains('/')
            || is_word(&text) && !text.contains([' ', '\t', '(']))
}

fn from_bytes(
    bytes: Bytes,
    points: Option<usize>,
    encoding: Option<&str>,
) -> Parsed<HypergraphInput> {
    let text = Source::new(bytes, encoding)?.into_text()?;
    let mut input = parse(&text.content, Medium::File, points)?;
    input.notes.extend(text.note);
    Ok(input)
}

fn parse(text: &str, medium: Medium, points: Option<usize>) -> Parsed<HypergraphInput> {
    let mut notes = Vec::new();
    let edges = edges::parse(&narrow_around_names(text), medium, &mut notes)?;
    notes.extend(doubts::about(&edges)?);
    let hypergraph = points::number(&edges, points, &mut notes)?;
    notes.extend(doubts::repeats(&hypergraph));
    Ok(HypergraphInput { argument: spell(&hypergraph, hypergraph.edges()), hypergraph, notes })
}

/// Some edges in braces. All of them read back as the same hypergraph, given the same `--points`.
pub fn spell(hypergraph: &Hypergraph, edges: &[Vec<usize>]) -> String {
    let name = |&point: &usize| match &hypergraph.names()[point] {
        plain if plain.chars().all(|c| c.is_ascii_alphanumeric()) => plain.clone(),
        odd => format!("\"{odd}\""),
    };
    let edge =
        |edge: &Vec<usize>| format!("{{{}}}", Vec::from_iter(edge.iter().map(name)).join(" "));
    Vec::from_iter(edges.iter().map(edge)).join(", ")
}
