//! A random listing in the making.
//!
//! Random steps hardly ever compute a function that was chosen first, and a wrong listing has no
//! witness of a leak. So the steps come first, and `compute` is then fitted to what they do.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::Case;
use super::dice::Dice;
use crate::plain::{Outputs, Plain, TOLERANCE, Values};

/// Stands for an ending among the steps, until the draft is finished.
pub const END: &str = "END";

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// Every run announces 0, so only a `shows` can go wrong.
    Constant,
    /// Each ending announces a bit.
    Announce,
    /// A bare `announce`, of a function that was chosen blindly.
    Bare,
    /// So many results, of one card each.
    Cards(usize),
    /// A bare `announce`, and no `compute`.
    Sharing,
}

pub struct Draft<'a> {
    pub dice: &'a mut Dice,
    pub head: Vec<String>,
    pub steps: Vec<String>,
    /// The positions that a result may take.
    pub results: Vec<usize>,
    /// Whether `compute` may be random.
    pub allows_chance: bool,
    kinds: BTreeSet<&'static str>,
}

impl<'a> Draft<'a> {
    pub fn new(dice: &'a mut Dice) -> Self {
        let (head, steps, results) = (Vec::new(), Vec::new(), Vec::new());
        Self { dice, head, steps, results, allows_chance: false, kinds: BTreeSet::new() }
    }

    /// Records that the listing is of this kind.
    pub fn note(&mut self, kind: &'static str) {
        self.kinds.insert(kind);
    }

