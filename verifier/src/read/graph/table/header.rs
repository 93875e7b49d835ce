//! What stands above the edges of a list.

use super::rows::{Row, is_number};

/// How many rows may stand above a header.
const MAX_TITLES: usize = 8;

/// Names of the two ends of an edge, in lower case and without spaces or signs.
const ENDS: [(&str, &str); 9] = [
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("from", "to"),
    ("tail", "head"),
    ("origin", "destination"),
    ("始点", "終点"),
];

/// Words that name a column when numbered, as in `node1,node2`.
const NUMBERED: [&str; 5] = ["node", "vertex", "id", "name", "endpoint"];

pub struct Header {
    /// Its index among the rows. Those before it are titles.
    pub row: usize,
    /// The columns of an edge's source and target.
    pub ends: [usize; 2],
}

/// A header that says which columns are the ends.
pub fn named(rows: &[Row]) -> Option<Header> {
    let header = rows
        .iter()
        .take(MAX_TITLES + 1)
        .enumerate()
        .find_map(|(row, candidate)| Some(Header { row, ends: end_columns(candidate)? }))?;
    stands_apart(rows, &header).then_some(header)
}

/// A header in other words, which shows by standing over numbers.
pub fn over_numbers(rows: &[Row]) -> Option<Header> {
    let is_numeric = |row: &Row| row.filled().take(2).all(is_number);
    let first_edge = rows.iter().take(MAX_TITLES + 2).position(is_numeric);
    let over_ids = first_edge.filter(|&first| rows[first..].iter().all(is_numeric));
    let over_weights = || {
        let first = rows.iter().take(MAX_TITLES + 2).position(|row| is_number(row.cell(2)))?;
        let named = !rows[first.checked_sub(1)?].cell(2).is_empty();
        (named && rows[first..].iter().all(|row| is_number(row.cell(2)))).then_some(first)
    };
    let row = over_ids.or_else(over_weights)?.checked_sub(1)?;
    let header = Header { row, ends: [0, 1] };
    let all_apart = (0..=row).all(|row| stands_apart(rows, &Header { row, ..header }));
    (rows[row].filled().count() > 1 && all_apart).then_some(header)
}

/// Whether no other row has the header's words as vertices. Joined files repeat it whole.
fn stands_apart(rows: &[Row], header: &Header) -> bool {
    let own = &rows[header.row];
    let words = header.ends.map(|column| own.cell(column));
    let mut others = rows[header.row..].iter().filter(|row| row.cells != own.cells);
    let shares = |row: &Row| {
        let mut names = header.ends.iter().map(|&column| row.cell(column));
        names.any(|name| !name.is_empty() && words.contains(&name))
    };
    !others.any(shares)
}

fn end_columns(row: &Row) -> Option<[usize; 2]> {
    let plain = |cell: &String| cell.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let words: Vec<String> = row.cells.iter().map(plain).collect();
    let column = |wanted: &str| {
        words.iter().position(|word| {
            let rest = word.strip_prefix(wanted).or_else(|| word.strip_suffix(wanted));
            rest.is_some_and(|rest| rest.is_empty() || rest == "nodeid" || NUMBERED.contains(&rest))
        })
    };
    let exact = |wanted: String| words.iter().position(|word| *word == wanted);
    let by_role = ENDS.iter().find_map(|(source, target)| Some([column(source)?, column(target)?]));
    by_role.or_else(|| {
        let marks = NUMBERED.iter().flat_map(|word| [(word, '1', '2'), (word, 'a', 'b')]);
        marks
            .filter_map(|(word, a, b)| {
                Some([exact(format!("{word}{a}"))?, exact(format!("{word}{b}"))?])
            })
            .next()
    })
}
