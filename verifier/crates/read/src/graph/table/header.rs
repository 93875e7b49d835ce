//! The header of a list of edges: which row it is, and which columns are the ends.

use std::borrow::Borrow;

use hashbrown::HashSet;

use super::rows::Row;
use crate::graph::numbers::{entry, is_count, is_number, whole};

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

/// These could be vertices, so they name the ends only in a row that is known to be a header.
pub(crate) const SHORT_ENDS: [(&str, &str); 5] =
    [("u", "v"), ("i", "j"), ("v1", "v2"), ("start", "end"), ("parent", "child")];

/// Words that name a column when numbered, as in `node1,node2`.
const NUMBERED: [&str; 5] = ["node", "vertex", "id", "name", "endpoint"];

const WEIGHTS: [&str; 8] =
    ["weight", "cost", "length", "distance", "value", "count", "capacity", "重み"];

pub struct Header {
    /// Its index among the rows. Those before it are titles.
    pub row: usize,
    /// The name of each column below, which is empty for an index that has none.
    pub columns: Vec<String>,
    /// The columns of an edge's source and target.
    pub ends: [usize; 2],
    /// Whether its words say so. Otherwise the ends are the first columns after any index.
    pub names_ends: bool,
    has_index: bool,
}

impl Header {
    pub fn is_weight(&self, column: usize) -> bool {
        self.columns.get(column).is_some_and(|name| is_weight(name))
    }

    /// With an index, a list looks like a labelled matrix, but it is rarely square.
    pub fn rules_out_a_matrix(&self, rows: &[Row]) -> bool {
        let (body, width) = (&rows[self.row + 1..], self.columns.len().saturating_sub(1));
        let entries = || body.iter().flat_map(|row| row.filled().skip(1));
        let has_bits = entries().all(|cell| matches!(entry(cell), Some(0.0 | 1.0)));
        let is_long = body.len() > width
            && (width == 2 || !has_bits)
            && body.iter().all(|row| is_number(row.cell(0)));
        let is_named = self.names_ends && body.len() != width && (width == 2 || !has_bits);
        named_ends(&self.columns).is_some()
            || (self.names_ends && is_id(&self.columns[0]))
            || (self.is_weight(width) && (self.names_ends || self.has_index))
            || (self.has_index && (is_long || is_named))
    }
}

/// Whether a column of this name holds weights. `w` is not among them, as it could be a vertex.
fn is_weight(name: &str) -> bool {
    WEIGHTS.contains(&plain(name).as_str())
}

pub(crate) fn is_id(name: &str) -> bool {
    ["id", "index", "no", "edge", "edgeid", "番号"].contains(&plain(name).as_str())
}

pub fn find(rows: &[Row]) -> Option<Header> {
    let top = || 0..rows.len().min(MAX_TITLES + 1);
    let names_ends = |&row: &usize| {
        let header = aligned(rows, row);
        named_ends(&header.columns).is_some() && stands_apart(rows, &header)
    };
    let first_wide = top().find(|&row| rows[row].filled().count() > 1);
    let shows_itself = |&row: &usize| {
        let header = aligned(rows, row);
        let is_named =
            is_numbered_pair(&rows[row]) || (rows[row].width() > 2 && is_id(rows[row].cell(0)));
        header.has_index || (is_named && stands_apart(rows, &header))
    };
    let row = top()
        .find(names_ends)
        .or(first_wide.filter(shows_itself))
        .or_else(|| over_numbers(rows))?;
    Some(aligned(rows, row))
}

/// The header that this row would be.
fn aligned(rows: &[Row], row: usize) -> Header {
    let mut columns = rows[row].cells[..rows[row].width()].to_vec();
    if omits_index(&rows[row], &rows[row + 1..]) {
        columns.insert(0, String::new());
    }
    // pandas calls an index `Unnamed: 0` once it has been saved and read again.
    let is_index = |name: &&String| name.is_empty() || name.starts_with("Unnamed: ");
    let first = columns.iter().take_while(is_index).count();
    let has_index = first > 0
        && columns.len() >= first + 2
        && rows[row + 1..].iter().all(|row| !row.cell(0).is_empty());
    let first = if has_index { first } else { 0 };
    let named = named_ends(&columns).or_else(|| short_ends(&columns));
    Header {
        row,
        ends: named.unwrap_or([first, first + 1]),
        names_ends: named.is_some(),
        has_index,
        columns,
    }
}

/// R's `write.table` and a printed data frame have no cell above the index. But a header may also
/// leave out the weights, and a path with weights counts up too.
fn omits_index(header: &Row, body: &[Row]) -> bool {
    let width = header.width();
    if width < 2 || body.is_empty() || body.iter().any(|row| row.width() != width + 1) {
        return false;
    }
    let index = || body.iter().map(|row| row.cell(0));
    let is_alike = |row: &Row| whole(row.cell(1)).is_some() == whole(row.cell(2)).is_some();
    let is_index = index().all(|cell| whole(cell).is_some())
        && index().collect::<HashSet<_>>().len() == body.len();
    let is_marked = body.iter().all(|row| row.raw.starts_with('"') || !is_number(row.cell(1)));
    let has_names = !header.filled().any(is_number) || header.cells == ["0", "1"];
    let is_known = named_ends(&header.cells).or(short_ends(&header.cells)).is_some()
        || (width > 2 && is_weight(header.cell(width - 1)))
        || header.cells == ["0", "1"];
    is_index
        && has_names
        && body.iter().all(is_alike)
        && (is_marked || (is_known && is_count(index()) && !is_weighted_path(body, 0)))
}

