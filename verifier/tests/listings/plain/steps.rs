//! The steps of a listing, as one flat list with jumps.

use std::collections::BTreeMap;

use super::Card;
use super::expression::Expression;
use super::head::Head;
use super::shuffles::{self, Permutation, Shuffle, read_cycles};
use super::words::{self, first_word, names_and_range, piles, positions};

pub enum Step {
    Perm(Permutation),
    Shuffle(Shuffle),
    Turn(Turn),
    Sort(Vec<Vec<usize>>),
    /// A player, and what that player does.
    Private(usize, Private),
    Goto(String),
    Restart,
    Result(Vec<Vec<usize>>),
    Announce(Option<Vec<i64>>),
}

pub enum Private {
    Toss { name: String, range: Vec<i64> },
    Look { positions: Vec<usize>, names: Vec<String> },
    Perm { permutation: Permutation, condition: Expression },
}

pub struct Turn {
    pub piles: Vec<Vec<usize>>,
    pub shows: Option<(Vec<Card>, Freedom)>,
    /// Each arm's pattern and first step.
    pub arms: Vec<(Vec<Option<Card>>, usize)>,
    pub below_arms: usize,
}

/// How the turned piles may differ from the pattern that they must show.
#[derive(Clone, Copy)]
pub enum Freedom {
    None,
    AnyOrder,
    AnyRotation,
}

#[derive(Default)]
pub struct Steps {
    pub list: Vec<Step>,
    pub labels: BTreeMap<String, usize>,
}

impl Steps {
    pub fn read(lines: &[&str], head: &Head) -> Self {
        let mut steps = Self::default();
        steps.read_block(lines, head);
        steps
    }

    pub fn are_open(&self) -> bool {
        self.list.iter().any(|step| matches!(step, Step::Announce(_)))
    }

    fn read_block(&mut self, lines: &[&str], head: &Head) {
        for (line, under) in with_indented(lines) {
            self.read_line(line, under, head);
        }
    }

    /// A line of steps. If arms are under it, its last step is their turn.
    fn read_line(&mut self, line: &str, under: &[&str], head: &Head) {
        for step in line.split(';').filter(|step| !step.trim().is_empty()) {
            self.read_step(step, head);
        }
        if under.is_empty() {
            return;
        }
        let (turn_index, mut arms) = (self.list.len() - 1, Vec::new());
        let label = format!("below the arms of {turn_index}");
        for (arm, further) in with_indented(under) {
            let (pattern, inline) = arm.split_once(':').unwrap();
            arms.push((words::pattern(&pattern.replace("else", "")), self.list.len()));
            self.read_line(inline, &[], head);
            self.read_block(further, head);
            self.list.push(Step::Goto(label.clone()));
        }
        let below_arms = self.list.len();
        self.labels.insert(label, below_arms);
        let Step::Turn(turn) = &mut self.list[turn_index] else { panic!("{line}") };
        (turn.arms, turn.below_arms) = (arms, below_arms);
    }

    fn read_step(&mut self, text: &str, head: &Head) {
        let ((keyword, rest), cards) = (first_word(text), head.cards());
        let step = match keyword {
            "label" => {
                self.labels.insert(rest.into(), self.list.len());
                return;
            }
            "perm" => Step::Perm(read_cycles(rest, cards)),
            "cut" => Step::Shuffle(shuffles::read_cut(rest, cards)),
            "scramble" => Step::Shuffle(shuffles::read_scramble(rest, cards)),
            "shuffle" => Step::Shuffle(shuffles::read_shuffle(rest, cards)),
            "turn" => Step::Turn(read_turn(rest, self.list.len() + 1)),
            "sort" => Step::Sort(piles(rest)),
            "goto" => Step::Goto(rest.into()),
            "restart" => Step::Restart,
            "result" => Step::Result(rest.split(',').map(positions).collect()),
            "announce" if rest.is_empty() => Step::Announce(None),
            "announce" => Step::Announce(Some(
                rest.split(',').map(|value| value.trim().parse().unwrap()).collect(),
            )),
            name => {
                let player = head.players.iter().position(|player| player.name == name);
                Step::Private(player.expect(text), read_private(rest, head))
            }
        };
        self.list.push(step);
    }
}

/// Each of the outermost lines, with those that are indented under it.
fn with_indented<'a>(lines: &'a [&'a str]) -> impl Iterator<Item = (&'a str, &'a [&'a str])> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let blocks = lines.chunk_by(move |_, next| indent(next) > indent(lines[0]));
    blocks.map(|block| (block[0], &block[1..]))
}

fn read_turn(text: &str, next_step: usize) -> Turn {
    let (turned, shows) = match text.split_once(" shows ") {
        Some((turned, shows)) => (turned, Some(read_shows(shows))),
        None => (text, None),
    };
    Turn { piles: piles(turned), shows, arms: Vec::new(), below_arms: next_step }
}

fn read_shows(text: &str) -> (Vec<Card>, Freedom) {
    let (pattern, freedom) = match text.split_once(" in any ") {
        None => (text, Freedom::None),
        Some((pattern, "order")) => (pattern, Freedom::AnyOrder),
        Some((pattern, "rotation")) => (pattern, Freedom::AnyRotation),
        Some(_) => panic!("{text}"),
    };
    (words::cards(&pattern.replace('|', " ")), freedom)
}

fn read_private(text: &str, head: &Head) -> Private {
    match first_word(text) {
        ("tosses", rest) => {
            let (names, range) = names_and_range(rest);
            let [name] = names.try_into().unwrap();
            Private::Toss { name, range }
        }
        ("looks", rest) => {
            let (looked_at, names) = rest.split_once(" as ").unwrap();
            let names = names.split_whitespace().map(String::from).collect();
            Private::Look { positions: positions(looked_at), names }
        }
        ("perm", rest) => {
            let (cycles, condition) = rest.split_once(" if ").unwrap_or((rest, "1"));
            let condition = Expression::read(condition, &head.lets);
            Private::Perm { permutation: read_cycles(cycles, head.cards()), condition }
        }
        _ => panic!("{text}"),
    }
}
