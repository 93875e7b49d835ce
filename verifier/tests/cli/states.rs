//! A referee's check of a closed tree, from states.csv alone. It uses nothing of the program.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational as Fraction;
use num_traits::One;

use super::*;

type Cards = Vec<String>;

/// The value of each toss and look, by its name.
type Notes = BTreeMap<String, String>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Row {
    input: String,
    cards: Cards,
    notes: Notes,
}

type Weights = BTreeMap<Row, Fraction>;

/// For each input and outputs, the probability of each trace together with those outputs.
type Endings = BTreeMap<(String, String), BTreeMap<Vec<String>, Fraction>>;

#[derive(Default)]
struct State {
    step: String,
    weights: Weights,
    /// The rows that a private `perm` leaves as they are.
    unmoved: BTreeSet<Row>,
    /// By what is shown.
    next: BTreeMap<String, usize>,
}

#[derive(Default)]
struct Tree {
    states: BTreeMap<usize, State>,
    outputs: BTreeMap<String, String>,
    /// If the outputs are random, the probability of each, by input.
    distributions: BTreeMap<String, BTreeMap<String, Fraction>>,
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
        .for_each(|(row, weight)| *masses.entry(row.input.clone()).or_default() += weight);
    masses
}

/// `{a: 1/3, b: 2/3}`.
fn weighted(list: &str) -> impl Iterator<Item = (&str, Fraction)> {
    let items =
        list.trim_matches(['{', '}']).split(", ").map(|item| item.split_once(": ").unwrap());
    items.map(|(item, chance)| (item, chance.parse().unwrap()))
}

/// The value of a result. A listing with an encoding of its own has one card, or the place of a heart.
fn value(cards: &[&str]) -> Option<usize> {
    match *cards {
        ["♣"] | ["♣", "♥"] => Some(0),
        ["♥"] | ["♥", "♣"] => Some(1),
        [a, b] => Some(usize::from(a.parse::<u8>().ok()? > b.parse().ok()?)),
        _ => cards.iter().position(|&card| card == "♥"),
    }
}

impl State {
    /// The cards of each result, if this leaf has results.
    fn results<'a>(&self, row: &'a Row) -> Vec<Vec<&'a str>> {
        let results = self.step.strip_prefix("result ").into_iter().flat_map(|all| all.split(", "));
        let cards =
            |result| positions(result).iter().map(|&position| &*row.cards[position]).collect();
        results.map(cards).collect()
    }

    /// The outputs that this leaf gives a row, unless it is wrong for any input, or a bare `announce`.
    fn given(&self, row: &Row) -> Option<String> {
        if let Some(values) = self.step.strip_prefix("announce ") {
            return Some(values.replace(',', ""));
        }
        let values = self.results(row).into_iter().map(|cards| Some(value(&cards)?.to_string()));
        Some(values.collect::<Option<Vec<_>>>()?.join(" ")).filter(|values| !values.is_empty())
    }
}

impl Tree {
    fn read(csv: &str) -> Self {
        let mut tree = Self::default();
        for line in table(csv) {
            let state = tree.states.entry(line["state"].parse().unwrap()).or_default();
            let cards = "♣♥♠♦"
                .chars()
                .fold(line["row"].clone(), |row, suit| row.replace(suit, &format!("{suit} ")));
            let weight = format!("{}/{}", line["numerator"], line["denominator"]).parse().unwrap();
            let notes = line.get("notes").into_iter().flat_map(|notes| notes.split(','));
            let notes = notes.filter_map(|note| note.split_once('='));
            let row = Row {
                input: line["input"].clone(),
                cards: cards.split_whitespace().map(String::from).collect(),
                notes: notes.map(|(name, value)| (name.into(), value.into())).collect(),
            };
            if line.get("moves").is_some_and(|moves| moves == "false") {
                state.unmoved.insert(row.clone());
            }
            assert!(state.weights.insert(row, weight).is_none(), "a row comes twice");
            if let Some(distribution) = line.get("distribution") {
                let chances =
                    weighted(distribution).map(|(outputs, chance)| (outputs.into(), chance));
                tree.distributions.insert(line["input"].clone(), chances.collect());
            }
            state
                .next
                .extend(line["next"].parse().map(|next| (line["shows"].replace(' ', ""), next)));
            state.step = line["step"].clone();
            tree.outputs.insert(line["input"].clone(), line["outputs"].clone());
        }
        tree
    }

