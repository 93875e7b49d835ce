//! Files in the notation of inline graphs: `1 -> 2`, `2 -- 3`, `3-4`, and `4 -> 1, 2` for two arcs.

use graph_shuffle::Graph;
use hashbrown::HashMap;

use super::lines::{Lines, is_gap};
use super::rows::NamedLine;
use super::{first_row, strays};
use crate::complaint::{AtLine, Complaint, Parsed, refuse};
use crate::graph::draft::Draft;
use crate::graph::names::with_plain_dashes;

const ARROWS: [&str; 4] = ["<->", "->", "<-", "--"];

const MAX_SPELT: usize = 1 << 26;

fn has_arrow(text: &str) -> bool {
    !text.contains('"') && ARROWS.iter().any(|arrow| text.contains(arrow))
}

/// Whether every line of several words has an arrow, or a dash that can only be an edge.
pub(crate) fn recognises(lines: &Lines) -> bool {
    let lines = Vec::from_iter(lines.iter().map(|(_, line)| with_plain_dashes(line)));
    let has_dash = |line: &str| !line.contains('"') && line.trim_start_matches('-').contains('-');
    let has_link = |line: &String| has_arrow(line) || has_dash(line);
    if !lines.iter().any(has_link)
        || !lines.iter().all(|line| has_link(line) || !line.contains(is_gap))
    {
        return false;
    }
    lines.iter().any(|line| has_arrow(line)) || dashes_join(&lines)
}

/// Names may have dashes too, so `a-1,b-1` is a row of a table. But `1-2,2-3` alone is two edges.
fn dashes_join(lines: &[String]) -> bool {
    let rows = lines
        .iter()
        .map(|line| Vec::from_iter(line.split([',', ';']).filter(|item| !item.trim().is_empty())));
    let rows = Vec::from_iter(rows.filter(|items| items.len() > 1));
    let are_dashed = rows.iter().flatten().all(|item| item.contains('-'));
    let ends = || lines[0].split(|c| is_gap(c) || c == '-').filter(|end| !end.is_empty());
    let is_letter = |end: &str| end.len() == 1 && end.contains(char::is_alphabetic);
    let is_list = match &rows[..] {
        [] => true,
        [row] if lines.len() == 1 => {
            ends().all(|end| end.parse::<u32>().is_ok())
                || ends().all(is_letter)
                || (are_dashed && row.len() > 2)
        }
        _ => are_dashed && rows.iter().any(|row| row.len() != rows[0].len()),
    };
    is_list && lines.iter().all(|line| format!("{line},").parse::<Graph>().is_ok())
}

pub fn parse(lines: &Lines) -> Parsed<Draft> {
    let count = lines.iter().count();
    // `a -> b, c` would leave c isolated if it were typed inline, among other arrows.
    let is_inline = lines
        .iter()
        .any(|(_, line)| line.split([',', ';']).filter(|item| has_arrow(item)).count() > 1);
    // A name that comes again has no need to be listed as isolated.
    let mut uses: HashMap<&str, usize> = HashMap::new();
    let words = lines.iter().flat_map(|(_, line)| line.split(|c| is_gap(c) || "<->".contains(c)));
    words.for_each(|word| *uses.entry(word).or_default() += 1);
    let recur = |line: &str| {
        line.split(',').skip(1).all(|name| uses.get(name).is_some_and(|&count| count > 1))
    };
    let mut graphs = Vec::new();
    for (number, line) in lines.iter() {
        // Spelling out its neighbours repeats the start of a line for each of them.
        if line.find('-').unwrap_or(0).saturating_mul(line.matches(',').count()) > MAX_SPELT {
            refuse!(at number, "this line is too long. Write each arc on a line of its own.");
        }
        let line = with_plain_dashes(line);
        let list = match neighbours(&line) {
            None => line,
            Some(_) if count == 1 && !line.contains(' ') => line,
            Some(list) if count > 1 && !is_inline && (line.contains(' ') || recur(&line)) => list,
            Some(_) => refuse!(
                at number,
                "the names after the comma could be neighbours or isolated vertices. Write each \
                 arc, and each isolated vertex, on a line of its own."
            ),
        };
        // The comma makes a list of a lone name, which could otherwise be that of a graph.
        let graph = format!("{list},").parse::<Graph>();
        graphs.push((number, graph.map_err(|error| Complaint::from(error).at(number))?));
    }
    let named = graphs.iter().map(|(line, graph)| NamedLine {
        line: *line,
        names: graph.names().iter().map(String::as_str).collect(),
        raw: "",
        is_short: graph.arcs().is_empty(),
    });
    let named = Vec::from_iter(named);
    // Quotes are no remedy here, as inline graphs have none.
    let without_quotes = |complaint: Complaint| {
        let message = complaint.message.replace("put it in double quotes", "use DOT");
        Complaint { message, ..complaint }
    };
    strays::check(&named, false, false).map_err(without_quotes)?;
    if named[0].is_short {
        first_row::check_size(&named).map_err(without_quotes)?;
    }
    let mut draft = Draft::new("arrow list");
    for (number, graph) in &graphs {
        draft.add(graph).at(*number)?;
    }
    Ok(draft)
}

/// `a->b,a->c` for `a -> b, c`, and `a` for `a ->`.
fn neighbours(line: &str) -> Option<String> {
    let (arrow, (vertex, rest)) =
        ARROWS.iter().find_map(|arrow| Some((arrow, line.split_once(arrow)?)))?;
    let heads = Vec::from_iter(rest.split(',').map(str::trim).filter(|head| !head.is_empty()));
    let is_list =
        heads.len() != 1 && !vertex.contains([',', ';', '-']) && !rest.contains(['-', ';']);
    let links = heads.iter().flat_map(|head| [",", vertex, arrow, head]);
    is_list.then(|| String::from_iter([vertex].into_iter().chain(links)))
}
