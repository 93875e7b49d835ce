//! Listings with a card that no step seems to need any more, until one way through them does.
//!
//! The exact method forgets such cards, and must not forget this one too early.

use super::Case;
use super::dice::Dice;
use super::draft::{Draft, END, Ending, any_card};

const REVIVALS: &[&str] = &[
    "never revived",
    "turned in one arm",
    "turned below the arms",
    "a result in one arm",
    "revived by a perm",
    "revived by a shuffle",
    "revived by a sort",
    "revived by a jump ahead",
    "revived by a jump back",
    "revived in the third round",
    "revived by a restart",
];

pub fn kinds() -> Vec<&'static str> {
    [REVIVALS, &["weighted shuffle"]].concat()
}

/// The row has an input that stays hidden, four cards to play with, and a coin.
const PLAYED: [usize; 4] = [3, 4, 5, 6];
const TOSS: &str = "cut 7 8\nturn 7";

pub fn generate(dice: &mut Dice) -> Case {
    let played = match dice.below(3) {
        0 => "b ♣ ♥".into(),
        1 => dice.pick(&["♣ ♥ ♣ ♥", "♣ ♣ ♥ ♠", "1..4"]).into(),
        _ => [(); 4].map(|()| any_card(dice)).join(" "),
    };
    let mut draft = Draft::new(dice);
    draft.head.push(format!("row a {played} ♣ ♥ b"));
    let [sleeper, probe, third, fourth] = draft.dice.distinct(&PLAYED);
    draft.results = vec![1, 2, probe];
    draft.allows_chance = draft.dice.one_in(3);
    for _ in 0..draft.dice.below(3) {
        let positions = if draft.dice.one_in(3) { &[1, 2, 3, 4, 5, 6][..] } else { &PLAYED };
        let shuffle = draft.any_shuffle(positions);
        draft.step(shuffle);
    }
    // The card may have been opened already, which makes it look used up.
    if draft.dice.one_in(3) {
        draft.step(format!("turn {sleeper}"));
    }
    let other_arm = draft.dice.pick(&[
        END.into(),
        format!("perm ({probe} {third})"),
        format!("cut {probe} {third}"),
    ]);
    let mixing = draft.dice.pick(&[
        format!("cut {sleeper} {probe}"),
        format!("scramble {sleeper} {probe} {third}"),
        format!("shuffle {{id: 3/4, ({sleeper} {probe} {fourth}): 1/4}}"),
        format!("shuffle <({sleeper} {fourth}), ({fourth} {probe})>"),
    ]);
    let (swap, freedom) =
        (format!("perm ({sleeper} {probe})"), draft.dice.pick(&["order", "rotation"]));
    let revival = draft.choose(REVIVALS);
    draft.step(match revival {
        "never revived" => format!("{TOSS}\n  ♥: {other_arm}\nturn {probe}"),
        "turned in one arm" => format!("{TOSS}\n  ♣: {other_arm}\n  ♥: turn {sleeper}"),
        "turned below the arms" => format!("{TOSS}\n  ♣: {END}\nturn {sleeper}"),
        "a result in one arm" => format!("{TOSS}\n  ♣: {other_arm}\n  ♥: {swap}; {END}"),
        "revived by a perm" => format!("{TOSS}\n  ♣: {other_arm}\n  else: {swap}\nturn {probe}"),
        "revived by a shuffle" => format!("{TOSS}\n  ♥: {mixing}\nturn {probe}"),
        "revived by a sort" => {
            format!("{TOSS} 8 shows ♣ ♥ in any {freedom}\nsort {sleeper} {probe}\nturn {probe}")
        }
        "revived by a jump ahead" => {
            format!("{TOSS}\n  ♥: goto ahead\nturn {probe}\n{END}\nlabel ahead\nturn {sleeper}")
        }
        "revived by a jump back" => {
            format!("label back\nturn {probe}\n{TOSS}\n  ♥: {swap}; goto back")
        }
        "revived in the third round" => {
            format!(
                "label back\nturn {probe}\nperm ({sleeper} {third} {probe})\n{TOSS}\n  ♥: goto back"
            )
        }
        _ => format!("turn {probe}\n{mixing}\n{TOSS}\n  ♥: restart"),
    });
    if draft.dice.one_in(3) {
        draft.step(format!("turn {third}\n  ♥: {other_arm}"));
    }
    draft.step(END);
    let ending = match revival {
        "a result in one arm" => {
            (draft.results, draft.allows_chance) = (vec![probe], true);
            Ending::Cards(1)
        }
        _ => draft.dice.pick(&[Ending::Constant, Ending::Bare, Ending::Cards(1), Ending::Cards(2)]),
    };
    draft.finish(ending)
}