/// Whether the two columns from `first` on make a path from row to row, and the two after it do not.
pub(crate) fn is_weighted_path<R: Borrow<Row>>(rows: &[R], first: usize) -> bool {
    let goes_on = |column: usize| {
        rows.windows(2)
            .all(|pair| pair[0].borrow().cell(column + 1) == pair[1].borrow().cell(column))
    };
    goes_on(first) && !goes_on(first + 1)
}

/// R's `V1,V2` or `X1,X2`, and `City1,City2`.
fn is_numbered_pair(row: &Row) -> bool {
    let stem =
        row.cell(0).strip_suffix('1').filter(|&stem| row.cell(1).strip_suffix('2') == Some(stem));
    stem.is_some_and(|stem| {
        ["V", "X"].contains(&stem) || stem.chars().filter(|c| c.is_alphabetic()).count() > 1
    })
}

/// A header in other words, which shows by standing over numbers.
fn over_numbers(rows: &[Row]) -> Option<usize> {
    let is_numeric = |row: &Row| row.filled().take(2).all(is_number);
    let first_edge = rows.iter().take(MAX_TITLES + 2).position(is_numeric);
    let over_ids = first_edge.filter(|&first| rows[first..].iter().all(is_numeric));
    let over_weights = || {
        let first = rows.iter().take(MAX_TITLES + 2).position(|row| is_number(row.cell(2)))?;
        let above = &rows[first.checked_sub(1)?];
        let named = !above.cell(2).is_empty() && !above.filled().any(is_number);
        (named && rows[first..].iter().all(|row| is_number(row.cell(2)))).then_some(first)
    };
    let row = over_ids.or_else(over_weights)?.checked_sub(1)?;
    let has_words = rows[row].filled().count() > 1 && !rows[row].filled().take(2).any(is_number);
    (has_words && stands_apart(rows, &aligned(rows, row))).then_some(row)
}

/// Whether no row below has the header's words as vertices, or `node3` after `node1,node2`. Joined
/// files repeat a header whole.
fn stands_apart(rows: &[Row], header: &Header) -> bool {
    let [a, b] = header.ends.map(|column| header.columns.get(column).map_or("", String::as_str));
    let but_last = |word: &'_ str| word.char_indices().last().map_or(0, |(at, _)| at);
    let stem = &a[..but_last(a)];
    let shares_stem = !stem.is_empty() && stem == &b[..but_last(b)];
    let is_sibling = |rest: &str| rest.chars().count() == 1 || is_number(rest);
    let is_vertex = |name: &str| {
        let is_numbered_alike = shares_stem && name.strip_prefix(stem).is_some_and(is_sibling);
        !name.is_empty() && (name == a || name == b || is_numbered_alike)
    };
    let heading = &rows[header.row];
    let mut others = rows[header.row..].iter().filter(|row| row.cells != heading.cells);
    !others.any(|row| header.ends.iter().any(|&column| is_vertex(row.cell(column))))
}

/// A cell in lower case, and without spaces or signs.
pub fn plain(cell: &str) -> String {
    cell.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// The columns of `source,target`, `node1,node2` and the like.
pub(crate) fn named_ends(cells: &[String]) -> Option<[usize; 2]> {
    let words: Vec<String> = cells.iter().map(|cell| plain(cell)).collect();
    let column = |wanted: &str| {
        words.iter().position(|word| {
            let rest = word.strip_prefix(wanted).or_else(|| word.strip_suffix(wanted));
            rest.is_some_and(|rest| rest.is_empty() || rest == "nodeid" || NUMBERED.contains(&rest))
        })
    };
    let by_role = ENDS.iter().find_map(|(source, target)| Some([column(source)?, column(target)?]));
    let mut marks = NUMBERED.iter().flat_map(|word| [(word, '1', '2'), (word, 'a', 'b')]);
    by_role.or_else(|| {
        marks.find_map(|(word, a, b)| both(&words, &format!("{word}{a}"), &format!("{word}{b}")))
    })
}

fn short_ends(cells: &[String]) -> Option<[usize; 2]> {
    let words: Vec<String> = cells.iter().map(|cell| plain(cell)).collect();
    // R numbers any columns, so beside `V3` the first two are nothing special.
    if words.iter().any(|word| word == "v3") {
        return None;
    }
    SHORT_ENDS.iter().find_map(|(a, b)| both(&words, a, b))
}

fn both(words: &[String], a: &str, b: &str) -> Option<[usize; 2]> {
    let column = |wanted| words.iter().position(|word| word == wanted);
    Some([column(a)?, column(b)?])
}
