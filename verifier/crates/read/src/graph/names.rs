//! The names of graphs and of their vertices.

use graph_shuffle::Graph;
use graph_shuffle::machine::is_list_of_arcs;

use crate::width::{narrow, narrow_around_names};

/// Whether `text` names a graph or a family, whatever its parameters.
pub fn is_in_catalogue(text: &str) -> bool {
    let name = |form: &str| form.split(':').next().unwrap_or(form).trim().to_ascii_lowercase();
    let wanted = name(&narrow(text));
    Graph::catalogue().any(|(form, _)| name(form) == wanted)
}

/// Whether `text` is meant as a list of arcs or as a list in brackets, and not as a name or a path.
pub fn is_inline_graph(text: &str) -> bool {
    let text = narrow_around_names(text.trim());
    is_list_of_arcs(&text)
        || (text.contains(['(', '[', '{']) && text.ends_with([')', ']', '}', ';']))
}

/// Inline graphs have no dashes in their names, so there a full-width one joins two vertices.
pub(crate) fn with_plain_dashes(text: &str) -> String {
    let mut plain = String::new();
    for c in text.chars() {
        let is_typed = c == 'ー' && plain.ends_with(|before: char| before.is_ascii());
        plain.push(if is_typed || "－–‐".contains(c) { '-' } else { c });
    }
    plain
}
