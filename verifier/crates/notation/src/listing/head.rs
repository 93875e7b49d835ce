//! The head of a listing: its row or inputs, what it computes, and how results are encoded.

use hashbrown::HashMap;

use super::cursor::Cursor;
use super::{cards, expression};
use function::listing::{
    Domain, Expression, Face, InputEncoding, Operation, Specification, Written,
};
use read::complaint::{Complaint, Parsed, refuse};
use read::wording::{counted, listed, quoted};

pub(super) const KEYWORDS: [&str; 5] = ["title", "row", "input", "compute", "output"];

/// The most operations that it may take to work out every input's outputs, and the most outputs.
const MAX_OPERATIONS: usize = 1 << 28;
const MAX_OUTPUTS: usize = 64;
const MAX_VARIABLES: usize = 64;

/// The lines of the head, each without its keyword.
#[derive(Default)]
pub(super) struct Head {
    pub title: Option<Written>,
    row: Option<Written>,
    inputs: Vec<Written>,
    pub compute: Option<Written>,
    pub outputs: Vec<Written>,
}

impl Head {
    pub fn add(&mut self, keyword: &str, written: Written) -> Parsed<()> {
        let only = match keyword {
            "title" => &mut self.title,
            "row" => &mut self.row,
            "compute" => &mut self.compute,
            _ => {
                let list = if keyword == "input" { &mut self.inputs } else { &mut self.outputs };
                list.push(written);
                return Ok(());
            }
        };
        if let Some(first) = only {
            refuse!(
                at written.line,
                "there is a `{keyword}` on line {} already. Keep one, and one protocol to a file.",
                first.line
            );
        }
        *only = Some(written);
        Ok(())
    }

    pub fn specification(&self, doubts: &mut Vec<Written>) -> Parsed<Specification> {
        let domain = match (&self.row, self.inputs.first()) {
            (Some(row), None) => {
                cards::row(Cursor::new(&row.text)).map_err(|complaint| complaint.at(row.line))?
            }
            (None, Some(_)) => table(&self.inputs)?,
            (Some(row), Some(input)) => refuse!(
                at row.line.max(input.line),
                "there is both a `row` and an `input`. Give one row, or a line for each input."
            ),
            (None, None) => refuse!("there is no `row`. Begin with one, such as `row a b ♣ ♥`."),
        };
        let Some(Written { line, text }) = &self.compute else {
            refuse!(
                "there is no `compute`. Say what the protocol computes, as in `compute a & b`."
            );
        };
        let on_its_line = |complaint: Complaint| complaint.at(*line);
        let doubt = |text: String| Written { line: *line, text };
        let (outputs, of_sums) =
            expression::outputs(text, &domain.variables).map_err(on_its_line)?;
        doubts.extend(of_sums.map(doubt));
        if let (Some(first), None) = (self.inputs.first(), domain.deck()) {
            let text = "the inputs are not all laid with the same cards".into();
            doubts.push(Written { line: first.line, text });
        }
        doubts.extend(check_expressions(&outputs, &domain).map_err(on_its_line)?.map(doubt));
        Ok(Specification {
            encodings: encodings(&self.outputs)?,
            ..Specification::new(domain, outputs)
        })
    }
}

/// Refuses outputs that take too long to work out. Gives a doubt if they leave an input unused.
pub(super) fn check_expressions(outputs: &[Expression], domain: &Domain) -> Parsed<Option<String>> {
    let operations = || outputs.iter().flat_map(|output| &output.0);
    if outputs.len() > MAX_OUTPUTS || operations().count() * domain.len() > MAX_OPERATIONS {
        refuse!(
            "this is too much to compute. Give at most {MAX_OUTPUTS} outputs, and shorter \
             expressions or fewer inputs."
        );
    }
    let is_used =
        |at| operations().any(|&read| matches!(read, Operation::Variable(index) if index == at));
    let unused = (0..).zip(&domain.variables).filter(|&(at, _)| !is_used(at));
    let names = listed(unused.map(|(_, name)| name));
    Ok((!names.is_empty()).then(|| format!("the outputs do not use the input {names}")))
}

/// Every input must have outputs, and unless they are announced, cards to stand for them.
pub(super) fn check_outputs(specification: &Specification, is_committed: bool) -> Parsed<()> {
    let Specification { domain, encodings, .. } = specification;
    let has_cards = |value: i64| {
        let is_bit = encodings.is_empty() && matches!(value, 0 | 1);
        is_bit || encodings.iter().any(|&(encoded, _)| encoded == value)
    };
    for input in 0..domain.len() {
        let Some(outputs) = specification.outputs_of(input) else {
            refuse!(
                "if {}, this divides by 0 or overflows 64 bits. Change it so that every input has a value.",
                domain.show(input)
            );
        };
        if let Some(value) = outputs.into_iter().find(|&value| is_committed && !has_cards(value)) {
            refuse!(
                "if {}, an output is {value}, and no cards stand for that. Add a line like `output \
                 {value}: ♣ ♣ ♥` for each value, or compute bits.",
                domain.show(input)
            );
        }
    }
    Ok(())
}

