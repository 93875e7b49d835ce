//! Files in the notation of inline graphs: `1 -> 2`, `2 -- 3`.

use super::rows::{Lines, is_gap};
use crate::read::complaint::{Complaint, Parsed};
use crate::read::graph::draft::Draft;
use crate::read::graph::names::is_inline_graph;

/// Whether every line of several words has an arrow.
pub fn recognises(lines: &Lines) -> bool {
    let has_arrow = |line: &str| {
        !line.contains('"') && ["->", "<-", "--"].iter().any(|arrow| line.contains(arrow))
    };
    lines.iter().any(|(_, line)| has_arrow(line))
        && lines.iter().all(|(_, line)| has_arrow(line) || !line.contains(is_gap))
}

pub fn parse(lines: &Lines) -> Parsed<Draft> {
    let mut draft = Draft::new("arrow list");
    for (number, line) in lines.iter() {
        let added = match is_inline_graph(line) {
            true => line.parse().map_err(Complaint::from).and_then(|graph| draft.add(&graph)),
            false => draft.vertex(line).map(drop),
        };
        added.map_err(|complaint| complaint.at(number))?;
    }
    Ok(draft)
}
