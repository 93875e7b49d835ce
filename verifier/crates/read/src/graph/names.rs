//! The names of graphs and of their vertices.

use graph_shuffle::Graph;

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
    let is_number = |part: &str| {
        !part.trim().is_empty() && part.trim().bytes().all(|byte| byte.is_ascii_digit())
    };
    ["->", "<-", "--"].iter().any(|link| text.contains(link))
        || (text.contains(',') && !text.contains(':'))
        || text.split(['-', ';', '\n']).all(is_number)
        || (text.contains(['(', '[', '{']) && text.ends_with([')', ']', '}', ';']))
}

/// Inline graphs have no dashes in their names, so there a full-width one joins two vertices.
pub fn with_plain_dashes(text: &str) -> String {
    let mut plain = String::new();
    for c in text.chars() {
        let is_typed = c == 'ー' && plain.ends_with(|before: char| before.is_ascii());
        plain.push(if is_typed || "－–‐".contains(c) { '-' } else { c });
    }
    plain
}

/// Distinct names in numeric order if all are integers, and otherwise as they are.
pub fn vertex_order<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut names = Vec::from_iter(names);
    if names.iter().all(|name| name.parse::<i128>().is_ok()) {
        names.sort_by_cached_key(|name| name.parse::<i128>().ok());
    }
    names
}
