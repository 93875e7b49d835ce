//! The value of `--graph`: a name, an inline graph, a path, or `-`.

use std::iter::once;
use std::path::Path;

use graph_shuffle::{Error, Graph};

use super::draft::Draft;
use super::file::{read_file, read_source};
use super::input::Inputs;
use super::names::{is_in_catalogue, is_inline_graph, with_plain_dashes, with_plain_links};
use super::options::{Format, ReadOptions};
use super::{brackets, detect, graph6};
use crate::complaint::{Complaint, Parsed};
use crate::width::{narrow, narrow_around_names};
use crate::wording::quoted;
use base::error::with_list_hint;

/// The graphs that `spec` stands for. A file of the graph6 family is read as they are asked for.
pub fn read(spec: &str, options: &ReadOptions) -> Result<Inputs, Error> {
    if spec == "-" || spec == "－" {
        return read_source("stdin", Box::new(std::io::stdin()), options);
    }
    let (path, text) = (Path::new(spec), spec.trim());
    let is_file = path.exists() && !path.is_dir();
    let (name, list) = (narrow(text), with_plain_links(&narrow_around_names(text)));
    let mut heeds_format = false;
    let draft = if is_in_catalogue(text) && !(is_file && name.parse::<Graph>().is_err()) {
        let mut draft = from_library("name", &name);
        if let (Ok(draft), true) = (&mut draft, is_file) {
            let note = format!("Took `{text}` as a graph's name. For the file, write ./{text}.");
            draft.note(note);
        }
        draft
    } else if is_file || looks_like_a_path(text) {
        return read_file(path, options);
    } else {
        heeds_format = options.format == Some(Format::Digraph6);
        match graph6::decode_as(name.as_bytes(), heeds_format) {
            // graph6 has brackets among its characters, but no digit, comma or dash.
            Ok(draft) => Ok(draft),
            Err(_) if brackets::recognises(&list) && !graph6::is_unlike_a_name(text.as_bytes()) => {
                heeds_format = true;
                brackets::parse(&list, options.format)
            }
            Err(_) if is_inline_graph(text) && !graph6::is_unlike_a_name(text.as_bytes()) => {
                from_library("inline", &with_plain_dashes(&list))
            }
            Err(complaint) if graph6::is_unlike_a_name(text.as_bytes()) => {
                return Err(complaint.in_file(&quoted(text)));
            }
            Err(_) if path.is_dir() => return read_file(path, options),
            Err(_) => from_library("name", text).map_err(|complaint| {
                Complaint::new(format!("{} There is no such file either.", complaint.message))
            }),
        }
    };
    let input = draft.and_then(|mut draft| {
        if (options.format.is_some() && !heeds_format) || options.encoding.is_some() {
            draft.note("Ignored --format and --encoding, which are for files.");
        }
        draft.finish(text, options)
    });
    Ok(Box::new(once(Ok(input.map_err(|complaint| Error::new(complaint.message))?))))
}

fn from_library(format: &'static str, text: &str) -> Parsed<Draft> {
    let mut draft = Draft::new(format);
    draft.keeps_order = true;
    draft.add(&text.parse().map_err(with_list_hint)?)?;
    Ok(draft)
}

/// Inline lists may have dots in their names, and file names may have dashes and commas.
fn looks_like_a_path(text: &str) -> bool {
    let extension = detect::extension(text);
    let of_graphs = detect::by_extension(text).is_some() || extension.as_deref() == Some("txt");
    let plain = extension.is_some() && !is_inline_graph(text);
    let is_bracketed = brackets::recognises(text) && text.ends_with([')', ']', '}']);
    !with_plain_links(text).contains(['>', '→'])
        && !is_bracketed
        && (text.contains('/') || of_graphs || plain)
}
