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
    let text = with_plain_links(&narrow_around_names(text.trim()));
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

/// Mathematica copies its signs by name, or as private characters.
const MATHEMATICA_LINKS: [(&str, char, &str); 4] = [
    ("\\[UndirectedEdge]", '\u{F3D4}', "<->"),
    ("\\[TwoWayRule]", '\u{F120}', "<->"),
    ("\\[DirectedEdge]", '\u{F3D5}', "->"),
    ("\\[Rule]", '\u{F522}', "->"),
];

/// The text with arrows for Mathematica's edges. A name in double quotes keeps its spelling.
pub fn with_plain_links(text: &str) -> String {
    let has_link =
        |&(name, sign, _): &(&str, char, &str)| text.contains(name) || text.contains(sign);
    if !MATHEMATICA_LINKS.iter().any(has_link) {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    // Line by line, since a comment may have a stray quote.
    for line in text.split_inclusive('\n') {
        for (index, piece) in line.split_inclusive('"').enumerate() {
            let mut piece = piece.to_owned();
            if index % 2 == 0 {
                for (name, sign, arrow) in MATHEMATICA_LINKS {
                    piece = piece.replace(name, arrow).replace(sign, arrow);
                }
            }
            plain += &piece;
        }
    }
    plain
}
