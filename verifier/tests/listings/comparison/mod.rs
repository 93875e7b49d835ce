//! Seeded random listings, on which the verifier must agree with the plain one: by the exact method
//! with its reductions and without them, and by sampling.
//!
//! `LISTING_SEEDS=2000..50000 scripts/test comparison` tries others.

mod dead_cards;
mod dice;
mod draft;
mod edits;
mod exact;
mod openings;
mod programs;
mod sampled;
mod sharings;

use std::collections::{BTreeMap, BTreeSet};
use std::panic::catch_unwind;

use graph_shuffle_verifier::{Listing, Options};

use crate::plain::Plain;
use crate::{all_listings, judged};
use dice::Dice;

/// A listing, and the kinds of case that it was made to be.
struct Case {
    text: String,
    kinds: BTreeSet<&'static str>,
}

/// Each way that a listing can come out, which [`compare`] tells.
const OUTCOMES: &[&str] = &[
    "proved, finite",
    "proved, with a loop",
    "fails termination",
    "fails correctness",
    "fails security, finite",
    "fails security, with a loop",
];

/// Gives the ways that the listing came out, and panics at a disagreement.
fn compare(text: &str, sampling_seed: Option<u64>) -> Vec<String> {
    let listing = Listing::parse("case", text).unwrap_or_else(|error| panic!("refused: {error}"));
    let plain = Plain::new(text);
    let reduced = judged(&listing, &Options::default().threads(1));
    let expected = exact::expected(&plain, &reduced);
    exact::agrees(&reduced, &plain, &expected);
    exact::agrees(
        &judged(&listing, &Options::default().threads(1).reduce(false)),
        &plain,
        &expected,
    );
    if let Some(seed) = sampling_seed {
        sampled::agrees(&listing, &plain, &expected, seed);
    }

    let runtime = if plain.has_loop() { "with a loop" } else { "finite" };
    let outcome = match expected.first_failure() {
        None => format!("proved, {runtime}"),
        Some("security") => format!("fails security, {runtime}"),
        Some(check) => format!("fails {check}"),
    };
    let mut outcomes = vec![outcome.clone()];
    if plain.has_chance() {
        outcomes.push(format!("chance {outcome}"));
    }
    if let Some(coalition) = expected.smallest_leaking() {
        outcomes.push(format!("it takes {} to see a leak", coalition.players.len()));
    }
    outcomes
}

/// Most random listings end wrongly, and then no witness of a leak is shown. So those get a second draw.
fn mostly_right(generate: fn(&mut Dice) -> Case, dice: &mut Dice) -> Case {
    let case = generate(dice);
    if Plain::new(&case.text).turns_to_wrong_ending().is_none() { case } else { generate(dice) }
}

/// How often each kind and outcome was met.
#[derive(Debug, Default)]
struct Tally(BTreeMap<String, usize>);

impl Tally {
    /// Compares so many cases, and samples some of them.
    fn of(rounds: u64, sampled_one_in: u64, generate: fn(&mut Dice) -> Case) -> Self {
        let seeds = match std::env::var("LISTING_SEEDS") {
            Ok(text) => {
                let (first, end) = text.split_once("..").unwrap();
                first.parse().unwrap()..end.parse().unwrap()
            }
            Err(_) => 0..rounds,
        };
        let (mut tally, mut disagreements) = (Self::default(), Vec::new());
        for seed in seeds {
            let Case { text, kinds } = mostly_right(generate, &mut Dice::new(seed));
            // Go on after a disagreement, since a later listing may show it in fewer steps.
            let Ok(outcomes) =
                catch_unwind(|| compare(&text, (seed % sampled_one_in == 0).then_some(seed)))
            else {
                eprintln!("That was seed {seed}:\n{text}\n");
                disagreements.push(text);
                continue;
            };
            let verdict = if outcomes[0].starts_with("proved") { "proved" } else { "refuted" };
            for kind in kinds.iter().map(|kind| format!("{kind}, {verdict}")).chain(outcomes) {
                *tally.0.entry(kind).or_default() += 1;
            }
        }
        if let Some(shortest) = disagreements.iter().min_by_key(|text| text.len()) {
            panic!("{} listings disagree, and the shortest is:\n{shortest}", disagreements.len());
        }
        println!("{tally:#?}");
        tally
    }

    #[track_caller]
    fn has(&self, least: usize, outcomes: &[impl AsRef<str>]) {
        for outcome in outcomes.iter().map(AsRef::as_ref) {
            let count = self.0.get(outcome).copied().unwrap_or(0);
            assert!(count >= least, "only {count} of `{outcome}`");
        }
    }

    /// Each kind must have been met in sound listings and in broken ones.
    #[track_caller]
    fn has_both_ways(&self, least: usize, kinds: &[&str]) {
        for kind in kinds {
            self.has(least, &[format!("{kind}, proved"), format!("{kind}, refuted")]);
        }
    }
}

#[test]
fn slow_shipped_listings_and_their_edits_agree() {
    for (_, text) in all_listings() {
        compare(&text, Some(1));
    }
    Tally::of(1200, 3, edits::generate).has(20, OUTCOMES);
}

#[test]
fn slow_openings_and_sorts_agree() {
    let tally = Tally::of(1000, 8, openings::generate);
    tally.has(10, OUTCOMES);
    tally.has_both_ways(3, &openings::kinds());
}

#[test]
fn slow_cards_that_seem_dead_agree() {
    let tally = Tally::of(500, 8, dead_cards::generate);
    tally.has_both_ways(3, &dead_cards::kinds());
}

#[test]
fn slow_programs_agree() {
    let tally = Tally::of(600, 8, programs::without_players);
    tally.has(10, OUTCOMES);
    tally.has_both_ways(5, programs::PUBLIC_KINDS);
}

#[test]
fn slow_programs_with_players_agree() {
    let tally = Tally::of(1000, 8, programs::with_players);
    tally.has(10, OUTCOMES);
    tally.has(5, &Vec::from_iter(OUTCOMES.iter().map(|outcome| format!("chance {outcome}"))));
    tally.has(5, &[0, 1].map(|size| format!("it takes {size} to see a leak")));
    tally.has_both_ways(5, programs::PUBLIC_KINDS);
    tally.has_both_ways(5, programs::PRIVATE_KINDS);
}

#[test]
fn slow_sharings_agree() {
    let tally = Tally::of(120, 8, sharings::generate);
    tally.has(5, &[1, 2, 3].map(|size| format!("it takes {size} to see a leak")));
    tally.has_both_ways(3, sharings::MASKS);
}
