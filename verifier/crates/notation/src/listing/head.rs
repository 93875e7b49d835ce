//! What the head of a listing specifies: above all its outputs, and how results are encoded.

use hashbrown::HashSet;
use itertools::Itertools;

use super::expression::{self, Expressions, Purpose};
use super::inputs::{MAX_INPUTS, MAX_WORK, cards_like_the_first, in_the_case};
use crate::mistake::{Parsed, Span, refuse};
use crate::syntax::tree::{Compute, Head, OutputLine, RowItem, Spanned};
use base::words::number;
use function::listing::{Domain, Face, Interval, Players, Specification, Written};
use read::wording::listed;

const MAX_OUTPUTS: usize = 64;
const MAX_CHANCES: usize = 64;
const MAX_ENCODINGS: usize = 1024;

pub(super) fn specification(
    head: &Head,
    domain: Domain,
    expressions: &Expressions,
    players: &Players,
    doubts: &mut Vec<Written>,
) -> Parsed<Specification> {
    let mut specification = Specification {
        chances: head.chances.iter().map(|chance| chance.name.text.into()).collect(),
        chance_ranges: head.chances.iter().map(|chance| chance.range.value).collect(),
        players: players.clone(),
        ..Specification::new(domain, Vec::new())
    };
    check_chances(head, &specification)?;
    doubt_sums(head, doubts);
    // Only a table can have this by a slip. An expression in a row asks for it.
    if let Some(first) = head.input_table.first().filter(|_| specification.domain.deck().is_none())
    {
        let text = "the inputs are not all laid with the same cards".into();
        doubts.push(Written { line: first.values.span.line, text });
    }
    match &head.compute {
        Some(compute) => add_outputs(compute, expressions, &mut specification, doubts)?,
        None if head.players.is_empty() => {
            refuse!("there is no `compute`. Say what the protocol computes, as in `compute a & b`.")
        }
        None => {}
    }
    specification.encodings = encodings(&head.outputs)?;
    Ok(specification)
}

fn check_chances(head: &Head, specification: &Specification) -> Parsed<()> {
    let Some(last) = head.chances.last() else { return Ok(()) };
    if head.compute.is_none() {
        refuse!(at last.name.span, "a `chance` is only for `compute`, and there is none. Add one, or leave this out.");
    }
    let cases = Interval::combinations(&specification.chance_ranges)
        .saturating_mul(specification.domain.len());
    if cases > MAX_INPUTS || head.chances.len() > MAX_CHANCES {
        refuse!(
            at last.name.span,
            "there may be at most {MAX_CHANCES} chances, and their values times the inputs may be at most \
             {}. Verify a smaller member of the family.",
            number(MAX_INPUTS)
        );
    }
    Ok(())
}

fn doubt_sums(head: &Head, doubts: &mut Vec<Written>) {
    let of_lets = head.lets.iter().map(|definition| &definition.formula);
    let of_cards =
        head.rows.iter().flat_map(|row| &row.value).filter_map(|item| match &item.value {
            RowItem::Computed(formula) => Some(formula),
            _ => None,
        });
    let of_outputs = head.compute.iter().flat_map(|compute| &compute.value.outputs);
    let formulas = of_lets.chain(of_cards).chain(of_outputs);
    let of_sums =
        formulas.filter_map(|formula| Some((formula.span.line, expression::doubt(formula)?)));
    doubts.extend(of_sums.dedup().map(|(line, text)| Written { line, text: text.into() }));
}

fn add_outputs(
    compute: &Spanned<Compute>,
    expressions: &Expressions,
    specification: &mut Specification,
    doubts: &mut Vec<Written>,
) -> Parsed<()> {
    let mut work_left = MAX_WORK / (specification.domain.len() * specification.draws());
    for formula in &compute.value.outputs {
        let output = expressions.read(formula, Purpose::Output)?;
        if specification.outputs.len() == MAX_OUTPUTS || output.0.len() > work_left {
            refuse!(
                at formula.span,
                "this is too much to compute. Give at most {MAX_OUTPUTS} outputs, and shorter \
                 expressions or fewer inputs."
            );
        }
        work_left -= output.0.len();
        specification.outputs.push(output);
    }
    let Specification { domain, outputs, chances, .. } = specification;
    let used = HashSet::<usize>::from_iter(outputs.iter().flat_map(|output| output.variables()));
    for (kind, names, first) in
        [("input", &domain.variables, 0), ("chance", chances, domain.variables.len())]
    {
        let unused = (first..).zip(names).filter(|(variable, _)| !used.contains(variable));
        let unused = listed(unused.map(|(_, name)| name));
        if !unused.is_empty() {
            let text = format!("the outputs do not use the {kind} {unused}");
            doubts.push(Written { line: compute.span.line, text });
        }
    }
    Ok(())
}

/// Gives each value of an output to `check`, which may name a fault of it, with its remedy.
pub(super) fn check_outputs(
    compute: &Compute,
    specification: &Specification,
    check: impl Fn(i64) -> Option<String>,
) -> Parsed<()> {
    const NO_VALUE: &str =
        "this divides by 0 or overflows 64 bits. Change it so that every input has a value.";
    let Specification { domain, outputs, chances, .. } = specification;
    for (input, draw) in (0..domain.len()).cartesian_product(0..specification.draws()) {
        let values = [domain.values(input), specification.drawn(draw)].concat();
        let fault_of = |output: usize| match outputs[output].value(&values) {
            Some(value) => Some((compute.outputs[output].span, check(value)?)),
            None => Some((compute.outputs[output].span, NO_VALUE.into())),
        };
        if let Some((span, fault)) = (0..outputs.len()).find_map::<(Span, String), _>(fault_of) {
            let named = domain.variables.iter().chain(chances).zip(&values);
            let case = named.map(|(name, value)| format!("{name} = {value}")).join(", ");
            refuse!(at span, "{}{fault}", in_the_case(&case));
        }
    }
    Ok(())
}

/// What is wrong with a value of a `result`, if no cards stand for it.
pub(super) fn lack_of_cards(specification: &Specification, value: i64) -> Option<String> {
    let encodings = &specification.encodings;
    let is_bit = encodings.is_empty() && matches!(value, 0 | 1);
    if is_bit || encodings.iter().any(|&(encoded, _)| encoded == value) {
        return None;
    }
    Some(format!(
        "an output is {value}, and no cards stand for that. Add a line like `output {value}: ♣ ♣ ♥` for \
         each value, or compute bits."
    ))
}

fn encodings(lines: &[OutputLine]) -> Parsed<Vec<(i64, Vec<Face>)>> {
    let mut encodings: Vec<(i64, Vec<Face>)> = Vec::new();
    for line in lines {
        let Spanned { value, span } = line.value;
        let cards = cards_like_the_first(&line.cards, encodings.first(), "output")?;
        match encodings.iter().find(|encoding| encoding.0 == value || encoding.1 == cards) {
            Some(&(encoded, _)) if encoded == value => {
                refuse!(at span, "{value} has cards already. Give it one line.")
            }
            Some((other, _)) => {
                refuse!(at line.cards.span, "these cards stand for {other} already. Give {value} others.")
            }
            None if encodings.len() == MAX_ENCODINGS => {
                refuse!(at span, "there are over {MAX_ENCODINGS} values. Use fewer.")
            }
            None => encodings.push((value, cards)),
        }
    }
    Ok(encodings)
}
