//! The inputs of a listing and their cards, from its `row` or from a line for each.

use hashbrown::HashMap;

use super::cards;
use super::expression::{Expressions, Purpose};
use super::names::Names;
use crate::mistake::{Parsed, Span, refuse};
use crate::syntax::tree::{Assignments, CardList, Head, InputLine, RowItem, Word};
use base::words::number;
use function::listing::{Domain, Expression, Face, InputEncoding, Interval, Player, Slot};
use read::wording::{counted, listed, quoted};

/// The most operations that it may take to work out every input's cards, or its outputs.
pub(super) const MAX_WORK: usize = 1 << 28;
pub(super) const MAX_INPUTS: usize = 1 << Domain::MAX_BITS;

/// Refuses a head that does not give the inputs in just one of the two ways.
pub(super) fn check_form(head: &Head) -> Parsed<()> {
    let Some(input) = head.input_table.first() else {
        if head.rows.is_empty() {
            refuse!("there is no `row`. Begin with one, such as `row a b ♣ ♥`.");
        }
        return Ok(());
    };
    if let Some(row) = head.rows.first() {
        refuse!(
            at row.span.or_later(input.values.span),
            "there is both a `row` and an `input` with cards. Give one row, or a line for each input."
        );
    }
    if let Some(ranged) = head.input_ranges.first() {
        refuse!(
            at ranged.range.span.or_later(input.values.span),
            "there is both a range of inputs and an `input` with cards. Give ranges and a `row`, or a \
             line for each input."
        );
    }
    Ok(())
}

pub(super) fn domain(head: &Head, expressions: &Expressions, players: &[Player]) -> Parsed<Domain> {
    let variables = expressions.names.inputs.clone();
    if !head.input_table.is_empty() {
        let encoding = InputEncoding::Table(table(&head.input_table, &variables)?);
        return Ok(Domain { variables, encoding });
    }
    let ranges = ranges(head, expressions.names)?;
    let mut slots = Vec::new();
    let mut spans = Vec::new();
    for item in head.rows.iter().flat_map(|row| &row.value) {
        match &item.value {
            RowItem::Cards(cards) => {
                slots.extend(cards::expanded(*cards)?.into_iter().flatten().map(Slot::Fixed))
            }
            RowItem::Bit { name, is_negated, cards } => {
                let input = expressions.names.input(*name);
                let [first, second] = cards_of_bit(*name, ranges[input], cards.as_ref())?;
                let mut faces = [[first, second], [second, first]];
                faces.rotate_left(usize::from(*is_negated));
                slots.extend(faces.map(|faces| Slot::OfBit(input, faces)));
            }
            RowItem::Hot(name) => {
                let input = expressions.names.input(*name);
                slots.extend(ranges[input].values().map(|value| Slot::Hot(input, value)));
            }
            RowItem::Computed(formula) => {
                let expression = expressions.read(formula, Purpose::Card)?;
                check_can_be_laid(&expression, &variables, players, item.span)?;
                slots.push(Slot::Computed(expression));
            }
        }
        cards::check_count(slots.len(), item.span)?;
        spans.resize(slots.len(), item.span);
    }
    let domain = Domain { variables, encoding: InputEncoding::Row { ranges, slots } };
    check_computed_cards(&domain, &spans).map(|()| domain)
}

fn ranges(head: &Head, names: &Names) -> Parsed<Vec<Interval>> {
    let mut ranges = vec![Interval::BIT; names.inputs.len()];
    for ranged in &head.input_ranges {
        ranges[names.input(ranged.name)] = ranged.range.value;
    }
    if ranges.is_empty() && head.players.is_empty() && head.chances.is_empty() {
        refuse!(
            at head.rows[0].span,
            "the row has no input. Name one, as in `row a b ♣ ♥`. The letters C and H are the suits."
        );
    }
    if Interval::combinations(&ranges) <= MAX_INPUTS {
        return Ok(ranges);
    }
    match head.input_ranges.iter().max_by_key(|ranged| ranged.range.value.count) {
        Some(widest) => refuse!(
            at widest.range.span,
            "there are more than {} inputs, which is the limit. Verify a smaller member of the family.",
            number(MAX_INPUTS)
        ),
        None => refuse!(
            at head.rows[0].span,
            "there are {} input bits, and the limit is {}. Verify a smaller member of the family.",
            ranges.len(),
            Domain::MAX_BITS
        ),
    }
}

