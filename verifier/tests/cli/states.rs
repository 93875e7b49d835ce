//! A referee's check of a closed tree, from states.csv alone. It uses nothing of the program.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational as Fraction;
use num_traits::One;

use super::*;

type Cards = Vec<String>;

/// The weight of each input and row.
type Weights = BTreeMap<(String, Cards), Fraction>;

#[derive(Default)]
struct State {
    step: String,
    weights: Weights,
    /// By what is shown.
    next: BTreeMap<String, usize>,
}

struct Tree {
    states: BTreeMap<usize, State>,
    outputs: BTreeMap<String, String>,
}

fn positions(text: &str) -> Vec<usize> {
    text.split_whitespace().map(|word| word.parse::<usize>().unwrap() - 1).collect()
}

fn moved(perm: &str, row: &Cards) -> Cards {
    let mut after = row.clone();
    for cycle in perm.replace("id", "").split(['(', ')']).map(positions) {
        (0..cycle.len())
            .for_each(|at| after[cycle[(at + 1) % cycle.len()]] = row[cycle[at]].clone());
    }
    after
}

/// The probability of all these rows, for each input that has one.
fn masses(weights: &Weights) -> BTreeMap<String, Fraction> {
    let mut masses: BTreeMap<String, Fraction> = BTreeMap::new();
    weights
        .iter()
        .for_each(|((input, _), weight)| *masses.entry(input.clone()).or_default() += weight);
    masses
}

impl Tree {
    fn read(csv: &str) -> Self {
        let mut tree = Self { states: BTreeMap::new(), outputs: BTreeMap::new() };
        for line in table(csv) {
            let state = tree.states.entry(line["state"].parse().unwrap()).or_default();
            let cards = line["row"].replace('♣', "♣ ").replace('♥', "♥ ");
            let weight = format!("{}/{}", line["numerator"], line["denominator"]).parse().unwrap();
            let row = cards.split_whitespace().map(String::from).collect();
            state.weights.insert((line["input"].clone(), row), weight);
            state
                .next
                .extend(line["next"].parse().map(|next| (line["shows"].replace(' ', ""), next)));
            state.step = line["step"].clone();
            tree.outputs.insert(line["input"].clone(), line["outputs"].clone());
        }
        tree
    }

    /// What a step makes of a state, by what it shows, before it is normalised.
    fn after(&self, State { step, weights, .. }: &State) -> BTreeMap<String, Weights> {
        let (keyword, rest) = step.split_once(' ').unwrap_or((step, ""));
        let mut after: BTreeMap<String, Weights> = BTreeMap::new();
        for ((input, row), weight) in weights {
            let mut add = |shown: String, row: Cards, weight: Fraction| {
                *after.entry(shown).or_default().entry((input.clone(), row)).or_default() += weight;
            };
            match keyword {
                "perm" => add(String::new(), moved(rest, row), weight.clone()),
                "shuffle" => rest.trim_matches(['{', '}']).split(", ").for_each(|item| {
                    let (perm, chance) = item.split_once(": ").unwrap();
                    add(
                        String::new(),
                        moved(perm, row),
                        weight * chance.parse::<Fraction>().unwrap(),
                    );
                }),
                "turn" => {
                    let shown = |at| if positions(rest).contains(&at) { &*row[at] } else { "?" };
                    add((0..row.len()).map(shown).collect(), row.clone(), weight.clone());
                }
                "restart" => {
                    let first = self.states[&1].weights.keys().find(|key| key.0 == *input).unwrap();
                    add(String::new(), first.1.clone(), weight.clone());
                }
                _ => {}
            }
        }
        after
    }

