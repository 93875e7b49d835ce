//! The players of a listing: what each knows and gets, and how many may pool what they see.

use graph_shuffle::machine::nearest_name;
use itertools::Itertools;

use super::names::{Named, Names};
use crate::mistake::{Parsed, refuse};
use crate::positions::from_to;
use crate::syntax::tree::{Head, PlayerLine, Word};
use base::words::number;
use function::listing::{Player, Players, Written};
use read::wording::{counted, listed, quoted};

const MAX_PLAYERS: usize = 64;
const MAX_COALITIONS: u128 = 100_000;

/// The index of the player who takes a step.
pub(super) fn player_named(head: &Head, name: Word) -> Parsed<usize> {
    let names = || head.players.iter().map(|player| player.name.text);
    if let Some(index) = names().position(|known| known == name.text) {
        return Ok(index);
    }
    let remedy = match nearest_name(name.text, names()) {
        Some(near) => format!("Did you mean {}?", quoted(near)),
        None => format!("Add {} to the head.", quoted(&format!("player {}", name.text))),
    };
    refuse!(at name.span, "there is no player {}. {remedy}", quoted(name.text))
}

/// Refuses too many players, and two of one name.
pub(super) fn check_names(head: &Head) -> Parsed<()> {
    if let Some(player) = head.players.get(MAX_PLAYERS) {
        refuse!(at player.name.span, "there are more than {MAX_PLAYERS} players, which is the limit. Use fewer.");
    }
    for (earlier, later) in head.players.iter().map(|player| player.name).tuple_combinations() {
        if earlier.text == later.text {
            refuse!(
                at later.span,
                "line {} has the player {} already. Say on one line all that a player knows and gets.",
                earlier.span.line,
                quoted(later.text)
            );
        }
    }
    Ok(())
}

pub(super) fn players(head: &Head, names: &Names, doubts: &mut Vec<Written>) -> Parsed<Players> {
    let outputs = head.compute.as_ref().map_or(0, |compute| compute.value.outputs.len());
    let mut all = Vec::new();
    for line in &head.players {
        let (knows, gets) = (knows(line, names)?, gets(line, outputs)?);
        all.push(Player { name: line.name.text.into(), knows, gets });
    }
    let largest_coalition = largest_coalition(head, doubts)?;
    Ok(Players { all, largest_coalition, notes: names.notes.clone() })
}

fn knows(line: &PlayerLine, names: &Names) -> Parsed<Vec<usize>> {
    let mut inputs = Vec::new();
    for name in &line.knows {
        let text = quoted(name.text);
        let Some(Named::Input(input)) = names.get(name.text) else {
            refuse!(at name.span, "there is no input {text}. Use {}.", listed(&names.inputs));
        };
        if inputs.contains(&input) {
            refuse!(at name.span, "{text} is named twice. Name each input once.");
        }
        inputs.push(input);
    }
    Ok(inputs)
}

fn gets(line: &PlayerLine, outputs: usize) -> Parsed<Vec<usize>> {
    let mut gets = Vec::new();
    for numbers in &line.gets {
        let index = |digits: &str| match digits.parse::<usize>() {
            Ok(output) if (1..=outputs).contains(&output) => Ok(output - 1),
            _ if outputs == 0 => refuse!(
                at numbers.span,
                "there is no `compute`, so {} can get no output. Add one, or leave `gets` out.",
                quoted(line.name.text)
            ),
            _ => refuse!(
                at numbers.span,
                "{} gets output {}, and `compute` has {}. Count the outputs from 1, and not their cards.",
                quoted(line.name.text),
                quoted(digits).trim_matches('`'),
                counted(outputs, "output")
            ),
        };
        for output in from_to(index(numbers.first)?, index(numbers.last.unwrap_or(numbers.first))?)
        {
            if gets.contains(&output) {
                refuse!(at numbers.span, "output {} is named twice. Name each output once.", output + 1);
            }
            gets.push(output);
        }
    }
    Ok(gets)
}

fn largest_coalition(head: &Head, doubts: &mut Vec<Written>) -> Parsed<usize> {
    let Some(stated) = head.coalitions else { return Ok(1) };
    let players = head.players.len();
    if players == 0 {
        refuse!(at stated.span, "there are no players to form a coalition. Add lines like `player Alice`.");
    }
    if stated.value < 1 {
        refuse!(at stated.span, "a coalition has one player at least. Give a number from 1 to {players}.");
    }
    let size = stated.value.min(players as i64) as usize;
    if stated.value > players as i64 {
        let text = format!(
            "the listing has only {}, so no coalition is larger",
            counted(players, "player")
        );
        doubts.push(Written { line: stated.span.line, text });
    }
    let of_size = |members| num_integer::binomial(players as u128, members as u128);
    let count: u128 = (0..=size).map(of_size).sum();
    if count > MAX_COALITIONS {
        refuse!(
            at stated.span,
            "there are {} coalitions, and the limit is {}. Verify smaller ones, or fewer players.",
            number(count),
            number(MAX_COALITIONS)
        );
    }
    Ok(size)
}
