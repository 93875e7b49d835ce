//! One run of a listing, a line for each step.

use super::{names, witness};
use crate::terminal::{BOLD, DIM};
use base::words::{clipped, harmless};
use function::listing::{Face, Listing, StepRole, spelt};
use function::run::{Moment, Run};

/// The step, and for an arm its pattern with the colon.
pub fn step(listing: &Listing, moment: &Moment) -> String {
    let meaning = &listing.meanings[moment.step];
    format!("{}{}", meaning.written.text, if meaning.role == StepRole::Arm { ":" } else { "" })
}

/// The first row and each step after it, in columns. With `hidden`, also what the players cannot see.
pub(super) fn lines(listing: &Listing, run: &Run, hidden: bool) -> Vec<String> {
    let first = listing.domain().row(run.input);
    let face_down = names::view(listing, vec![None; first.len()]);
    let laid = format!("lay {}", listing.domain().show(run.input));
    let mut rows =
        vec![[String::new(), laid, face_down, names::cards(listing, &first), String::new()]];
    for moment in &run.moments {
        let cards = Vec::from_iter(moment.row.iter().copied().map(Face::of));
        let mut row = [
            format!("line {}", listing.line(moment.step)),
            clipped(&harmless(&step(listing, moment)), 44),
            names::view(listing, moment.view()),
            names::cards(listing, &cards),
            moment.drawn.as_ref().map(|perm| format!("by {}", spelt(perm))).unwrap_or_default(),
        ];
        if matches!(listing.meanings[moment.step].role, StepRole::Arm | StepRole::Goto) {
            row[2..].fill(String::new());
        }
        rows.push(row);
    }
    let columns = if hidden { 5 } else { 3 };
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths = Vec::from_iter((0..columns).filter_map(width));
    let line = |row: &[String; 5]| {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:<width$}"));
        Vec::from_iter(cells).join("  ").trim_end().into()
    };
    rows.iter().map(line).collect()
}

/// What `verify explain` prints.
pub fn explanation(title: &str, listing: &Listing, run: &Run, hidden: bool) -> String {
    let key = if hidden {
        "The players see the first row of cards. The second is what lies underneath."
    } else {
        "? lies face down (`--hidden` shows it)."
    };
    let ending = witness::ending(listing, run);
    format!(
        "{BOLD}{}{BOLD:#}\n{DIM}{key}{DIM:#}\n\n{}\n\n{}{}.",
        harmless(title),
        lines(listing, run, hidden).join("\n"),
        ending[..1].to_uppercase(),
        &ending[1..]
    )
}