    /// What a step makes of a state, by what it shows, before it is normalised.
    fn after(&self, State { step, weights, unmoved, .. }: &State) -> BTreeMap<String, Weights> {
        let (keyword, rest) = step.split_once(' ').unwrap_or((step, ""));
        let mut after: BTreeMap<String, Weights> = BTreeMap::new();
        for (row, weight) in weights {
            let mut add = |shown: &str, row: Row, weight: Fraction| {
                *after.entry(shown.into()).or_default().entry(row).or_default() += weight;
            };
            let permuted = |perm: &str| Row { cards: moved(perm, &row.cards), ..row.clone() };
            match keyword {
                "perm" if unmoved.contains(row) => add("", row.clone(), weight.clone()),
                "perm" => add("", permuted(rest.split(" if ").next().unwrap()), weight.clone()),
                "shuffle" => weighted(rest)
                    .for_each(|(perm, chance)| add("", permuted(perm), weight * chance)),
                "turn" => {
                    let turned = positions(rest);
                    let shown = |position| {
                        if turned.contains(&position) { &*row.cards[position] } else { "?" }
                    };
                    add(
                        &String::from_iter((0..row.cards.len()).map(shown)),
                        row.clone(),
                        weight.clone(),
                    );
                }
                "tosses" => {
                    let (name, range) = rest.split_once(" in ").unwrap();
                    let (first, last) = range.split_once("..").unwrap();
                    let [first, last] = [first, last].map(|end| end.parse::<i64>().unwrap());
                    for value in first..=last {
                        let mut row = row.clone();
                        row.notes.insert(name.into(), value.to_string());
                        add("", row, weight / Fraction::from_integer((last - first + 1).into()));
                    }
                }
                "looks" => {
                    let (seen, names) = rest.split_once(" as ").unwrap_or((rest, ""));
                    let mut row = row.clone();
                    for (position, name) in
                        positions(seen).into_iter().zip(names.split_whitespace())
                    {
                        row.notes.insert(name.into(), row.cards[position].clone());
                    }
                    add("", row, weight.clone());
                }
                "restart" => {
                    let first =
                        self.states[&1].weights.keys().find(|first| first.input == row.input);
                    add("", first.unwrap().clone(), weight.clone());
                }
                _ => {}
            }
        }
        after
    }

    fn is_open(&self) -> bool {
        self.states.values().any(|state| state.step.starts_with("announce"))
    }