    /// Each state follows from those before it, and each turn is as likely for inputs that must look alike.
    fn is_secure(&self) -> bool {
        let is_open = self.states.values().any(|state| state.step.starts_with("announce"));
        let mut is_secure = true;
        for state in self.states.values() {
            let present = masses(&state.weights);
            assert!(present.values().all(One::is_one));
            let after = self.after(state);
            assert!(after.keys().eq(state.next.keys()), "the tree is not closed");
            for (shown, mut weights) in after {
                let chances = masses(&weights);
                weights.iter_mut().for_each(|((input, _), weight)| *weight /= &chances[input]);
                assert!(weights == self.states[&state.next[&shown]].weights, "{}", state.step);
                let alike = |a, b| !is_open || self.outputs[a] == self.outputs[b];
                is_secure &= chances.iter().all(|(a, chance)| {
                    present.keys().all(|b| !alike(a, b) || chances.get(b) == Some(chance))
                });
            }
        }
        is_secure
    }

    fn is_correct(&self) -> bool {
        let value = |cards: &Vec<&str>| match cards[..] {
            ["♣", "♥"] => Some(0),
            ["♥", "♣"] => Some(1),
            [a, b] => Some(usize::from(a.parse::<u8>().ok()? > b.parse().ok()?)),
            // The one listing with an encoding of its own has the place of a heart.
            _ => cards.iter().position(|&card| card == "♥"),
        };
        self.states.values().filter(|state| state.next.is_empty()).all(|state| {
            let (keyword, rest) = state.step.split_once(' ').unwrap_or((&state.step, ""));
            let mut made_of = BTreeSet::new();
            let is_right = state.weights.keys().all(|(input, row)| {
                let outputs = &self.outputs[input];
                let results = rest.split(", ").filter(|_| keyword == "result").map(positions);
                let results = Vec::from_iter(results.map(|positions| {
                    Vec::from_iter(positions.iter().map(|&position| &*row[position]))
                }));
                let sets =
                    Vec::from_iter(results.iter().map(|cards| BTreeSet::from_iter(cards.clone())));
                made_of.insert((sets, (keyword == "announce").then_some(outputs)));
                match keyword {
                    "result" => results
                        .iter()
                        .map(value)
                        .eq(outputs.split(' ').map(|output| output.parse().ok())),
                    _ => {
                        keyword == "announce"
                            && (rest.is_empty() || rest.replace(',', "") == *outputs)
                    }
                }
            });
            is_right && made_of.len() == 1
        })
    }

    /// From each state, each input that it has can come to a leaf.
    fn ends(&self) -> bool {
        let inputs = |state: &State| masses(&state.weights).into_keys();
        let all = Vec::from_iter(
            self.states.iter().flat_map(|(&at, state)| inputs(state).map(move |x| (at, x))),
        );
        let mut can_end = BTreeSet::new();
        for _ in 0..self.states.len() {
            for (at, input) in &all {
                let next = &self.states[at].next;
                if next.is_empty() || next.values().any(|&to| can_end.contains(&(to, input))) {
                    can_end.insert((*at, input));
                }
            }
        }
        can_end.len() == all.len()
    }
}

#[test]
fn a_closed_tree_is_checked_again_from_its_csv() {
    let desk = Desk::new();
    desk.write(
        "again.cards",
        "row a ♣ ♥\ncompute a\ncut 3 4\nturn 3\n  ♥: cut 1 2; restart\nresult 1 2",
    );
    desk.write("past.cards", "row a ♣ ♥\ncompute a\ncut 3 4\nturn 3\n  ♥: result 1 2");
    desk.run("python3 \"$FIXTURES/../scripts/adder.py\" 3 > adder.cards").exits(0);
    let written = ["again.cards", "past.cards", "adder.cards"].map(|name| desk.path(name));
    for file in listing_files().into_iter().chain(written) {
        let ran = desk.run(&format!("verify --protocol '{}' --json --out r", file.display()));
        assert_eq!(ran.err.contains("large or endless"), file.ends_with("endless-states.cards"));
        if !ran.err.contains("large or endless") {
            let (tree, checks) = (Tree::read(&desk.read("r/states.csv")), &ran.json()["checks"]);
            assert_eq!(tree.outputs.len(), ran.json()["protocol"]["inputs"]);
            assert_eq!(
                [tree.ends(), tree.is_correct(), tree.is_secure()],
                ["termination", "correctness", "security"].map(|check| checks[check] == "holds"),
                "{file:?}"
            );
        }
    }
}
