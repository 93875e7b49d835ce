//! Names that are no vertices: pieces of another notation, or words from another kind of line.
//!
//! A name in double quotes is always a vertex, so that is the remedy for each false alarm.

use hashbrown::{HashMap, HashSet};

use super::lines::{is_gap, is_missing_value};
use super::rows::NamedLine;
use crate::complaint::{AtLine, Parsed, refuse};
use crate::graph::draft::check_room;
use crate::graph::graph6;
use crate::graph::numbers::{is_number, whole};
use crate::wording::quoted;

/// Words that other formats and tables start their lines with.
const KEYWORDS: [&str; 22] = [
    "graph",
    "digraph",
    "directed",
    "undirected",
    "multigraph",
    "node",
    "nodes",
    "vertex",
    "vertices",
    "edge",
    "edges",
    "arcs",
    "id",
    "label",
    "name",
    "source",
    "target",
    "from",
    "weight",
    "total",
    "end",
    "eof",
];

/// How programs write a value that is missing.
const ABSENT: [&str; 5] = ["NA", "nan", "None", "null", "NULL"];

/// How Mathematica and HTML start a sign that they spell out.
const ESCAPES: [&str; 6] = ["\\[", "&gt", "&lt", "&rarr", "&larr", "&harr"];

/// What all the lines together say about their names.
struct Usage<'a> {
    /// On how many lines each name stands.
    lines_with: HashMap<&'a str, usize>,
    /// The signs in the names of the lines that are not short.
    signs: HashSet<char>,
    /// How many lines have numbers only, words only, and both.
    kinds: [usize; 3],
    has_edges: bool,
}

/// Refuses the first name that does not fit. Between tabs a name may have a comma, as `Lee, Ann`.
pub fn check(lines: &[NamedLine], has_tabs: bool, has_header: bool) -> Parsed<()> {
    let usage = Usage::of(lines)?;
    // The surest sign comes first, so that the line to blame is the one that is named.
    let doubts: [&dyn Fn(&str, &NamedLine) -> _; 3] = [
        &|name, _| notation(name),
        &|name, line| usage.split(name, line.is_short, has_tabs),
        &|name, line| {
            usage.outsider(name, line).filter(|_| !usage.is_leaf(name, line, lines, has_header))
        },
    ];
    for doubt in doubts {
        for line in lines {
            let mut doubted = line.names.iter().filter_map(|name| Some((name, doubt(name, line)?)));
            if let Some((name, doubt)) = doubted.find(|(name, _)| !line.quotes(name)) {
                refuse!(at line.line, "{} {doubt} If it is a vertex, put it in double quotes.", quoted(name));
            }
        }
    }
    usage.check_dashes(lines)
}

/// Whether it is a piece of `(1, 2)`, `1 -> 2`, `1: 2` or `n=5`.
fn notation(name: &str) -> Option<&'static str> {
    let is_sign = |c: char| c.is_ascii_punctuation() || "∅…⋮⋯│".contains(c);
    let is_piece = name.matches(['(', '[', '{']).count() != name.matches([')', ']', '}']).count()
        || name.matches('<').count() != name.matches('>').count()
        || (name.chars().all(is_sign) && name != "()")
        || ["->", "<-", "--", "\"", "\\\\", "{'"].iter().any(|sign| name.contains(sign))
        || name.contains(is_arrow_or_line)
        || ESCAPES.iter().any(|escape| name.contains(escape))
        || name.starts_with(['#', '*', '!', ':'])
        || name.find('=').is_some_and(|at| at > 0)
        || name.ends_with(':');
    if is_missing_value(name) {
        return Some("does not look like a vertex, but like a value that is missing. Fill it in.");
    }
    is_piece.then_some(
        "does not look like a vertex, but like a piece of a list in brackets, of arrows or of a \
         program. Write all lines alike, each edge as two names with a space between them.",
    )
}

/// Unicode's blocks of arrows, and its lines for drawing boxes.
fn is_arrow_or_line(c: char) -> bool {
    matches!(c, '←'..='⇿' | '─'..='╿' | '➔'..='➾' | '⟰'..='⟿' | '⤀'..='⥿' | '⬀'..='⬑')
}

fn kind(line: &NamedLine) -> usize {
    match line.names.iter().filter(|name| is_id(name)).count() {
        count if count == line.names.len() => 0,
        0 => 1,
        _ => 2,
    }
}

fn is_id(name: &str) -> bool {
    name.parse::<i128>().is_ok() || whole(name).is_some()
}

