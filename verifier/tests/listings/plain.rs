//! A second verifier, as plain as can be, which shares no code with the first. It reads only the
//! notation of the shipped listings, plays every outcome of every shuffle, and lists every trace.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational as Fraction;
use num_traits::{One, ToPrimitive, Zero};

type Row = Vec<String>;
/// Where each card goes.
type Perm = Vec<usize>;

enum Step {
    /// A `perm` too, which counts as no shuffle.
    Move(Vec<(Perm, Fraction)>, bool),
    /// Each arm's pattern and first step, and the step below the arms.
    Turn(Vec<usize>, Vec<(Row, usize)>, usize),
    Goto(String),
    Restart,
    Result(Vec<Vec<usize>>),
    Announce(Vec<i64>),
}

#[derive(Default)]
pub struct Plain {
    /// The right outputs and the row.
    inputs: Vec<(Vec<i64>, Row)>,
    encodings: Vec<(i64, Row)>,
    steps: Vec<Step>,
    labels: BTreeMap<String, usize>,
}

/// What the traces of up to so many turns show.
#[derive(Default)]
pub struct Traces {
    /// The fewest turns that show it.
    pub leak: Option<usize>,
    pub wrong: Option<usize>,
    pub unsettled: Option<usize>,
    pub leak_bits: f64,
    pub are_all: bool,
}

/// What becomes of the runs, step by step in floating point, for the input that fares worst.
#[derive(Default)]
pub struct Flow {
    pub unended: f64,
    pub is_bounded: bool,
    pub shuffles: f64,
    pub wrong: f64,
}

fn numbers(text: &str) -> Vec<usize> {
    let range = |word: &str| {
        let (first, last) = word.split_once("..").unwrap_or((word, word));
        let (first, last): (usize, usize) = (first.parse().unwrap(), last.parse().unwrap());
        let mut all = Vec::from_iter(first.min(last) - 1..first.max(last));
        all.sort_by_key(|&at| at.abs_diff(first - 1));
        all
    };
    text.split_whitespace().flat_map(range).collect()
}

fn words(text: &str) -> Row {
    let spaced = text.replace('♣', " ♣ ").replace('♥', " ♥ ").replace('?', " ? ");
    spaced.split_whitespace().map(String::from).collect()
}

fn perm(cards: usize, cycles: impl IntoIterator<Item = Vec<usize>>) -> Perm {
    let mut images = Vec::from_iter(0..cards);
    for cycle in cycles {
        (0..cycle.len()).for_each(|at| images[cycle[at]] = cycle[(at + 1) % cycle.len()]);
    }
    images
}

fn uniform_on_group(generators: &[Perm]) -> Vec<(Perm, Fraction)> {
    let mut group = vec![Vec::from_iter(0..generators[0].len())];
    let mut at = 0;
    while at < group.len() {
        for generator in generators {
            let product = Vec::from_iter(group[at].iter().map(|&image| generator[image]));
            group.extend((!group.contains(&product)).then_some(product));
        }
        at += 1;
    }
    let share = Fraction::new(1.into(), group.len().into());
    group.into_iter().map(|perm| (perm, share.clone())).collect()
}

fn weight(text: &str) -> Fraction {
    match text.trim().strip_prefix("0.") {
        Some(digits) => format!("{digits}/1{}", "0".repeat(digits.len())).parse().unwrap(),
        None => text.trim().parse().unwrap(),
    }
}

