//! The head of a listing: its inputs with their rows and outputs, and its players.

use std::collections::BTreeMap;

use super::expression::{Expression, Lets};
use super::words::{self, CLUB, HEART, first_word, names_and_range, split_outside_brackets};
use super::{Card, Fraction, Outputs, Values, one_in};

/// The values that each name takes.
type Ranges = BTreeMap<String, Vec<i64>>;

pub struct Input {
    pub values: Values,
    pub row: Vec<Card>,
    /// The distribution that `compute` gives the outputs.
    pub computed: BTreeMap<Outputs, Fraction>,
}

pub struct Player {
    pub name: String,
    pub knows: Vec<String>,
    /// Outputs, counted from 0.
    pub gets: Vec<usize>,
}

#[derive(Default)]
pub struct Head {
    pub inputs: Vec<Input>,
    pub encodings: BTreeMap<Vec<Card>, i64>,
    pub players: Vec<Player>,
    pub largest_coalition: usize,
    pub chances: Ranges,
    pub lets: Lets,
}

impl Head {
    /// Whether a line belongs to the head.
    pub fn has(line: &str) -> bool {
        ["title", "row", "input", "let", "chance", "compute", "output", "player", "coalitions"]
            .contains(&first_word(line).0)
    }

    pub fn cards(&self) -> usize {
        self.inputs[0].row.len()
    }

    pub fn read(lines: &[&str]) -> Self {
        let mut head = Self { largest_coalition: 1, ..Self::default() };
        let (mut ranges, mut items, mut compute) = (Ranges::new(), Vec::new(), Vec::new());
        let mut rows = Vec::new();
        for line in lines {
            let (keyword, rest) = first_word(line);
            match (keyword, rest.split_once(':')) {
                ("title", _) => {}
                ("row", _) => items.extend(split_outside_brackets(rest, ' ')),
                ("compute", _) => compute = split_outside_brackets(rest, ','),
                ("input", Some((values, row))) => {
                    rows.push((assignments(values), words::cards(row)))
                }
                ("input", None) => declare(&mut ranges, rest),
                ("chance", _) => declare(&mut head.chances, rest),
                ("output", Some((value, cards))) => {
                    head.encodings.insert(words::cards(cards), value.parse().unwrap());
                }
                ("let", _) => {
                    let (name, meaning) = rest.split_once('=').unwrap();
                    head.lets.insert(name.trim().into(), Expression::read(meaning, &head.lets));
                }
                ("player", _) => head.players.push(Player::read(rest)),
                ("coalitions", _) => head.largest_coalition = rest.parse().unwrap(),
                _ => panic!("{line}"),
            }
        }
        if rows.is_empty() {
            rows = head.lay(&items, ranges);
        }
        let compute = Vec::from_iter(compute.iter().map(|text| Expression::read(text, &head.lets)));
        for (values, row) in rows {
            let computed = head.distribution(&compute, &values);
            head.inputs.push(Input { values, row, computed });
        }
        head
    }

    /// Each input, and the row that the items of `row` give it.
    fn lay(&self, items: &[&str], mut ranges: Ranges) -> Vec<(Values, Vec<Card>)> {
        let cards = items.iter().flat_map(|item| item_cards(item, &ranges));
        let cards = Vec::from_iter(cards.map(|card| Expression::read(&card, &self.lets)));
        let known = self.players.iter().flat_map(|player| player.knows.clone());
        for name in cards.iter().flat_map(Expression::names).chain(known) {
            ranges.entry(name).or_insert(vec![0, 1]);
        }
        let row = |values: &Values| cards.iter().map(|card| card.value(values)).collect();
        every_choice(&ranges).into_iter().map(|values| (values.clone(), row(&values))).collect()
    }

    fn distribution(&self, compute: &[Expression], input: &Values) -> BTreeMap<Outputs, Fraction> {
        let draws = every_choice(&self.chances);
        let share = one_in(draws.len());
        let mut distribution = BTreeMap::new();
        for mut values in draws {
            values.extend(input.clone());
            let outputs = compute.iter().map(|output| output.value(&values)).collect();
            *distribution.entry(outputs).or_default() += &share;
        }
        distribution
    }
}

impl Player {
    fn read(text: &str) -> Self {
        let (text, gets) = text.split_once(" gets ").unwrap_or((text, ""));
        let (name, knows) = text.split_once(" knows ").unwrap_or((text, ""));
        let knows = knows.split_whitespace().map(String::from).collect();
        Self { name: name.trim().into(), knows, gets: words::positions(gets) }
    }
}

/// `a=2 b=0`.
fn assignments(text: &str) -> Values {
    let pairs = text.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    pairs.map(|(name, value)| (name.into(), value.parse().unwrap())).collect()
}

fn declare(ranges: &mut Ranges, text: &str) {
    let (names, range) = names_and_range(text);
    ranges.extend(names.into_iter().map(|name| (name, range.clone())));
}

fn every_choice(ranges: &Ranges) -> Vec<Values> {
    let mut choices = vec![Values::new()];
    for (name, range) in ranges {
        for mut choice in std::mem::take(&mut choices) {
            for &value in range {
                choice.insert(name.clone(), value);
                choices.push(choice.clone());
            }
        }
    }
    choices
}

/// The cards of one item of a row, each as an expression.
fn item_cards(item: &str, ranges: &Ranges) -> Vec<String> {
    if let Some(expression) = item.strip_prefix('[') {
        return vec![expression.trim_end_matches(']').into()];
    }
    if !item.contains(char::is_alphabetic) {
        return words::cards(item).iter().map(Card::to_string).collect();
    }
    let (name, inside) = item.trim_end_matches(')').split_once('(').unwrap_or((item, "♣ ♥"));
    if name == "hot" && inside.starts_with(char::is_alphabetic) {
        let range = ranges.get(inside).cloned().unwrap_or(vec![0, 1]);
        let card = |value| format!("if({inside} == {value}, {HEART}, {CLUB})");
        return range.into_iter().map(card).collect();
    }
    let [first, second] = words::cards(inside)[..] else { panic!("{item}") };
    vec![format!("if({name}, {second}, {first})"), format!("if({name}, {first}, {second})")]
}
