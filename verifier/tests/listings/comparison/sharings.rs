//! Listings in which players mask a bit in turn, and the last one looks at it.
//!
//! It takes several players to see a leak here, which random steps hardly ever bring about.

use super::Case;
use super::dice::Dice;
use super::draft::{Draft, END, Ending};

const PLAYERS: [&str; 4] = ["Alice", "Bob", "Carol", "Dave"];

pub const MASKS: &[&str] = &["mask by a toss", "mask by a biased toss", "mask by a dealt share"];

pub fn generate(dice: &mut Dice) -> Case {
    let mut draft = Draft::new(dice);
    let count = draft.dice.pick(&[2, 3, 3, 4]);
    for player in &PLAYERS[..count] {
        let knows = if draft.dice.one_in(8) { " knows a" } else { "" };
        draft.head.push(format!("player {player}{knows}"));
    }
    draft.head.push(format!("coalitions {}", count.min(draft.dice.pick(&[2, 3, 3]))));
    draft.head.push("row a ♣ ♥ ♣ ♥".into());
    (draft.results, draft.allows_chance) = (vec![1, 3], true);

    let players = draft.dice.several(count, &PLAYERS[..count]);
    for (index, player) in players[1..].iter().enumerate() {
        let name = format!("mask{index}");
        let flip = format!("{player} perm (1 2) if {name}");
        let steps = match draft.choose(MASKS) {
            "mask by a toss" => format!("{player} tosses {name}\n{flip}"),
            "mask by a biased toss" => format!("{player} tosses {name} in 0..2\n{flip}"),
            _ => format!("cut 1 3 | 2 4\n{player} looks 3 as {name}"),
        };
        draft.step(steps);
    }
    draft.step(format!("{} looks 1 as masked", players[0]));
    if count < 4 && draft.dice.one_in(5) {
        draft.step("cut 5 6\nturn 5\n  ♥: restart");
    }
    draft.step(END);
    let ending = draft.dice.pick(&[Ending::Sharing, Ending::Sharing, Ending::Cards(1)]);
    draft.finish(ending)
}