    /// Each state follows from those before it, and each turn is as likely for inputs that must look alike.
    fn is_secure(&self) -> bool {
        let is_open = self.is_open();
        let mut is_secure = true;
        for state in self.states.values() {
            let present = masses(&state.weights);
            assert!(present.values().all(One::is_one));
            let after = self.after(state);
            assert!(after.keys().eq(state.next.keys()), "the tree is not closed");
            for (shown, mut weights) in after {
                let chances = masses(&weights);
                weights.iter_mut().for_each(|(row, weight)| *weight /= &chances[&row.input]);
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
        self.states.values().filter(|state| state.next.is_empty()).all(|state| {
            let mut made_of = BTreeSet::new();
            let is_right = state.weights.keys().all(|row| {
                let outputs = &self.outputs[&row.input];
                // Which cards make up a result can tell something only if there are two of them.
                let pairs = state.results(row).into_iter().filter(|cards| cards.len() == 2);
                let sets = Vec::from_iter(pairs.map(BTreeSet::from_iter));
                made_of.insert((sets, (state.step == "announce").then_some(outputs)));
                let is_possible = |given: String| match self.distributions.get(&row.input) {
                    Some(distribution) => distribution.contains_key(&given),
                    None => given == *outputs,
                };
                state.step == "announce" || state.given(row).is_some_and(is_possible)
            });
            is_right && made_of.len() == 1
        })
    }

    /// Adds the runs from a state on, which each input comes to with a chance. The tree must have no loop.
    fn add_endings(
        &self,
        state: usize,
        trace: &[String],
        chances: &BTreeMap<String, Fraction>,
        endings: &mut Endings,
    ) {
        let state = &self.states[&state];
        assert!(trace.len() < self.states.len(), "there is a loop");
        for (row, weight) in state.weights.iter().filter(|_| state.next.is_empty()) {
            let case = (row.input.clone(), state.given(row).unwrap_or_default());
            *endings.entry(case).or_default().entry(trace.into()).or_default() +=
                weight * &chances[&row.input];
        }
        for (shown, weights) in self.after(state) {
            let mut onward = masses(&weights);
            onward.iter_mut().for_each(|(input, chance)| *chance *= &chances[input]);
            self.add_endings(
                state.next[&shown],
                &[trace, std::slice::from_ref(&shown)].concat(),
                &onward,
                endings,
            );
        }
    }

    /// Whether random outputs have their distribution, and whether the trace given the input and the
    /// outputs depends only on what is open.
    fn judge_random_outputs(&self) -> (bool, bool) {
        let mut endings = Endings::new();
        self.add_endings(1, &[], &masses(&self.states[&1].weights), &mut endings);
        let (mut is_unbiased, mut is_secure) = (true, true);
        let mut by_what_is_open = BTreeMap::new();
        for ((input, outputs), mut traces) in endings {
            let chance: Fraction = traces.values().sum();
            is_unbiased &= self.distributions[&input].get(&outputs) == Some(&chance);
            traces.values_mut().for_each(|joint| *joint /= &chance);
            let first = by_what_is_open.entry(self.is_open().then_some(outputs));
            is_secure &= *first.or_insert_with(|| traces.clone()) == traces;
        }
        (is_unbiased, is_secure)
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
            assert_agrees(&desk, &ran.json(), &file.display().to_string());
        }
    }
}

#[test]
fn so_is_one_with_sorts_private_steps_or_random_outputs() {
    let desk = Desk::new();
    for listing in wider::all() {
        let ran = desk.feed("verify --protocol - --json --out r", &listing);
        assert_agrees(&desk, &ran.json(), &listing);
    }
}

/// The tree is the onlookers', so it is their security that it settles.
fn assert_agrees(desk: &Desk, result: &Value, context: &str) {
    let (tree, checks) = (Tree::read(&desk.read("r/states.csv")), &result["checks"]);
    assert_eq!(tree.outputs.len(), result["protocol"]["inputs"]);
    let onlookers = result["function"]["coalitions"].get(0);
    let security = onlookers.map_or(&checks["security"], |onlookers| &onlookers["security"]);
    let (mut is_correct, mut is_secure) = (tree.is_correct(), tree.is_secure());
    if !tree.distributions.is_empty() {
        let (is_unbiased, hides_them) = tree.judge_random_outputs();
        is_correct &= is_unbiased;
        is_secure = is_correct && hides_them;
    }
    assert_eq!(
        [tree.ends(), is_correct, is_secure],
        [&checks["termination"], &checks["correctness"], security].map(|check| check == "holds"),
        "{context}"
    );
}

#[test]
fn columns_are_added_only_at_the_end_and_where_they_are_needed() {
    let added = |listing: &str| {
        let desk = Desk::new();
        desk.feed("verify --protocol - --out r", listing).exits(0);
        let first = "\u{feff}state,line,step,row,input,outputs,probability,numerator,denominator,shows,next";
        desk.read("r/states.csv").lines().next().unwrap().strip_prefix(first).unwrap().to_owned()
    };
    assert_eq!(added(wider::ADD_MOD_3), "");
    assert_eq!(added(wider::LOTTERY), ",distribution");
    assert_eq!(added(wider::PRIVATE_XOR), ",player,notes,moves");
    assert_eq!(added(wider::ONE_WOLF), ",player,notes,moves,distribution");
}
