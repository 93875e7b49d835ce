//! A plain search on exact states of two inputs, which shares nothing with `verify search`.

use std::collections::BTreeMap;

use itertools::Itertools;

/// For each input, the weight of each row.
type Weights = Vec<BTreeMap<Vec<u8>, u64>>;

/// Where each card goes, with a weight.
pub type List = Vec<(Vec<usize>, u64)>;

/// The lines of a protocol for each truth table that has one. Bit 2a + b is the value at (a, b).
type Protocols = BTreeMap<u8, Vec<String>>;

/// The powers of a permutation, each with weight 1.
pub fn powers(perm: &[usize]) -> List {
    let identity = Vec::from_iter(0..perm.len());
    let next = |power: &Vec<usize>| {
        Some(power.iter().map(|&point| perm[point]).collect()).filter(|power| *power != identity)
    };
    std::iter::successors(Some(identity.clone()), next).map(|power| (power, 1)).collect()
}

fn cycles(perm: &[usize]) -> Vec<Vec<usize>> {
    let cycle = |first: usize| {
        Vec::from_iter(std::iter::successors(Some(first), |&at| {
            Some(perm[at]).filter(|&to| to != first)
        }))
    };
    (0..perm.len())
        .map(cycle)
        .filter(|cycle| cycle.len() > 1 && cycle.iter().all(|point| *point >= cycle[0]))
        .collect()
}

/// All random cuts of single cards, or all bisection cuts.
pub fn class(cards: usize, name: &str) -> Vec<List> {
    let fits = |perm: &Vec<usize>| match (name, cycles(perm)) {
        ("cuts", cycles) => cycles.len() == 1,
        (_, cycles) => !cycles.is_empty() && cycles.iter().all(|cycle| cycle.len() == 2),
    };
    let groups = (0..cards).permutations(cards).filter(fits).map(|perm| powers(&perm));
    groups.map(|list| list.into_iter().sorted().collect()).unique().collect()
}

pub fn expression(table: u8) -> String {
    let terms = (0..4).filter(|at| table >> at & 1 == 1);
    terms.map(|at| format!("((a == {}) & (b == {}))", at / 2, at % 2)).join(" | ")
}

/// The truth tables that depend on both inputs.
pub fn tables() -> impl Iterator<Item = u8> {
    (0..16).filter(|table| ![0, 15, 3, 12, 5, 10].contains(table))
}

/// All that can be computed from `a b` and these further cards, with at most `most` of these shuffles.
pub fn protocols(helpers: &[u8], menu: &[List], most: usize) -> Protocols {
    let row = |input: u8| [&[input / 2, 1 - input / 2, input % 2, 1 - input % 2], helpers].concat();
    from(&(0..4).map(|input| BTreeMap::from([(row(input), 1)])).collect(), menu, most)
}

fn from(state: &Weights, menu: &[List], most: usize) -> Protocols {
    let cards = state[0].keys().next().unwrap().len();
    let mut found = Protocols::new();
    for (left, right) in (0..cards).cartesian_product(0..cards) {
        let bit = |rows: &BTreeMap<Vec<u8>, u64>| {
            rows.keys()
                .map(|row| (row[left] != row[right]).then_some(row[left]))
                .all_equal_value()
                .ok()?
        };
        let table =
            state.iter().enumerate().map(|(at, rows)| Some(bit(rows)? << at)).sum::<Option<u8>>();
        found
            .extend(table.map(|table| (table, vec![format!("result {} {}", left + 1, right + 1)])));
    }
    for at in 0..cards {
        let showing = |face: u8| -> Weights {
            let part = |rows: &BTreeMap<Vec<u8>, u64>| {
                rows.clone().into_iter().filter(|row| row.0[at] == face).collect()
            };
            state.iter().map(part).collect()
        };
        let parts = [showing(0), showing(1)];
        let is_secure = |part: &Weights| {
            part.iter()
                .map(|rows| rows.values().sum::<u64>())
                .all_equal_value()
                .is_ok_and(|sum| sum > 0)
        };
        if parts.iter().all(is_secure) {
            let [clubs, hearts] = parts.map(|part| from(&part, menu, most));
            for (table, club) in clubs.iter().filter(|(table, _)| hearts.contains_key(table)) {
                let head = [format!("turn {}", at + 1), "  C:".into()];
                let arm = club.iter().map(|line| format!("    {line}"));
                found.entry(*table).or_insert_with(|| {
                    head.into_iter().chain(arm).chain(hearts[table].clone()).collect()
                });
            }
        }
    }
    for list in menu.iter().filter(|_| most > 0) {
        let mut after: Weights = vec![BTreeMap::new(); 4];
        for ((input, rows), (perm, share)) in state.iter().enumerate().cartesian_product(list) {
            for (row, weight) in rows {
                let mut moved = row.clone();
                perm.iter().zip(row).for_each(|(&to, &face)| moved[to] = face);
                *after[input].entry(moved).or_default() += weight * share;
            }
        }
        for (table, lines) in from(&after, menu, most - 1) {
            found.entry(table).or_insert_with(|| [vec![written(list)], lines].concat());
        }
    }
    found
}

fn written(list: &List) -> String {
    let whole: u64 = list.iter().map(|&(_, weight)| weight).sum();
    let item = |(perm, share): &(Vec<usize>, u64)| {
        let cycles = cycles(perm)
            .iter()
            .map(|cycle| format!("({})", cycle.iter().map(|point| point + 1).join(" ")))
            .join("");
        format!("{}: {share}/{whole}", if cycles.is_empty() { "id" } else { &cycles })
    };
    format!("shuffle {{{}}}", list.iter().map(item).join(", "))
}