/// `a=2 b=0`, as far as it goes.
pub(super) fn assignments<'a>(
    cursor: &mut Cursor<'a>,
    example: &str,
) -> Parsed<Vec<(&'a str, i64)>> {
    let mut values: Vec<(&str, i64)> = Vec::new();
    while let Some(name) = cursor.name() {
        cursor.expect("=", example)?;
        if values.iter().any(|&(earlier, _)| earlier == name) {
            refuse!("{} is given twice. Give each input one value.", quoted(name));
        }
        if values.len() == MAX_VARIABLES {
            refuse!("there are more than {MAX_VARIABLES} names, which is the limit. Use fewer.");
        }
        values.push((name, cursor.integer(example)?));
        cursor.eat(",");
    }
    if values.is_empty() {
        return Err(cursor.expected("the name of an input", example));
    }
    Ok(values)
}

/// The values in the order of `variables`, each of which must have one.
pub(super) fn in_order(variables: &[String], given: &[(&str, i64)]) -> Parsed<Vec<i64>> {
    let value = |name: &String| {
        given.iter().find(|(assigned, _)| assigned == name).map(|&(_, value)| value)
    };
    match variables.iter().map(value).collect() {
        Some(values) if given.len() == variables.len() => Ok(values),
        _ => refuse!("the inputs are {}. Give a value for each, and no other.", listed(variables)),
    }
}

fn table(lines: &[Written]) -> Parsed<Domain> {
    const EXAMPLE: &str = "input a=2 b=0: ♣ ♣ ♥ ♥ ♣ ♣";
    let mut variables = Vec::new();
    let mut inputs = Vec::<(Vec<i64>, Vec<Face>)>::new();
    let mut line_of = HashMap::new();
    let mut add = |Written { line, text }: &Written| {
        let mut cursor = Cursor::new(text);
        let given = assignments(&mut cursor, EXAMPLE)?;
        cursor.expect(":", EXAMPLE)?;
        if inputs.is_empty() {
            variables.extend(given.iter().map(|&(name, _)| name.to_string()));
        }
        let values = in_order(&variables, &given)?;
        let row = cards::cards(cursor, EXAMPLE)?;
        if let Some(earlier) = line_of.insert(values.clone(), *line) {
            refuse!("line {earlier} has this input already. Give each input once.");
        }
        check_length(&row, inputs.first(), "input")?;
        inputs.push((values, row));
        Ok(())
    };
    for written in lines {
        add(written).map_err(|complaint| complaint.at(written.line))?;
    }
    Ok(Domain { variables, encoding: InputEncoding::Table(inputs) })
}

fn encodings(lines: &[Written]) -> Parsed<Vec<(i64, Vec<Face>)>> {
    const EXAMPLE: &str = "output 2: ♣ ♣ ♥";
    const MOST: usize = 1024;
    let mut encodings: Vec<(i64, Vec<Face>)> = Vec::new();
    let mut add = |text: &str| {
        let mut cursor = Cursor::new(text);
        let value = cursor.integer(EXAMPLE)?;
        cursor.expect(":", EXAMPLE)?;
        let cards = cards::cards(cursor, EXAMPLE)?;
        check_length(&cards, encodings.first(), "output")?;
        match encodings.iter().find(|encoding| encoding.0 == value || encoding.1 == cards) {
            Some(&(encoded, _)) if encoded == value => {
                refuse!("{value} has cards already. Give it one line.")
            }
            Some((other, _)) => {
                refuse!("these cards stand for {other} already. Give {value} others.")
            }
            None if encodings.len() == MOST => refuse!("there are over {MOST} values. Use fewer."),
            None => encodings.push((value, cards)),
        }
        Ok(())
    };
    for written in lines {
        add(&written.text).map_err(|complaint| complaint.at(written.line))?;
    }
    Ok(encodings)
}

fn check_length<T>(cards: &[Face], first: Option<&(T, Vec<Face>)>, what: &str) -> Parsed<()> {
    if let Some((_, first)) = first.filter(|(_, first)| first.len() != cards.len()) {
        let length = counted(cards.len(), "card");
        let first = first.len();
        refuse!("this {what} has {length}, and the first has {first}. Give them all as many.");
    }
    Ok(())
}
