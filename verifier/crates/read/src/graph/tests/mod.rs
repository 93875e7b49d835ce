//! Tests of the readers, and what they share.

mod brackets;
mod documents;
mod fuzz;
mod intruders;
mod nauty;
mod printouts;
mod refusals;
mod round_trip;
mod sources;
mod tables;

use std::io::Cursor;
use std::path::Path;

use graph_shuffle::{Error, Graph};

use super::file::read_source;
use super::*;

const PLAIN: ReadOptions =
    ReadOptions { format: None, directed: false, simple: false, encoding: None };
const DIRECTED: ReadOptions =
    ReadOptions { format: None, directed: true, simple: false, encoding: None };
const SIMPLE: ReadOptions =
    ReadOptions { format: None, directed: false, simple: true, encoding: None };

fn as_format(format: Format) -> ReadOptions {
    ReadOptions { format: Some(format), ..PLAIN }
}

/// What a file of this name and content gives, with a failure to open it as the only item.
fn all(name: &str, bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Vec<Result<Input, Error>> {
    match read_source(name, Box::new(Cursor::new(bytes.as_ref().to_vec())), options) {
        Ok(inputs) => inputs.collect(),
        Err(error) => vec![Err(error)],
    }
}

#[track_caller]
fn one(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Input {
    let mut inputs = all("f", &bytes, options);
    let text = String::from_utf8_lossy(bytes.as_ref());
    assert_eq!(inputs.len(), 1, "{text}");
    inputs.remove(0).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// Asserts that the file gives the graph of an inline list, with the same names in the same order.
#[track_caller]
fn reads(bytes: impl AsRef<[u8]>, expected: &str) -> Input {
    let input = one(&bytes, &PLAIN);
    assert_eq!(input.graph, graph(expected), "{}", String::from_utf8_lossy(bytes.as_ref()));
    input
}

/// Asserts that the file is refused, in a message that has these words.
#[track_caller]
fn refuses(bytes: impl AsRef<[u8]>, words: &str) {
    match &all("f", &bytes, &PLAIN)[..] {
        [Err(error)] => assert!(error.to_string().contains(words), "no `{words}` in: {error}"),
        other => panic!("expected `{words}`, and got {other:?}"),
    }
}

#[track_caller]
fn graph(inline: &str) -> Graph {
    inline.parse().unwrap()
}

impl Input {
    #[track_caller]
    fn noting(self, words: &str) -> Self {
        assert!(self.notes.iter().any(|note| note.contains(words)), "{words}: {:?}", self.notes);
        self
    }
}
