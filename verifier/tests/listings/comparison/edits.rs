//! Small edits of the listings that are shipped.

use std::sync::LazyLock;

use graph_shuffle_verifier::Listing;

use super::Case;
use super::dice::Dice;
use crate::all_listings;

static ORIGINALS: LazyLock<Vec<(String, String)>> = LazyLock::new(all_listings);

/// An edit that the reader refuses is drawn again.
pub fn generate(dice: &mut Dice) -> Case {
    loop {
        let (_, original) = dice.pick(&ORIGINALS);
        let cards = Listing::parse("original", &original).unwrap().cards();
        let mut text = edit(&original, cards, dice);
        if dice.one_in(3) {
            text = edit(&text, cards, dice);
        }
        if Listing::parse("edited", &text).is_ok() {
            return Case { text, kinds: [].into() };
        }
    }
}

fn edit(text: &str, cards: usize, dice: &mut Dice) -> String {
    let mut lines =
        Vec::from_iter(text.lines().filter(|line| !line.starts_with('#')).map(String::from));
    let first_step = lines.iter().position(String::is_empty).unwrap() + 1;
    let index = first_step + dice.below(lines.len() - first_step);
    let line = lines[index].clone();
    let players = Vec::from_iter(
        text.lines().filter_map(|line| line.strip_prefix("player ")?.split_whitespace().next()),
    );
    match dice.below(if players.is_empty() { 7 } else { 10 }) {
        0 if lines.len() > first_step + 1 => _ = lines.remove(index),
        1 => lines.insert(index, line),
        2 => lines[index] = line.replacen('♣', "♥", 1),
        3 => lines[index] = format!("{}restart", line.split("result").next().unwrap()),
        4 => {
            let [old, new] = [(); 2].map(|()| (1 + dice.below(cards)).to_string());
            lines[index] = line.replace(&old, "_").replace(&new, &old).replace('_', &new);
        }
        7.. => lines.insert(index, private_step(dice.pick(&players), cards, dice)),
        _ => lines.insert(index, public_step(cards, dice)),
    }
    lines.join("\n")
}

/// Four positions. In a row of three cards the last is one too many, and the reader refuses it.
fn four_positions(cards: usize, dice: &mut Dice) -> [usize; 4] {
    let mut positions = dice.several(cards.min(4), &Vec::from_iter(1..=cards));
    positions.resize(4, cards + 1);
    positions.try_into().unwrap()
}

fn public_step(cards: usize, dice: &mut Dice) -> String {
    let [p, q, r, s] = four_positions(cards, dice);
    dice.pick(&[
        format!("perm ({p} {q})"),
        format!("perm ({p} {q} {r})"),
        format!("cut {p} {q} {r}"),
        format!("cut {p} {q} | {r} {s}"),
        format!("cut 1..{cards}"),
        format!("scramble {p} {q} {r}"),
        format!("shuffle <({p} {q} {r}), ({p} {q})({r} {s})>"),
        format!("shuffle {{id: 2/5, ({p} {q}): 3/5}}"),
        format!("shuffle {{id, ({p} {q} {r})}}"),
        format!("turn {p}"),
        format!("turn {p}\n  ♥: restart"),
        format!("label X{p}\ncut {p} {q}\nturn {p}\n  ♥: goto X{p}"),
        format!("shuffle {{id: 1/3, ({p} {q}): 2/3}}\nturn {p} {q}\n  ♥♣: perm ({p} {q})"),
        format!(
            "cut {p} {r} | {q} {s}\nturn {p} {q} shows ♣ ♥ in any order\nsort {p} {r} | {q} {s}"
        ),
    ])
}

fn private_step(player: &str, cards: usize, dice: &mut Dice) -> String {
    let [p, q, r, s] = four_positions(cards, dice);
    dice.pick(&[
        format!("{player} looks {p} as seen"),
        format!("{player} looks {p} as seen\n{player} perm ({q} {r}) if seen == ♥"),
        format!("{player} tosses coin\n{player} perm ({p} {q}) if coin"),
        format!("{player} tosses coin\n{player} perm ({p} {q})({r} {s}) if coin"),
        // The reader must refuse these two unless the player knows the name.
        format!("{player} perm ({p} {q}) if a"),
        format!("{player} perm ({p} {q}) if r"),
    ])
}