impl<'a> Usage<'a> {
    fn of(lines: &[NamedLine<'a>]) -> Parsed<Self> {
        let mut usage = Self {
            lines_with: HashMap::new(),
            signs: HashSet::from(['_', '\'']),
            kinds: [0; 3],
            has_edges: lines.iter().any(|line| line.names.len() > 1),
        };
        for line in lines {
            usage.kinds[kind(line)] += 1;
            let mut seen = HashSet::new();
            for &name in line.names.iter().filter(|&name| seen.insert(name)) {
                if !usage.has(name) {
                    check_room(usage.lines_with.len(), name).at(line.line)?;
                }
                *usage.lines_with.entry(name).or_default() += 1;
                usage.signs.extend(name.chars().filter(|c| !line.is_short && !c.is_alphanumeric()));
            }
        }
        Ok(usage)
    }

    fn has(&self, name: &str) -> bool {
        self.lines_with.contains_key(name)
    }

    /// Whether it is two names with the wrong sign between them, or one with a sign stuck to it.
    fn split(&self, name: &str, is_short: bool, has_tabs: bool) -> Option<&'static str> {
        let parts = |divides: fn(char) -> bool| {
            Vec::from_iter(name.split(divides).filter(|part| !part.is_empty()))
        };
        let is_known = |part: &&str| self.has(part) || is_number(part);
        let is_enclosed = name.starts_with(['(', '[', '{']) && name.ends_with([')', ']', '}']);
        let is_prose = |c: char| c == ' ' || (has_tabs && c == ',' && name.contains(", "));
        let has_separator = !is_enclosed
            && (name.contains(|c| (is_gap(c) || c == '、') && !is_prose(c))
                || (name.contains(' ') && parts(is_gap).iter().all(is_known)));
        let pieces = parts(|c| !c.is_alphanumeric() && c != '_');
        let is_new = |c: char| !c.is_alphanumeric() && !self.signs.contains(&c);
        let is_known_piece = |piece: &&str| self.has(piece);
        let could_be_two = if is_short {
            name.contains(is_new) || pieces.iter().any(is_known_piece)
        } else {
            self.lines_with[name] == 1 && pieces.iter().all(is_known_piece)
        };
        if has_separator || (pieces.len() > 1 && could_be_two) {
            return Some("has a separator in it. Use one separator throughout the file.");
        }
        if is_short && !is_id(name) && name.contains(|c: char| c.is_ascii() && is_new(c)) {
            return Some("has signs that no other name has. Put `#` before its line.");
        }
        // A prime makes another vertex, as in `a'`, but a pair of quotes does not.
        let core = name.trim_matches(|c| ".?!‘’“”「」`".contains(c));
        let core = core.strip_prefix('\'').map_or(core, |rest| rest.trim_end_matches('\''));
        let core = core.split(['(', '[', '{', ':']).next().unwrap_or(core).trim_end();
        (core != name && self.has(core) && whole(name).is_none()).then_some(
            "is another vertex with signs stuck to it. Spell them alike, and leave out any weight.",
        )
    }

    /// Whether a word hangs on a numbered vertex where no count or total would stand, as in `3 x`.
    fn is_leaf(&self, word: &str, line: &NamedLine, lines: &[NamedLine], has_header: bool) -> bool {
        let [first, second] = line.names[..] else { return false };
        let is_at = |end: Option<&NamedLine>| end.is_some_and(|end| end.line == line.line);
        let is_in_place = if has_header {
            word == second || !is_at(lines.last())
        } else {
            word == second && word.len() <= 3 && word.is_ascii() && !is_at(lines.first())
        };
        let other = if word == first { second } else { first };
        let is_plain = !KEYWORDS.contains(&word.to_lowercase().as_str()) && !ABSENT.contains(&word);
        is_in_place && is_plain && is_id(other) && self.lines_with[other] > 1
    }

    /// Whether it stands on a line of another kind, such as `Total 4` among numbers.
    fn outsider(&self, name: &str, line: &NamedLine) -> Option<&'static str> {
        let [numeric, verbal, mixed] = self.kinds;
        let is_once = |name: &&str| self.lines_with[name] == 1;
        let are_few =
            |count: usize, others: usize| others > 0 && (count == 1 || 2 * count <= others);
        let is_absent = ABSENT.contains(&name) && verbal == 0;
        if !is_id(name) && (is_absent || (is_once(&name) && are_few(verbal + mixed, numeric))) {
            return Some(
                "stands among numbers, like a title, a total or a keyword. Put `#` before its line.",
            );
        }
        if is_id(name) && line.names.iter().all(is_once) && are_few(numeric + mixed, verbal) {
            return Some(
                "stands among words, like a count or a line of another list. Put `#` before its line.",
            );
        }
        let is_keyword = name == line.names[0]
            && is_once(&name)
            && KEYWORDS.contains(&name.to_lowercase().as_str());
        let is_value = |other: &&str| is_once(other) || line.quotes(other);
        if is_keyword && numeric + verbal + mixed > 1 && line.names.iter().all(is_value) {
            return Some(
                "looks like a header, or a keyword of another format. Put `#` before its line.",
            );
        }
        if !self.has_edges && !is_once(&name) {
            return Some(
                "stands alone twice, as a neighbour does in an LGL file. Write each edge as two names.",
            );
        }
        let is_graph6 =
            line.names.len() == 1 && is_once(&name) && graph6::decode(name.as_bytes()).is_ok();
        // `Bo` and `Cleo` are graph6 too, but beside edges they are more likely names.
        let is_unlike = !self.has_edges || !name.chars().skip(1).all(char::is_lowercase);
        (is_graph6 && is_unlike)
            .then_some("looks like graph6. Keep one format in a file, and leave out --format.")
    }

    /// Refuses `1-2 2-3`, where every name could be an edge, and none comes twice as a vertex would.
    fn check_dashes(&self, lines: &[NamedLine]) -> Parsed<()> {
        let is_dashed = |line: &NamedLine| {
            line.names[0].trim_start_matches('-').contains('-') && !line.quotes(line.names[0])
        };
        let halves = Vec::from_iter(self.lines_with.keys().filter_map(|name| name.split_once('-')));
        let starts: HashSet<&str> = halves.iter().map(|half| half.0).collect();
        let could_be_edges = lines.iter().all(is_dashed)
            && self.lines_with.iter().all(|(name, &count)| count == 1 || !name.contains('-'))
            && (halves.iter().any(|half| starts.contains(half.1))
                || halves.iter().all(|half| is_id(half.0) && is_id(half.1)));
        match lines.first() {
            Some(first) if could_be_edges => refuse!(
                at first.line,
                "{} could be a vertex or an edge. Write each edge on a line of its own, or put \
                 vertices in double quotes.",
                quoted(first.names[0])
            ),
            _ => Ok(()),
        }
    }
}
