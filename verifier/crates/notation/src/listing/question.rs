//! The head of a listing that is yet to be found, from `--row` and `--compute`.

use graph_shuffle::Error;

use super::expression::Expressions;
use super::names::Names;
use super::{head, inputs};
use crate::mistake::{Mistake, Parsed, Span, refuse};
use crate::syntax::tree::{Document, Head};
use crate::syntax::{Parser, Spelt};
use function::listing::{Domain, Face, Players, Specification};

/// Twelve cards, the most of a search, hold six bits as pairs. Its states have no room for many more.
const MAX_BITS: usize = 6;

/// A row and its outputs, in one spelling of each sign.
#[derive(Clone, Debug)]
pub struct AskedHead {
    pub row: String,
    pub compute: String,
    /// What may be a slip, though it has a meaning.
    pub doubts: Vec<String>,
}

pub fn read(typed_row: &str, typed_compute: &str) -> Result<(AskedHead, Specification), Error> {
    let of_row = |mistake: Mistake| mistake.in_value("`--row`", typed_row);
    let of_compute = |mistake: Mistake| mistake.in_value("`--compute`", typed_compute);
    let (row_source, compute_source) = (Spelt::new(typed_row), Spelt::new(typed_compute));
    let mut parser = Parser::of_value(&row_source, "a !b c(1 2) ♥ 7");
    let (items, row) = parser.with_words(|parser| parser.whole(Parser::row)).map_err(of_row)?;
    let mut parser = Parser::of_value(&compute_source, "a & b, a ^ b");
    let compute = parser.whole(|parser| parser.spanned(Parser::compute)).map_err(of_compute)?;

    let head = Head { rows: vec![items], compute: Some(compute), ..Head::default() };
    let document = Document { head, lines: Vec::new() };
    let head = &document.head;
    let names = Names::of(&document).map_err(of_row)?;
    let expressions = Expressions::new(&names, &[], &[]).map_err(of_row)?;
    let domain = inputs::domain(head, &expressions, &[]).map_err(of_row)?;
    check_can_be_searched(&domain, head.rows[0].span).map_err(of_row)?;
    let mut doubts = Vec::new();
    let specification =
        head::specification(head, domain, &expressions, &Players::default(), &mut doubts)
            .map_err(of_compute)?;
    let compute = &head.compute.as_ref().expect("it was given").value;
    head::check_outputs(compute, &specification, unless_a_bit).map_err(of_compute)?;
    let doubts = doubts.into_iter().map(|doubt| doubt.text).collect();
    Ok((AskedHead { row, compute: compute.words.clone(), doubts }, specification))
}

fn unless_a_bit(value: i64) -> Option<String> {
    (!matches!(value, 0 | 1)).then(|| {
        format!(
            "an output is {value}. A search takes only outputs that are bits, so give each bit of a number \
             on its own, as in `a & b, a ^ b`."
        )
    })
}

/// Refuses the rows on which the search's `impossible` would be no proof.
fn check_can_be_searched(domain: &Domain, span: Span) -> Parsed<()> {
    // Of a row with more cards, the search itself says that it is too long.
    if domain.variables.len() > MAX_BITS && domain.row(0).len() <= 2 * MAX_BITS {
        refuse!(at span, "a search takes at most {MAX_BITS} input bits. Use fewer.");
    }
    let Some(deck) = domain.deck() else {
        refuse!(
            at span,
            "a search needs the same cards for every input, since it tries the orders of one deck. Add the \
             cards that are left over, as in `[if(a, 1, 2)] [if(a, 2, 1)]`."
        );
    };
    // Condition S4 lets suits change names, and only ♣ and ♥ can be a result.
    if deck.iter().any(|face| matches!(face, Face::Spade | Face::Diamond)) {
        refuse!(
            at span,
            "a search takes no ♠ or ♦, since it holds all suits alike, and these can be no result. Write a \
             number for each of them, such as 1 for every ♠."
        );
    }
    Ok(())
}
