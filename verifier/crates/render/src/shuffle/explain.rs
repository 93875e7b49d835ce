//! One run, step by step, in the terminal.

use anstyle::{AnsiColor, Style};
use graph_shuffle::Colour;
use graph_shuffle::machine::Lying;

use super::story;
use crate::terminal::{BOLD, DIM};
use base::words::harmless;
use shuffle::problem::{Problem, Trial};

const WIDTH: usize = 96;

pub fn text(title: &str, notes: &[String], problem: &Problem, run: &Trial, hidden: bool) -> String {
    let key = if hidden {
        "(…) lies face down, x3 is input 3"
    } else {
        "? lies face down (`--hidden` shows it)"
    };
    let mut lines = vec![format!("{BOLD}{}{BOLD:#}", harmless(title))];
    lines.extend(notes.iter().cloned().chain(story::legend(problem)).map(|note| harmless(&note)));
    lines.push(format!("{DIM}R3 is red 3, 3 is black 3, {key}, and | parts two piles.{DIM:#}"));
    for scene in story::scenes(problem, run, usize::MAX) {
        let row = wrapped(problem, &scene.piles, hidden);
        lines.push(format!("\n{BOLD}{}{BOLD:#}{row}", harmless(&scene.title)));
    }
    let ending = harmless(&story::ending(problem, run));
    let secret =
        if hidden || run.ending.as_ref().is_err() { "" } else { " The players do not see it." };
    lines.push(format!("\n{ending}{secret}"));
    lines.join("\n")
}

/// Lines that break between piles where they can, each after a line feed.
fn wrapped(problem: &Problem, piles: &[Vec<Lying>], hidden: bool) -> String {
    let mut lines = String::new();
    let mut used = WIDTH;
    for (index, pile) in piles.iter().enumerate() {
        let mut words = Vec::from_iter(pile.iter().map(|&lying| card(problem, lying, hidden)));
        if index + 1 < piles.len() {
            words.push(("|".into(), DIM));
        }
        let width = |text: &String| text.chars().count() + 1;
        let whole: usize = words.iter().map(|(text, _)| width(text)).sum();
        if used + whole > WIDTH && whole <= WIDTH {
            used = WIDTH;
        }
        for (text, style) in words {
            if used + width(&text) > WIDTH {
                lines += "\n   ";
                used = 0;
            }
            used += width(&text);
            lines += &format!(" {style}{text}{style:#}");
        }
    }
    lines
}

fn card(problem: &Problem, lying: Lying, hidden: bool) -> (String, Style) {
    let (text, kind) = story::front(problem, lying.card);
    let style = match kind {
        Some(Colour::Red) => AnsiColor::Red.on_default(),
        None => AnsiColor::Cyan.on_default(),
        Some(Colour::Black) => Style::new(),
    };
    match (lying.face_up, hidden) {
        (true, _) => (text, style.bold()),
        (false, true) => (format!("({text})"), style),
        (false, false) => ("?".into(), DIM),
    }
}
