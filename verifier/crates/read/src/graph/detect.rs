//! The format of a file, from its name and its content.

use std::path::Path;

use super::options::Format;
use super::{dimacs, dot, gml, graph6, stream};
use crate::complaint::{Parsed, refuse};
use crate::nested::without_prompt;
use crate::source::Source;

/// How many lines with content decide whether a file is of the graph6 family.
const SAMPLE: usize = 5;

/// How many lines are searched for them.
const LOOKAHEAD: usize = 1000;

pub(crate) fn extension(name: &str) -> Option<String> {
    Some(Path::new(name).extension()?.to_str()?.to_ascii_lowercase())
}

/// The format that a file's name promises. A `.csv` may hold a list or a matrix.
pub(crate) fn by_extension(name: &str) -> Option<Format> {
    Some(match extension(name)?.as_str() {
        "g6" | "graph6" => Format::Graph6,
        "s6" | "sparse6" => Format::Sparse6,
        "d6" | "digraph6" => Format::Digraph6,
        "edgelist" | "edges" | "el" | "ncol" => Format::Edgelist,
        "csv" | "tsv" => Format::Csv,
        "matrix" | "mat" => Format::Matrix,
        "adjlist" => Format::Adjlist,
        "dimacs" | "col" | "clq" => Format::Dimacs,
        "dot" | "gv" => Format::Dot,
        "graphml" | "xml" => Format::Graphml,
        "gml" => Format::Gml,
        _ => return None,
    })
}

/// Whether the source has a graph on each line. Only its first lines are read.
pub(crate) fn is_stream(name: &str, source: &mut Source, given: Option<Format>) -> Parsed<bool> {
    let of_family = |format| matches!(format, Format::Graph6 | Format::Sparse6 | Format::Digraph6);
    if let Some(format) = given.or(by_extension(name).filter(|&format| of_family(format))) {
        return Ok(of_family(format));
    }
    let (mut graphs, mut others) = (0, 0);
    for ahead in 0..LOOKAHEAD {
        let Some(line) = source.peek(ahead)?.filter(|line| !line.continues) else { break };
        let Some(content) = stream::content(&line.bytes) else { continue };
        match graph6::decode(content) {
            _ if content.starts_with(b">>") => return Ok(true),
            Ok(_) if graph6::is_unlike_a_name(content) => return Ok(true),
            Ok(_) => graphs += 1,
            Err(_) => others += 1,
        }
        if graphs + others == SAMPLE {
            break;
        }
    }
    // `Bo` and `Cy` are graph6, but also names.
    Ok(graphs > 0 && graphs >= others && by_extension(name).is_none())
}

/// The format of a whole text, or none for a table whose cells must tell its kind.
pub fn format(name: &str, text: &str, given: Option<Format>) -> Parsed<Option<Format>> {
    let start = text.trim_start();
    if start.is_empty() {
        refuse!("{}", stream::EMPTY);
    }
    if given.is_some() {
        return Ok(given);
    }
    let starts_with =
        |mark: &str| start.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
    if extension(name).as_deref() == Some("tgf") {
        refuse!("a TGF file has no reader. Export the graph as GraphML or as an edge list.");
    }
    if extension(name).as_deref() == Some("lgl") {
        refuse!("an LGL file has no reader. Export the graph as GraphML or as an edge list.");
    }
    // Sage's `DiGraph(…)` is no DOT, and Mathematica's `Graph[{…}]` no GML.
    let after_name = without_prompt(text).trim_start_matches(char::is_alphabetic);
    if after_name.starts_with('(')
        || after_name.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'))
    {
        return Ok(by_extension(name).filter(|format| {
            matches!(format, Format::Edgelist | Format::Adjlist | Format::Matrix)
        }));
    }
    Ok(if ["<?", "<!", "<graph"].into_iter().any(starts_with) || start.contains("graphml>") {
        Some(Format::Graphml)
    } else if dot::recognises(text) {
        Some(Format::Dot)
    } else if gml::recognises(text) {
        Some(Format::Gml)
    } else if dimacs::recognises(text) {
        Some(Format::Dimacs)
    } else {
        by_extension(name).filter(|&format| format != Format::Csv)
    })
}
