//! From the bytes of a file or a pipe to its graphs.

use std::path::Path;

use graph_shuffle::Error;

use super::draft::Draft;
use super::input::Inputs;
use super::names::with_plain_links;
use super::options::{Format, ReadOptions};
use super::{
    brackets, detect, dimacs, dot, foreign, gml, graphml, lgl, records, showg, stream, table,
};
use crate::complaint::Parsed;
use crate::source::{self, Source};
use crate::width::{narrow_around_names, narrow_except};

/// The graphs in a file, whatever it is called.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Inputs, Error> {
    read_source(&path.display().to_string(), source::open(path)?, options)
}

pub(crate) fn read_source(
    name: &str,
    bytes: source::Bytes,
    options: &ReadOptions,
) -> Result<Inputs, Error> {
    let read = || -> Parsed<Inputs> {
        let mut source = Source::new(bytes, options.encoding.as_deref())?;
        if detect::is_stream(name, &mut source, options.format)? {
            let format = options.format.or(detect::by_extension(name));
            return stream::graphs(name, source, &ReadOptions { format, ..options.clone() });
        }
        let text = source.into_text()?;
        let mut drafts = parse(name, &text.content, options)?;
        for draft in &mut drafts {
            draft.notes.extend(text.note.clone());
        }
        let names = graph_names(name, &drafts);
        let options = options.clone();
        Ok(Box::new(drafts.into_iter().zip(names).map(move |(draft, name)| {
            draft.finish(&name, &options).map_err(|complaint| complaint.in_file(&name))
        })))
    };
    read().map_err(|complaint| complaint.in_file(name))
}

fn parse(name: &str, written: &str, options: &ReadOptions) -> Parsed<Vec<Draft>> {
    let text = &narrow_around_names(written);
    match detect::format(name, text, options.format)? {
        // XML has names outside quotes, and nobody types it.
        Some(Format::Graphml) => graphml::parse(written),
        // To Graphviz `組：甲` is a name. As a vertex with a port, it would be one with `組：乙`.
        Some(Format::Dot) => dot::parse(&narrow_except(written, &['：'])),
        Some(Format::Gml) => gml::parse(text),
        Some(Format::Dimacs) => Ok(vec![dimacs::parse(text)?]),
        format => unmarked(&with_plain_links(text), format, options.directed),
    }
}

/// The graphs of a text that has no keyword to name its format.
fn unmarked(text: &str, format: Option<Format>, directed: bool) -> Parsed<Vec<Draft>> {
    if let Some(drafts) = showg::parse(text, directed)? {
        return Ok(drafts);
    }
    foreign::check(text)?;
    lgl::check(text)?;
    if !brackets::recognises(text) {
        return table::parse(text, format);
    }
    // A table may start with a bracket too, if its vertices have names like `(12)` or `f(x)`.
    let in_brackets = brackets::parse(text, format).map(|draft| vec![draft]);
    in_brackets.or_else(|complaint| table::parse(text, format).or(Err(complaint)))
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
