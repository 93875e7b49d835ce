//! From a text to its edges, each a list of names.

use unicode_normalization::UnicodeNormalization;

use crate::complaint::{Parsed, refuse};
use crate::nested::{self, Syntax, Term, items};
use crate::wording::quoted;

const FORM: &str = "Write the edges like `1 2 3, 1 4 5` or `{1, 2, 3}, {1, 4, 5}`, or give a file \
                    with an edge a line.";

const BRACKETS: &str = "([{";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Medium {
    Inline,
    File,
}

pub(super) struct WrittenEdge {
    pub line: usize,
    pub names: Vec<String>,
    /// Whether it has brackets, or a name in quotes. Then it is no header and no count.
    pub is_marked: bool,
}

pub(super) fn parse(
    text: &str,
    medium: Medium,
    notes: &mut Vec<String>,
) -> Parsed<Vec<WrittenEdge>> {
    (1..).zip(text.lines()).try_for_each(|(number, line)| check_comment(line, number))?;
    let all = nested::value(text)?;
    let terms = match &all[..] {
        [name, list]
            if ["hypergraph", "incidencestructure"].contains(&&*name.text.to_lowercase()) =>
        {
            list.inside(BRACKETS).unwrap_or(&all)
        }
        _ => &all,
    };
    let has_brackets = terms.iter().any(|term| term.inside(BRACKETS).is_some());
    let edges = if has_brackets { in_brackets(terms)? } else { bare(terms, medium, notes)? };
    if edges.is_empty() {
        refuse!("there is no edge. {FORM}");
    }
    Ok(edges)
}

/// `C# D` and `1 #2` would lose points to a comment. So after an edge its mark must stand alone.
fn check_comment(line: &str, number: usize) -> Parsed<()> {
    const MARKS: [&str; 3] = ["#", "%", "//"];
    // A spreadsheet's error in the first cell would take its whole edge away.
    const ERRORS: [&str; 6] = ["#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!"];
    let starts = |mark: &&str| line.trim_start().starts_with(mark);
    let is_comment = MARKS.iter().any(starts) && !ERRORS.iter().any(starts);
    let unquoted = Vec::from_iter(line.split('"').step_by(2)).join("_");
    let marked =
        unquoted.split_whitespace().find(|word| MARKS.iter().any(|mark| word.contains(mark)));
    match marked {
        Some(word) if !is_comment && !MARKS.contains(&word) => refuse!(
            at number,
            "{} could be a point or start a comment. Put a name in double quotes, and spaces \
             around the mark of a comment.",
            quoted(word)
        ),
        _ => Ok(()),
    }
}

fn is_divider(term: &Term) -> bool {
    term.is(",") || term.is(";") || term.is("|")
}

/// Each edge has brackets of its own, and all of them may stand in more.
fn in_brackets(terms: &[Term]) -> Parsed<Vec<WrittenEdge>> {
    let parts = Vec::from_iter(terms.iter().filter(|term| !is_divider(term)));
    if let [only] = parts[..]
        && let Some(inner) = only.inside(BRACKETS)
        && inner.iter().any(|term| term.inside(BRACKETS).is_some())
    {
        return in_brackets(inner);
    }
    let edge_of = |part: &Term| match part.inside(BRACKETS) {
        None => refuse!(
            at part.line,
            "{} stands outside the brackets of the edges. Give each edge brackets, and leave out \
             all else, such as the names of edges. --points gives the number of points.",
            quoted(part.text)
        ),
        Some(inner) if is_divided_twice(inner) => refuse!(
            at part.line,
            "{} could be one edge or several. Give each edge its own brackets, and put a name \
             with a space in double quotes.",
            quoted(part.text)
        ),
        Some(inner) => Ok(WrittenEdge { is_marked: true, ..edge(inner, part.line)? }),
    };
    parts.into_iter().map(edge_of).collect()
}

/// Whether points are divided in two ways, as in `1 2, 3 4` and `1, 2; 3, 4`.
fn is_divided_twice(terms: &[Term]) -> bool {
    let points = Vec::from_iter((0..terms.len()).filter(|&at| !is_divider(&terms[at])));
    let mut dividers =
        points.windows(2).map(|two| terms[two[0] + 1..two[1]].first().map(|t| t.text));
    dividers.next().is_some_and(|first| dividers.any(|other| other != first))
}

