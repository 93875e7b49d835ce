//! Users' graphs and groups, as they really have them.
//!
//! A misread graph does not fail: it has another group. So a reader either notes what it merged,
//! ignored or assumed, or refuses and says what would settle the matter.
//!
//! Bytes become text in [`source`] and [`encoding`], [`detect`] finds the format, that format's
//! reader fills a [`draft::Draft`], and the draft becomes an [`Input`].

mod detect;
mod dimacs;
mod dot;
mod draft;
mod encoding;
mod gml;
mod graph6;
mod graphml;
mod group;
mod problem;
mod records;
mod source;
mod spec;
mod stream;
mod table;
#[cfg(test)]
mod tests;
mod wording;
mod write;

use std::path::Path;

use graph_shuffle::{Error, Graph};

pub use group::{graph_of_group, parse_group};
pub use spec::read;
pub use write::{inline_list, one_line, write_graph};

use draft::Draft;
use problem::Parsed;
use source::Source;

/// A file format for graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Graph6,
    Sparse6,
    Digraph6,
    Edgelist,
    Csv,
    Matrix,
    Adjlist,
    Dimacs,
    Dot,
    Graphml,
    Gml,
}

/// The flags that bear on reading.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// Overrules the file's name and content.
    pub format: Option<Format>,
    /// Pairs are arcs, where the file does not say.
    pub directed: bool,
    /// Parallel edges and arcs are merged.
    pub simple: bool,
    /// The label of the file's encoding, such as `shift_jis`.
    pub encoding: Option<String>,
}

/// A graph, and how it was read.
#[derive(Clone, Debug)]
pub struct Input {
    /// As typed, with `:LINE` or `#ID` for one of several graphs in a file.
    pub name: String,
    pub graph: Graph,
    pub format: &'static str,
    /// Whether anything was read as an arc, and not as an edge.
    pub directed: bool,
    /// A sentence for each thing that was merged, ignored or assumed.
    pub notes: Vec<String>,
}

/// The graphs of one source, in order. Those after a bad one still follow.
pub type Inputs = Box<dyn Iterator<Item = Result<Input, Error>> + Send>;

/// The graphs in a file, whatever it is called.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Inputs, Error> {
    read_source(&path.display().to_string(), source::open(path)?, options)
}

/// The text of any file, decoded as for graphs. Every line ends in a bare line feed.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let text = Source::new(source::open(path)?, None).and_then(Source::into_text);
    text.map(|text| text.content).map_err(|problem| problem.in_file(&path.display().to_string()))
}

fn read_source(name: &str, bytes: source::Bytes, options: &ReadOptions) -> Result<Inputs, Error> {
    let read = || -> Parsed<Inputs> {
        let mut source = Source::new(bytes, options.encoding.as_deref())?;
        if detect::is_stream(name, &mut source, options.format)? {
            return stream::graphs(name, source, options);
        }
        let text = source.into_text()?;
        let mut drafts = parse(name, &text.content, options.format)?;
        for draft in &mut drafts {
            draft.notes.extend(text.note.clone());
        }
        let (names, options) = (graph_names(name, &drafts), options.clone());
        Ok(Box::new(drafts.into_iter().zip(names).map(move |(draft, name)| {
            draft.finish(&name, &options).map_err(|problem| problem.in_file(&name))
        })))
    };
    read().map_err(|problem| problem.in_file(name))
}

fn parse(name: &str, text: &str, given: Option<Format>) -> Parsed<Vec<Draft>> {
    match detect::format(name, text, given)? {
        Some(Format::Dot) => dot::parse(text),
        Some(Format::Graphml) => graphml::parse(text),
        Some(Format::Gml) => gml::parse(text),
        Some(Format::Dimacs) => Ok(vec![dimacs::parse(text)?]),
        format => Ok(vec![table::parse(text, format)?]),
    }
}

/// Several graphs go by their own titles if those tell them apart, and otherwise by number.
fn graph_names(file: &str, drafts: &[Draft]) -> Vec<String> {
    if drafts.len() == 1 {
        return vec![file.into()];
    }
    let titles: Option<Vec<&str>> = drafts.iter().map(|draft| draft.title.as_deref()).collect();
    match titles.filter(|titles| records::are_distinct(titles)) {
        Some(titles) => titles.iter().map(|title| format!("{file}#{title}")).collect(),
        None => (1..=drafts.len()).map(|number| format!("{file}#{number}")).collect(),
    }
}
