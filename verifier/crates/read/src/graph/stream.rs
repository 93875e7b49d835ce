//! Files and pipes with a graph on each line, read as the lines arrive.

use std::iter::{from_fn, once};

use super::graph6;
use super::input::{Input, Inputs};
use super::options::{Format, ReadOptions};
use crate::complaint::{AtLine, Complaint, Parsed, refuse};
use crate::source::{Line, Source};

pub const EMPTY: &str = "the input is empty: it holds no graph. Check what wrote it.";

/// A line without surrounding space, unless it is blank or a comment.
pub fn content(line: &[u8]) -> Option<&[u8]> {
    // Files that were joined keep their byte-order marks.
    let line = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line).trim_ascii();
    let bare = graph6::HEADERS.iter().any(|header| header.as_bytes() == line);
    (!line.is_empty() && !line.starts_with(b"#") && !bare).then_some(line)
}

pub fn graphs(file: &str, source: Source, options: &ReadOptions) -> Parsed<Inputs> {
    let mut lines = lines(source).peekable();
    let Some(first) = lines.next() else { refuse!("{EMPTY}") };
    let several = lines.peek().is_some();
    let (file, options) = (file.to_owned(), options.clone());
    Ok(Box::new(once(first).chain(lines).map(move |line| {
        let input = line.and_then(|line| {
            let name = if several { format!("{file}:{}", line.number) } else { file.clone() };
            graph(&name, &line, &options).at(line.number)
        });
        input.map_err(|complaint| complaint.in_file(&file))
    })))
}

fn graph(name: &str, line: &Line, options: &ReadOptions) -> Parsed<Input> {
    if line.continues {
        refuse!("the line is too long for any graph within the limits. Choose a smaller graph.");
    }
    let is_digraph6 = options.format == Some(Format::Digraph6);
    graph6::decode_as(content(&line.bytes).unwrap_or_default(), is_digraph6)?.finish(name, options)
}

/// The first piece of each line with content. A failure to read ends them.
fn lines(source: Source) -> impl Iterator<Item = Parsed<Line>> {
    let mut source = Some(source);
    let mut last_number = 0;
    from_fn(move || {
        loop {
            match source.as_mut()?.next_line().transpose()? {
                Ok(line) => {
                    let is_new = std::mem::replace(&mut last_number, line.number) != line.number;
                    if is_new && content(&line.bytes).is_some() {
                        return Some(Ok(line));
                    }
                }
                Err(error) => {
                    source = None;
                    return Some(Err(Complaint::from(error)));
                }
            }
        }
    })
}
