//! Lists of generators: where one ends and the next begins.

use super::Generator;
use crate::complaint::{Parsed, refuse};
use crate::cycles::{Dialect, FORM};
use crate::nested::{self, Syntax, Term, items};
use crate::wording::quoted;

/// The words in each cycle of a generator.
type WrittenCycles<'a> = Vec<Vec<&'a str>>;

/// The points that the words stand for, in a group that is said to have so many `points`.
pub fn numbered(written: &[WrittenCycles], points: Option<usize>) -> Parsed<Vec<Generator>> {
    let is_compact = written.iter().flatten().all(|cycle| cycle.len() <= 1);
    // A text that lists its fixed points has a word for each point.
    let points = points.unwrap_or(written.iter().flatten().flatten().count());
    let cycle = |words: &Vec<&str>| Dialect::Group { is_compact, points }.cycle(words);
    written.iter().map(|cycles| cycles.iter().map(cycle).collect()).collect()
}

/// The generators in `(1 2), (3 4)`, in any brackets, and with or without `Group` before those.
pub fn generators<'a>(terms: &[Term<'a>]) -> Parsed<Vec<WrittenCycles<'a>>> {
    let (mut terms, mut may_wrap) = (terms, false);
    if let [name, arguments] = terms
        && ["group", "permutationgroup"].contains(&name.text.to_lowercase().as_str())
        && let Some(inner) = arguments.inside("([")
    {
        terms = inner;
        may_wrap = true;
    }
    while let [only] = terms
        && let Some(inner) = only.inside("[{<")
    {
        terms = inner;
        may_wrap |= only.inside("[").is_some();
        // In Sage, the brackets inside a list hold the cycles of one generator.
        if only.inside("[").is_some() && matches!(inner, [one] if one.inside("[").is_some()) {
            break;
        }
    }
    items(terms).into_iter().map(|item| generator(item, may_wrap)).collect()
}

/// GAP and Sage wrap a long generator between its cycles, but only inside a list that they print.
fn generator<'a>(item: &[Term<'a>], may_wrap: bool) -> Parsed<WrittenCycles<'a>> {
    match item {
        [Term { syntax: Syntax::Quoted(text), .. }] => product(&nested::value(text)?, ","),
        [Term { syntax: Syntax::Nest('[', cycles), .. }] => product(cycles, ","),
        // Mathematica's `Cycles[{{1, 2}, {3, 4}}]`.
        [name, list] if name.text == "Cycles" => match list.inside("[") {
            Some([Term { syntax: Syntax::Nest('{', cycles), .. }]) => {
                cycles.iter().filter(|term| !term.is(",")).map(|term| cycle(term, "{")).collect()
            }
            _ => no_cycle(name),
        },
        _ => {
            let is_open =
                |pair: &[Term]| pair[1].starts_a_line() && !pair.iter().any(|t| t.is("*"));
            if !may_wrap && item.windows(2).any(is_open) {
                refuse!(
                    "a new line could go on with a generator or start one. Put a comma between \
                     generators, and each on one line."
                );
            }
            product(item, "*")
        }
    }
}

/// Magma prints a generator on each line, and wraps it only inside a cycle. So any space between
/// two cycles starts a generator, and the text means the same once its lines are joined.
pub(crate) fn magma_generators<'a>(terms: &[Term<'a>]) -> Parsed<Vec<WrittenCycles<'a>>> {
    let runs = terms.chunk_by(|_, next| next.space.is_empty());
    runs.filter(|run| run[0].text != "Id").map(|run| product(run, "*")).collect()
}

/// Cycles side by side, or with `sign` between them.
fn product<'a>(terms: &[Term<'a>], sign: &str) -> Parsed<WrittenCycles<'a>> {
    terms.iter().filter(|term| !term.is(sign)).map(|term| cycle(term, "(")).collect()
}

fn cycle<'a>(term: &Term<'a>, bracket: &str) -> Parsed<Vec<&'a str>> {
    let points = term.inside(bracket).map(|inner| inner.iter().filter(|term| !term.is(",")));
    points.and_then(|points| points.map(Term::word).collect()).map_or_else(|| no_cycle(term), Ok)
}

fn no_cycle<T>(term: &Term) -> Parsed<T> {
    refuse!(
        "{} is no cycle, and no name of a group that is known here. {FORM} GAP prints them with \
         `GeneratorsOfGroup(G)`, and Sage with `G.gens()`.",
        quoted(term.text)
    )
}