/// The two cards of a bit when it is 0.
fn cards_of_bit(name: Word, range: Interval, cards: Option<&CardList>) -> Parsed<[Face; 2]> {
    if range != Interval::BIT {
        refuse!(
            at name.span,
            "{} is no bit, so two cards cannot stand for it. Write {} for a ♥ at its value among ♣s, or {} \
             for one numbered card.",
            quoted(name.text),
            quoted(&format!("hot({})", name.text)),
            quoted(&format!("[{}]", name.text))
        );
    }
    let Some(cards) = cards else { return Ok([Face::Club, Face::Heart]) };
    match cards::faces(cards)?[..] {
        [first, second] => Ok([first, second]),
        _ => {
            refuse!(at cards.span, "a bit has two cards. Write it like `c(1 2)`, with a space between.")
        }
    }
}

/// Whoever lays a card knows all its inputs. Inputs that no player knows come from outside, together.
fn check_can_be_laid(
    card: &Expression,
    variables: &[String],
    players: &[Player],
    span: Span,
) -> Parsed<()> {
    let mut inputs = Vec::from_iter(card.variables());
    inputs.sort_unstable();
    inputs.dedup();
    let known_to =
        |player: &Player| inputs.iter().filter(|input| player.knows.contains(input)).count();
    let most_known = players.iter().map(known_to).max().unwrap_or(0);
    if most_known != 0 && most_known != inputs.len() {
        refuse!(
            at span,
            "nobody can lay this card, since no player knows all of {}. Let it depend on what one player \
             knows, or on what none does.",
            listed(inputs.iter().map(|&input| &variables[input]))
        );
    }
    Ok(())
}

/// Each expression of the row must give a card for every input. Each card of it has a span.
fn check_computed_cards(domain: &Domain, spans: &[Span]) -> Parsed<()> {
    let InputEncoding::Row { slots, .. } = &domain.encoding else { return Ok(()) };
    let computed = Vec::from_iter(slots.iter().zip(spans).filter_map(|(slot, &span)| match slot {
        Slot::Computed(expression) => Some((expression, span)),
        _ => None,
    }));
    let Some(&(_, first_span)) = computed.first() else { return Ok(()) };
    let operations: usize = computed.iter().map(|(expression, _)| expression.0.len()).sum();
    if operations.saturating_mul(domain.len()) > MAX_WORK {
        refuse!(at first_span, "these cards are too much to compute. Give shorter expressions, or fewer inputs.");
    }
    for input in 0..domain.len() {
        let values = domain.values(input);
        for &(expression, span) in &computed {
            let fault = match expression.value(&values) {
                None => "this divides by 0 or overflows 64 bits".into(),
                Some(value) if Face::of_value(value).is_none() => {
                    format!("this is {value}, which is no card")
                }
                Some(_) => continue,
            };
            refuse!(
                at span,
                "{}{fault}. Make it a suit or a number from 0 to {} for every input.",
                in_the_case(&domain.show(input)),
                Face::MAX_NUMBER
            );
        }
    }
    Ok(())
}

/// `if a = 0, `, to begin a sentence with. A listing with no input has only one case.
pub(super) fn in_the_case(values: &str) -> String {
    if values.is_empty() { String::new() } else { format!("if {values}, ") }
}

/// The values in the order of `variables`, each of which must have one.
pub(super) fn in_order(variables: &[String], given: &Assignments) -> Parsed<Vec<i64>> {
    let mut values = vec![None; variables.len()];
    let mut has_others = false;
    for &(name, value) in &given.value {
        let Some(index) = variables.iter().position(|variable| variable == name.text) else {
            has_others = true;
            continue;
        };
        if values[index].replace(value).is_some() {
            refuse!(at name.span, "{} is given twice. Give each input one value.", quoted(name.text));
        }
    }
    match values.into_iter().collect() {
        Some(values) if !has_others => Ok(values),
        _ => refuse!(
            at given.span,
            "the inputs are {}. Give a value for each, and no other.",
            listed(variables)
        ),
    }
}

fn table(lines: &[InputLine], variables: &[String]) -> Parsed<Vec<(Vec<i64>, Vec<Face>)>> {
    let mut inputs = Vec::new();
    let mut line_of = HashMap::new();
    for InputLine { values: given, cards } in lines {
        let values = in_order(variables, given)?;
        let row = cards_like_the_first(cards, inputs.first(), "input")?;
        if let Some(earlier) = line_of.insert(values.clone(), given.span.line) {
            refuse!(at given.span, "line {earlier} has this input already. Give each input once.");
        }
        inputs.push((values, row));
    }
    Ok(inputs)
}

/// The cards of an `input` or `output` line, which must be as many as on the first such line.
pub(super) fn cards_like_the_first<T>(
    list: &CardList,
    first: Option<&(T, Vec<Face>)>,
    keyword: &str,
) -> Parsed<Vec<Face>> {
    let cards = cards::faces(list)?;
    if let Some((_, first)) = first.filter(|(_, first)| first.len() != cards.len()) {
        refuse!(
            at list.span,
            "this {keyword} has {}, and the first has {}. Give them all as many.",
            counted(cards.len(), "card"),
            first.len()
        );
    }
    Ok(cards)
}