    /// Picks one of the kinds, and records it.
    pub fn choose(&mut self, kinds: &[&'static str]) -> &'static str {
        let kind = self.dice.pick(kinds);
        self.note(kind);
        kind
    }

    pub fn step(&mut self, step: impl Into<String>) {
        self.steps.push(step.into());
    }

    /// The row of the first input.
    pub fn first_row(&self) -> Vec<String> {
        Plain::new(&self.head.join("\n")).first_row()
    }

    /// A shuffle of some of these positions, of which there must be four.
    pub fn any_shuffle(&mut self, positions: &[usize]) -> String {
        let [p, q, r, s] = self.dice.distinct(positions);
        let shuffle = self.dice.pick(&[
            format!("cut {p} {q}"),
            format!("cut {p} {q} {r}"),
            format!("cut {p} {q} | {r} {s}"),
            format!("scramble {p} {q} {r}"),
            format!("shuffle <({p} {q})({r} {s}), ({p} {r})>"),
            format!("shuffle {{id, ({p} {q} {r})}}"),
            format!("shuffle {{id: 1/3, ({p} {q}): 2/3}}"),
            format!("shuffle {{({p} {r}): 1/4, ({p} {q})({r} {s}): 3/4}}"),
        ]);
        if shuffle.contains(':') {
            self.note("weighted shuffle");
        }
        shuffle
    }

    pub fn finish(mut self, ending: Ending) -> Case {
        let (compute, steps) = match ending {
            Ending::Constant => ("compute 0".into(), self.steps_with(ending)),
            Ending::Bare => {
                let function = self.dice.pick(&["a", "b", "a == b", "a == 1", "0"]);
                (format!("compute {function}"), self.steps_with(ending))
            }
            Ending::Sharing => (String::new(), self.steps_with(ending)),
            Ending::Announce => self.fitted(ending, 1),
            Ending::Cards(count) => {
                let cards = ["♣", "♥", "♠", "♦", "0", "1", "2", "3", "4"].iter().enumerate();
                self.head.extend(cards.map(|(value, card)| format!("output {value}: {card}")));
                self.fitted(ending, count)
            }
        };
        Case {
            text: format!("{}\n{compute}\n\n{steps}\n", self.head.join("\n")),
            kinds: self.kinds,
        }
    }

    /// The `compute` and the steps. It tries a few endings for some that a `compute` can fit.
    fn fitted(&mut self, ending: Ending, outputs: usize) -> (String, String) {
        loop {
            let steps = self.steps_with(ending);
            let fit = self.fit(&steps);
            if fit.is_right || self.dice.one_in(3) {
                return (fit.lines(outputs, self.dice), steps);
            }
        }
    }

    fn steps_with(&mut self, ending: Ending) -> String {
        let mut steps = self.steps.join("\n");
        while steps.contains(END) {
            let step = match ending {
                Ending::Constant => "announce 0".into(),
                Ending::Announce => format!("announce {}", self.dice.below(2)),
                Ending::Bare | Ending::Sharing => "announce".into(),
                Ending::Cards(count) => {
                    format!("result {}", self.dice.several(count, &self.results).iter().join(", "))
                }
            };
            steps = steps.replacen(END, &step, 1);
        }
        steps
    }

    fn fit(&self, steps: &str) -> Fit {
        let plain = Plain::new(&format!("{}\n{steps}", self.head.join("\n")));
        let table =
            plain.outputs().map(|(input, outputs)| (input.clone(), outputs.clone())).collect_vec();
        let is_whole = |number: f64| (number - number.round()).abs() < TOLERANCE;
        let divides = |&draws: &usize| {
            let mut probabilities = table.iter().flat_map(|(_, outputs)| outputs.values());
            probabilities.all(|probability| is_whole(probability * draws as f64))
        };
        let draws = (1..=if self.allows_chance { 48 } else { 1 }).find(divides);
        Fit { is_right: draws.is_some(), draws: draws.unwrap_or(1), table }
    }
}

/// A `compute` that gives each input its outputs, as nearly as so many draws of a `chance` can.
struct Fit {
    table: Vec<(Values, BTreeMap<Outputs, f64>)>,
    draws: usize,
    is_right: bool,
}

impl Fit {
    fn lines(&self, outputs: usize, dice: &mut Dice) -> String {
        let compute = (0..outputs).map(|output| self.expression(output)).join(", ");
        let compute = format!("compute {compute}");
        if self.draws == 1 {
            return compute;
        }
        // One draw too many now and then makes the right outputs too likely.
        let last = if dice.one_in(8) { self.draws } else { self.draws - 1 };
        format!("chance w in 0..{last}\n{compute}")
    }

    /// One output. It tests for each input that differs from the first.
    fn expression(&self, output: usize) -> String {
        let usual = self.by_draw(&self.table[0].1, output);
        let mut expression = usual.clone();
        for (input, distribution) in &self.table {
            let value = self.by_draw(distribution, output);
            if value != usual {
                let tests = input.iter().map(|(name, value)| format!("{name} == {value}"));
                expression = format!("if({}, {value}, {expression})", tests.format(" && "));
            }
        }
        expression
    }

    /// One output of one input, as a function of the draw w.
    fn by_draw(&self, distribution: &BTreeMap<Outputs, f64>, output: usize) -> String {
        let (mut expression, mut last_value, mut used) = (String::from("0"), 0, 0.0);
        for (outputs, probability) in distribution {
            let (first_draw, value) =
                ((used * self.draws as f64).round() as usize, outputs[output]);
            used += probability;
            if first_draw == 0 {
                expression = value.to_string();
            } else if first_draw < self.draws && value != last_value {
                expression = format!("if(w >= {first_draw}, {value}, {expression})");
            }
            last_value = value;
        }
        expression
    }
}

/// A card that is fixed, or that depends on one of the inputs a and b.
pub fn any_card(dice: &mut Dice) -> String {
    let test = dice.pick(&["a", "a == 1", "!a", "b", "b == 0"]);
    dice.pick(&[
        "♣".into(),
        "♥".into(),
        "♠".into(),
        "[a + 1]".into(),
        format!("[if({test}, ♥, ♣)]"),
        format!("[if({test}, ♥, ♣)]"),
        format!("[if({test}, ♣, ♦)]"),
    ])
}

/// `1 4 | 2 5`, or `1 2` if the piles are single cards.
pub fn written<T: ToString>(piles: &[Vec<T>]) -> String {
    let bar = if piles[0].len() == 1 { " " } else { " | " };
    piles.iter().map(|pile| pile.iter().map(T::to_string).join(" ")).join(bar)
}
