//! The top of a list, where a title, a header or the size of the graph could pass for a part of it.

use hashbrown::HashSet;

use super::header::{SHORT_ENDS, plain};
use super::lines::is_gap;
use super::rows::{NamedLine, skipped};
use crate::complaint::{Parsed, refuse};
use crate::graph::numbers::{is_number, whole};
use crate::wording::quoted;

/// Words that show a title, even in a line as long as an edge.
const TITLES: [&str; 8] =
    ["graph", "network", "edge", "list", "data", "matrix", "グラフ", "リスト"];

/// The note on a line above the `body`, which is skipped unless it could be a row of `width` cells.
pub fn title(line: usize, text: &str, width: usize, body: &[NamedLine]) -> Parsed<String> {
    let words =
        Vec::from_iter(text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()));
    let names = names(body);
    let is_vertex = |word: &&str| names.contains(word);
    let is_titled = words.iter().any(|word| {
        !is_vertex(word) && TITLES.iter().any(|title| word.to_lowercase().contains(title))
    });
    let cells = text.split(is_gap).filter(|cell| !cell.is_empty()).count();
    let is_unlike =
        (cells != width && words.len() != width) || names.iter().all(|name| is_number(name));
    let other_words = words.iter().filter(|word| !is_vertex(word) && !is_number(word)).count();
    if is_titled || (is_unlike && 2 * other_words > words.len()) {
        return Ok(skipped(line, text, "a title"));
    }
    refuse!(at line, "{} could be a title or a part of the graph. Put `#` before a title, and write any other line like those below.", quoted(text))
}

fn names<'a>(lines: &[NamedLine<'a>]) -> HashSet<&'a str> {
    lines.iter().flat_map(|line| line.names.iter().copied()).collect()
}

/// Refuses a first line that could count the vertices or the edges, where that would matter.
pub fn check_size(lines: &[NamedLine]) -> Parsed<()> {
    let counts = lines.iter().take(2).take_while(|line| line.names.len() == 1).count().max(1);
    let Some((top, rest)) = lines.split_at_checked(counts) else { return Ok(()) };
    let numbers = top.iter().flat_map(|line| {
        line.names.iter().map(|name| name.parse().ok().filter(|_| !line.quotes(name)))
    });
    let (Some(numbers), others) = (numbers.collect::<Option<Vec<usize>>>(), names(rest)) else {
        return Ok(());
    };
    let holds = |n: usize| {
        others.len() <= n && others.iter().all(|name| whole(name).is_none_or(|id| id <= n as i64))
    };
    let is_vertex = others.contains(top[0].names[0]);
    let could_count = match numbers[..] {
        _ if rest.first().is_none_or(|next| next.names.len() == 1 && counts == 2) => false,
        [n] => {
            (holds(n) && !(is_vertex && others.len() == n))
                || (n > 2 && n == rest.len() && !is_vertex)
        }
        [n, edges] => rest.len() > 1 && edges == rest.len() && holds(n),
        _ => false,
    };
    if could_count {
        refuse!(
            at top[0].line,
            "{} could be a part of the graph, or the numbers of vertices and edges. If it is a part, \
             put it in double quotes. If not, put `#` before it, and list isolated vertices alone on \
             a line.",
            quoted(&Vec::from_iter(top.iter().flat_map(|line| line.names.clone())).join(" "))
        );
    }
    Ok(())
}

/// Refuses a first edge that could be a header. Where signs divide the cells, most tables have one.
pub(crate) fn check_header(lines: &[NamedLine], has_signs: bool) -> Parsed<()> {
    let [first, rest @ ..] = lines else { return Ok(()) };
    let (&[a, b], others) = (&first.names[..], names(rest)) else { return Ok(()) };
    let repeats =
        |line: &NamedLine| lines.iter().filter(|other| other.names == line.names).count() > 1;
    let are_numbers = is_number(a) && is_number(b);
    let is_apart = !(rest.is_empty() || others.contains(a) || others.contains(b) || are_numbers);
    let is_known = SHORT_ENDS
        .iter()
        .chain(&[("x", "y"), ("id", "label")])
        .any(|&(x, y)| (x, y) == (&plain(a), &plain(b)) && x != "v1");
    let is_unlike = !others.iter().any(|name| style(name) == style(a) || style(name) == style(b));
    // In a matching every edge is apart from the others.
    let is_matching = others.len() == rest.iter().map(|line| line.names.len()).sum::<usize>();
    let is_word = |name: &str| name.chars().count() > 1 && !name.contains(char::is_numeric);
    let could_head = is_apart
        && (is_known || is_unlike || (has_signs && is_word(a) && is_word(b) && !is_matching));
    // pandas heads unnamed columns with their numbers, which shows if it doubles an edge.
    let distinct = rest.iter().map(|line| &line.names).collect::<HashSet<_>>().len();
    if could_head
        || (has_signs
            && (a, b) == ("0", "1")
            && rest.len() > 1
            && distinct == rest.len()
            && repeats(first))
    {
        refuse!(
            at first.line,
            "{} could be a header or an edge. Put `#` before a header, or the header `source` and \
             `target` above an edge.",
            quoted(&format!("{a} {b}"))
        );
    }
    Ok(())
}

/// What the names of one graph tend to share: the kind of their first character, and their make.
fn style(name: &str) -> [bool; 4] {
    [
        name.starts_with(char::is_uppercase),
        name.starts_with(char::is_lowercase),
        name.contains(char::is_numeric),
        name.chars().count() > 1,
    ]
}