/// An edge a line, or all on one line.
fn bare(terms: &[Term], medium: Medium, notes: &mut Vec<String>) -> Parsed<Vec<WrittenEdge>> {
    // A sign is named first, since it would also upset the count of dividers.
    terms.iter().filter(|term| !is_divider(term)).try_for_each(|term| name(term).map(drop))?;
    let lines = terms.chunk_by(|_, next| !next.starts_a_line());
    let lines = Vec::from_iter(lines.filter(|line| !line.iter().all(is_divider)));
    match lines[..] {
        [line] if is_divided_twice(line) => {
            let is_semicolon = |term: &Term| term.is(";") || term.is("|");
            let has_semicolons = line.iter().any(is_semicolon);
            let parts =
                if has_semicolons { line.split(is_semicolon).collect() } else { items(line) };
            if medium == Medium::File {
                let sign = if has_semicolons { "semicolons or bars" } else { "commas" };
                notes
                    .push(format!("Read the one line as several edges, with {sign} between them."));
            }
            parts.into_iter().filter(|part| !part.is_empty()).map(one_edge).collect()
        }
        [line] if medium == Medium::Inline && items(line).len() > 1 => refuse!(
            "this could be one edge, or an edge for each item. Put spaces between the points of \
             an edge, or each edge in braces: `1 2 3, 1 4 5` or `{{1}}, {{2}}`."
        ),
        _ => lines.into_iter().map(one_edge).collect(),
    }
}

fn one_edge(terms: &[Term]) -> Parsed<WrittenEdge> {
    if is_divided_twice(terms) {
        refuse!(
            at terms[0].line,
            "the points are divided in two ways, so this could be one edge or several. Write an \
             edge a line with one kind of divider, and put a name with a space in double quotes."
        );
    }
    edge(terms, terms[0].line)
}

fn edge(terms: &[Term], line: usize) -> Parsed<WrittenEdge> {
    let points = terms.iter().filter(|term| !is_divider(term));
    let names = points.map(name).collect::<Parsed<Vec<_>>>()?;
    if names.is_empty() {
        refuse!(at line, "an edge is empty. Leave it out: it does not change the group.");
    }
    let touches = |two: &&[Term]| two[1].space.is_empty() && !two.iter().any(is_divider);
    if let Some([one, other]) = terms.windows(2).find(touches) {
        refuse!(
            at line,
            "{} could be one point or two. Put a space between points, and no quote within a name.",
            quoted(&[one.text, other.text].concat())
        );
    }
    let mut sorted = Vec::from_iter(&names);
    sorted.sort_unstable();
    if let Some(twice) = sorted.windows(2).find(|two| two[0] == two[1]) {
        refuse!(
            at line,
            "an edge has the point {} twice. List each of its points once. A row of an incidence \
             matrix, a count or the name of an edge is not read.",
            quoted(twice[0])
        );
    }
    let is_marked = terms.iter().any(|term| matches!(term.syntax, Syntax::Quoted(_)));
    Ok(WrittenEdge { line, names, is_marked })
}

fn name(term: &Term) -> Parsed<String> {
    let is_digits = |text: &&str| text.bytes().all(|byte| byte.is_ascii_digit());
    let text = match term.syntax {
        // A table with rows of unequal length is often saved with its numbers as floats.
        Syntax::Word(word) if let Some(whole) = word.strip_suffix(".0").filter(is_digits) => whole,
        Syntax::Word(word) if !word.ends_with('.') => word,
        Syntax::Quoted(text) if !text.trim().is_empty() && !text.contains(['\n', '"']) => {
            text.trim()
        }
        _ => refuse!(
            at term.line,
            "{} is no point. Leave out the names of edges, and put a name with signs in double \
             quotes. {FORM}",
            quoted(term.text)
        ),
    };
    // An accent may be a character of its own, and look no different.
    Ok(text.nfc().collect())
}
