//! Listings that grow with a number.

use std::fmt::Write;

/// An AND of `inputs` bits: the six-card AND again and again, with the opened cards as the next helpers.
pub fn conjunction(inputs: usize) -> String {
    let names = Vec::from_iter((1..=inputs).map(|input| format!("x{input}")));
    let mut text = format!("row {} ♣ ♥\ncompute {}\n", names.join(" "), names.join(" & "));
    let (mut so_far, mut zero) = (1, 2 * inputs + 1);
    for next in (1..inputs).map(|input| 2 * input + 1) {
        let perm = format!("({so_far} {})({next} {zero})({} {})", so_far + 1, next + 1, zero + 1);
        writeln!(text, "shuffle {{id, {perm}}}\nturn {so_far} {}\n  ♥♣: perm {perm}", so_far + 1)
            .expect("a string takes any text");
        (so_far, zero) = (zero, so_far);
    }
    format!("{text}result {so_far} {}\n", so_far + 1)
}

/// Numbered cards are scrambled and opened, beside an input that nobody touches.
pub fn scramble(cards: usize) -> String {
    let last = cards + 2;
    format!("row a 1..{cards}\ncompute a\nscramble 3..{last}\nturn 3..{last}\nresult 1 2\n")
}

/// Each voter lays the number of a candidate, and the ballots are scrambled and opened.
pub fn vote(voters: usize, candidates: usize) -> String {
    let names = Vec::from_iter((1..=voters).map(|voter| format!("v{voter}")));
    let ballots = Vec::from_iter(names.iter().map(|name| format!("[{name}]")));
    let votes_for = |candidate: usize| {
        Vec::from_iter(names.iter().map(|name| format!("({name} == {candidate})"))).join(" + ")
    };
    let tally = Vec::from_iter((0..candidates).map(votes_for));
    let mut text = format!("input {} in 0..{}\n", names.join(" "), candidates - 1);
    text += &format!("row {}\ncompute {}\n", ballots.join(" "), tally.join(", "));
    text += &format!("scramble 1..{voters}\nturn 1..{voters}\nannounce\n");
    text
}

/// Addition, with a number as the place of one heart.
pub fn addition(modulus: usize) -> String {
    let one_heart =
        |value: usize| format!("{}♥{}", "♣".repeat(value), "♣".repeat(modulus - 1 - value));
    let mut text = format!("input a b in 0..{}\nrow hot(a) hot(b)\n", modulus - 1);
    text += &format!("compute (a + b) % {modulus}\n");
    for value in 0..modulus {
        text += &format!("output {value}: {}\n", one_heart(value));
    }
    let negation =
        (1..modulus.div_ceil(2)).map(|value| format!("({} {})", value + 1, modulus - value + 1));
    let columns = (1..=modulus).map(|position| format!("{position} {}", position + modulus));
    let columns = Vec::from_iter(columns).join(" | ");
    text += &format!("perm {}\ncut {columns}\n", String::from_iter(negation));
    text += &format!("turn 1..{modulus} shows {} in any rotation\n", one_heart(0));
    text += &format!("sort {columns}\nresult {}..{}\n", modulus + 1, 2 * modulus);
    text
}

/// For each value of a secret, a hexad of one of the two Steiner systems S(5, 6, 12) that PSL(2, 11)
/// keeps. Both are 5-designs, so no five cards tell them apart.
pub const HEXADS: &str = "input s=0: ♣ ♥ ♣ ♥ ♥ ♥ ♣ ♣ ♣ ♥ ♣ ♥\ninput s=1: ♣ ♣ ♥ ♣ ♣ ♣ ♥ ♥ ♥ ♣ ♥ ♥";

/// PSL(2, 11) is only 2-transitive, so three of these cards can tell the secret.
pub const NUMBERED: &str = "row s(1 2) 3..12";

/// The second row is the first after x + 1, so each input has the same 660 rows, and nothing leaks.
pub const ONE_ORBIT: &str =
    "input s=0: 1 2 3 4 5 6 7 8 9 10 11 12\ninput s=1: 11 1 2 3 4 5 6 7 8 9 10 12";

/// Twelve cards are shuffled by PSL(2, 11), of order 660, and twelve players look at one each.
pub fn sharing(row: &str) -> String {
    let mut text = String::from_iter((1..=12).map(|player| format!("player P{player}\n")));
    text += &format!("coalitions 5\n{row}\n");
    // These are x + 1 and -1/x on the projective line, with x at position x + 1 and infinity at 12.
    text += "shuffle <(1 2 3 4 5 6 7 8 9 10 11), (1 12)(2 11)(3 6)(4 8)(5 9)(7 10)>\n";
    for player in 1..=12 {
        text += &format!("P{player} looks {player} as share{player}\n");
    }
    text + "announce\n"
}