impl Plain {
    pub fn new(text: &str, function: fn(&[i64]) -> Vec<i64>) -> Self {
        let (mut plain, mut lines) = (Self::default(), Vec::new());
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let (keyword, rest) = line.split_once(' ').unwrap_or((line, ""));
            let (before, cards) = rest.split_once(':').unwrap_or_default();
            match keyword {
                "title" | "compute" => {}
                "row" => plain.lay(rest, function),
                "output" => plain.encodings.push((before.trim().parse().unwrap(), words(cards))),
                "input" => {
                    let values = before
                        .split_whitespace()
                        .map(|assignment| assignment[2..].parse().unwrap());
                    plain.inputs.push((function(&Vec::from_iter(values)), words(cards)));
                }
                _ => lines.push((line.len() - line.trim_start().len(), line.trim())),
            }
        }
        plain.block(&lines);
        plain
    }

    fn lay(&mut self, row: &str, function: fn(&[i64]) -> Vec<i64>) {
        let row = row.replace("(", " ( ").replace(")", " ");
        let bits = row.matches(char::is_alphabetic).count();
        for input in 0..1 << bits {
            let values = Vec::from_iter((0..bits).rev().map(|bit| input >> bit & 1));
            let (mut cards, mut bit) = (Row::new(), values.iter());
            let mut items = row.split_whitespace().peekable();
            while let Some(item) = items.next() {
                if !item.ends_with(char::is_alphabetic) {
                    cards.push(item.into());
                    continue;
                }
                let mut pair = match items.next_if_eq(&"(") {
                    Some(_) => [items.next().unwrap(), items.next().unwrap()],
                    None => ["♣", "♥"],
                };
                if (bit.next() == Some(&1)) != item.starts_with('!') {
                    pair.reverse();
                }
                cards.extend(pair.map(String::from));
            }
            self.inputs.push((function(&values), cards));
        }
    }

    /// Each line, with those that are indented under it.
    fn block(&mut self, lines: &[(usize, &str)]) {
        for block in lines.chunk_by(|_, next| next.0 > lines[0].0) {
            block[0].1.split(';').for_each(|step| self.step(step.trim()));
            let (turn, mut arms) = (self.steps.len().wrapping_sub(1), Vec::new());
            for arm in block[1..].chunk_by(|_, next| next.0 > block[1].0) {
                let (pattern, inline) = arm[0].1.split_once(':').unwrap();
                arms.push((words(pattern), self.steps.len()));
                inline.split(';').for_each(|step| self.step(step.trim()));
                self.block(&arm[1..]);
                self.steps.push(Step::Goto(format!("below {turn}")));
            }
            self.labels.insert(format!("below {turn}"), self.steps.len());
            let end = self.steps.len();
            if let Some(Step::Turn(_, turn_arms, below)) =
                self.steps.get_mut(turn).filter(|_| !arms.is_empty())
            {
                (*turn_arms, *below) = (arms, end);
            }
        }
    }

    fn step(&mut self, text: &str) {
        let (keyword, rest) = text.split_once(' ').unwrap_or((text, ""));
        let cards = self.inputs[0].1.len();
        let cycles =
            |text: &str| perm(cards, text.replace("id", "").split(['(', ')']).map(numbers));
        let piles: Vec<Vec<usize>> = match keyword {
            "cut" | "scramble" if rest.contains('|') => rest.split('|').map(numbers).collect(),
            "cut" | "scramble" => numbers(rest).into_iter().map(|at| vec![at]).collect(),
            _ => Vec::new(),
        };
        let rotation = |count: usize| {
            perm(
                cards,
                (0..piles[0].len())
                    .map(|at| piles.iter().take(count).map(|pile| pile[at]).collect()),
            )
        };
        let items = Vec::from_iter(rest.trim_matches(['{', '}', '<', '>']).split(','));
        let step = match keyword {
            "" => return,
            "label" => {
                self.labels.insert(rest.into(), self.steps.len());
                return;
            }
            "perm" => Step::Move(vec![(cycles(rest), Fraction::one())], false),
            "cut" => Step::Move(uniform_on_group(&[rotation(cards)]), true),
            "scramble" => Step::Move(uniform_on_group(&[rotation(cards), rotation(2)]), true),
            "shuffle" if rest.starts_with('<') => {
                Step::Move(uniform_on_group(&Vec::from_iter(items.into_iter().map(cycles))), true)
            }
            "shuffle" => {
                let even = format!("1/{}", items.len());
                let each = items.iter().map(|item| item.split_once(':').unwrap_or((item, &even)));
                Step::Move(each.map(|(perm, share)| (cycles(perm), weight(share))).collect(), true)
            }
            "turn" => Step::Turn(numbers(rest), Vec::new(), self.steps.len() + 1),
            "goto" => Step::Goto(rest.into()),
            "restart" => Step::Restart,
            "result" => Step::Result(items.into_iter().map(numbers).collect()),
            "announce" => Step::Announce(rest.parse().into_iter().collect()),
            _ => panic!("{text}"),
        };
        self.steps.push(step);
    }

    /// What a step shows, the next step and row, and the chance of that. Nothing once a run has ended.
    fn next(&self, input: usize, at: usize, row: &Row) -> Vec<(Option<Row>, usize, Row, Fraction)> {
        let certain = |shown, to, row: &Row| vec![(shown, to, row.clone(), Fraction::one())];
        match self.steps.get(at) {
            Some(Step::Move(list, _)) => Vec::from_iter(list.iter().map(|(perm, share)| {
                let mut moved = row.clone();
                perm.iter().zip(row).for_each(|(&to, card)| moved[to] = card.clone());
                (None, at + 1, moved, share.clone())
            })),
            Some(Step::Turn(positions, arms, below)) => {
                let shown = Vec::from_iter(positions.iter().map(|&at| row[at].clone()));
                let fits =
                    |arm: &&(Row, usize)| arm.0.iter().zip(&shown).all(|(a, b)| a == "?" || a == b);
                let to = arms.iter().find(fits).map_or(*below, |arm| arm.1);
                certain(Some(shown), to, row)
            }
            Some(Step::Goto(label)) => certain(None, self.labels[label], row),
            Some(Step::Restart) => certain(None, 0, &self.inputs[input].1),
            Some(Step::Result(_) | Step::Announce(_)) | None => Vec::new(),
        }
    }

    /// Whether a run that has ended is right, and what all runs with its trace must agree on.
    fn judge(&self, input: usize, at: usize, row: &Row) -> (bool, String) {
        let outputs = &self.inputs[input].0;
        let value = |cards: &Row| match (&*cards[0], &*cards[1]) {
            _ if !self.encodings.is_empty() => self
                .encodings
                .iter()
                .find(|encoding| encoding.1 == *cards)
                .map(|encoding| encoding.0),
            ("♣", "♥") => Some(0),
            ("♥", "♣") => Some(1),
            (a, b) => Some(i64::from(a.parse::<u8>().ok()? > b.parse().ok()?)).filter(|_| a != b),
        };
        match self.steps.get(at) {
            Some(Step::Announce(values)) if values.is_empty() => (true, format!("{outputs:?}")),
            Some(Step::Announce(values)) => (values == outputs, String::new()),
            Some(Step::Result(results)) => {
                let cards = |positions: &Vec<usize>| {
                    Vec::from_iter(positions.iter().map(|&position| row[position].clone()))
                };
                let is_right = results
                    .iter()
                    .map(|positions| value(&cards(positions)))
                    .eq(outputs.iter().map(|&output| Some(output)));
                let made_of = results.iter().map(|positions| BTreeSet::from_iter(cards(positions)));
                (
                    is_right,
                    format!("{:?}", Vec::from_iter(made_of.filter(|_| self.encodings.is_empty()))),
                )
            }
            _ => (false, String::new()),
        }
    }

    pub fn flow(&self) -> Flow {
        let mut flow = Flow { is_bounded: true, ..Flow::default() };
        for (input, (_, first)) in self.inputs.iter().enumerate() {
            let (mut now, mut shuffles, mut wrong) =
                (BTreeMap::from([((0, first.clone()), 1.0)]), 0.0, 0.0);
            let mut known = BTreeMap::new();
            for _ in 0..5000 {
                for (place @ (at, row), chance) in &std::mem::take(&mut now) {
                    let onward: &Vec<_> = known.entry(place.clone()).or_insert_with(|| {
                        let each = self.next(input, *at, row).into_iter();
                        each.map(|(_, to, row, share)| ((to, row), share.to_f64().unwrap()))
                            .collect()
                    });
                    shuffles += chance
                        * f64::from(matches!(self.steps.get(*at), Some(Step::Move(_, true))));
                    wrong +=
                        chance * f64::from(onward.is_empty() && !self.judge(input, *at, row).0);
                    onward.iter().for_each(|(to, share)| {
                        *now.entry(to.clone()).or_default() += chance * share
                    });
                }
                if now.values().sum::<f64>() < 1e-12 {
                    break;
                }
            }
            flow.unended = flow.unended.max(now.values().sum());
            flow.is_bounded &= now.is_empty();
            (flow.shuffles, flow.wrong) = (flow.shuffles.max(shuffles), flow.wrong.max(wrong));
        }
        flow
    }

    pub fn traces(&self, most_turns: usize) -> Traces {
        let mut found = Traces { are_all: true, ..Traces::default() };
        let rows = self
            .inputs
            .iter()
            .enumerate()
            .map(|(input, laid)| ((input, laid.1.clone()), Fraction::one()));
        let mut pending = vec![(0, 0, 0, BTreeMap::from_iter(rows))];
        let earliest = |fault: &mut Option<usize>, turns: usize| {
            *fault = Some(fault.unwrap_or(turns).min(turns))
        };
        let is_open = self.steps.iter().any(|step| matches!(step, Step::Announce(_)));
        let all = || 0..self.inputs.len();
        let fellows =
            |x: usize| all().filter(move |&y| !is_open || self.inputs[x].0 == self.inputs[y].0);
        while let Some((at, turns, quiet, state)) = pending.pop() {
            let (mut chances, mut after) =
                (vec![Fraction::zero(); self.inputs.len()], BTreeMap::new());
            for ((input, row), chance) in &state {
                chances[*input] += chance;
                for (shown, to, row, share) in self.next(*input, at, row) {
                    let fork: &mut BTreeMap<_, Fraction> = after.entry((shown, to)).or_default();
                    *fork.entry((*input, row)).or_default() += chance * share;
                }
            }
            if all().any(|x| fellows(x).any(|y| chances[x] != chances[y])) {
                earliest(&mut found.leak, turns);
            }
            if after.is_empty() {
                let ends = BTreeSet::from_iter(
                    state.keys().map(|(input, row)| self.judge(*input, at, row)),
                );
                if ends.iter().any(|end| !end.0) {
                    earliest(&mut found.wrong, turns);
                } else if ends.len() > 1 {
                    earliest(&mut found.unsettled, turns);
                }
                let p = |x: usize| chances[x].to_f64().unwrap();
                let mean = |x: usize| fellows(x).map(p).sum::<f64>() / fellows(x).count() as f64;
                let bits = all().filter(|&x| p(x) > 0.0).map(|x| p(x) * (p(x) / mean(x)).log2());
                found.leak_bits += bits.sum::<f64>() / self.inputs.len() as f64;
            }
            for ((shown, to), state) in after {
                let (turns, quiet) =
                    if shown.is_some() { (turns + 1, 0) } else { (turns, quiet + 1) };
                let goes_on = turns <= most_turns && quiet <= self.steps.len();
                found.are_all &= goes_on;
                pending.extend(goes_on.then_some((to, turns, quiet, state)));
            }
        }
        found
    }
}
