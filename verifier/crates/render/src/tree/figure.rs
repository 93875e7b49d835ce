//! The picture of a listing's tree, cut to size, with its title and its notes.

use itertools::Itertools;

use super::captions::{subscript, sums};
use super::detours;
use super::fault::Marks;
use super::formula::plain_text;
use super::layout::Layout;
use super::paper::PaperFigure;
use super::picture::Picture;
use crate::listing::witness;
use base::verdict::Check;
use base::words::{counted, number};
use function::finding::ListingResult;
use function::tree::StateTree;

/// The most states of a tree that is drawn whole. Of any other, so many are drawn beside the path.
const MAX_WHOLE: usize = 64;
const MAX_OF_PART: usize = 20;

/// The most states of a path. A longer one loses its beginning.
const MAX_PATH: usize = 80;

/// TeX knows no length past 16,383 points.
pub(super) const MAX_EXTENT: f64 = 15_000.0;

const PRIVATE_NOTE: &str = "A dashed arrow is a private step: only its player knows what it comes to. \
    The tree is the onlookers', so it does not fork there, and each row has the tosses and looks that go with it.";

pub struct TreeFigure {
    pub(super) picture: Picture,
    pub(super) paper: PaperFigure,
    pub title: String,
    pub notes: Vec<String>,
}

impl TreeFigure {
    pub fn of(report: &ListingResult, tree: &StateTree) -> Self {
        let listing = &report.listing;
        let witness = report.witness();
        let marks = Marks::of(report, tree);
        let is_small = tree.is_closed() && tree.len() <= MAX_WHOLE;
        let mut most_of_path = MAX_PATH;
        let mut most_beside = if is_small { MAX_WHOLE } else { MAX_OF_PART };
        let (picture, layout, skipped) = loop {
            let skipped = marks.path.len().saturating_sub(most_of_path);
            let layout = Layout::new(tree, &marks, &marks.path[skipped..], most_beside);
            if most_beside > 0 && !detours::are_few_enough(&layout.subtree(layout.tops[0])) {
                most_beside /= 2;
                continue;
            }
            let picture = layout.picture(layout.tops[0]);
            let bounds = picture.bounds();
            if bounds.width().max(bounds.height()) < MAX_EXTENT
                || (most_of_path, most_beside) == (1, 0)
            {
                break (picture, layout, skipped);
            }
            if most_beside > 0 {
                most_beside /= 2;
            } else {
                most_of_path /= 2;
            }
        };

        let domain = listing.domain();
        let mut notes = vec![weights_note(tree)];
        for (output, inputs) in sums(tree) {
            if !picture.has_chance(&output.to_string()) {
                continue;
            }
            let chance = |digits: String| format!("X{}", lowered(&digits));
            let terms = inputs.iter().map(|&input| chance(subscript(listing, input))).join(" + ");
            notes.push(format!("{} stands for {terms}.", chance(output.to_string())));
        }
        if picture.arrows.iter().any(|arrow| arrow.is_private) {
            notes.push(PRIVATE_NOTE.into());
        }
        if marks.withholds_ticks {
            notes.push(
                "No leaf has a tick, since one leaf cannot show that this protocol is sound."
                    .into(),
            );
        } else if listing.specification.is_random() {
            notes.push(
                "The outputs are random, and a leaf is right if its outputs are possible.".into(),
            );
        }
        if tree.inputs.len() < domain.len() {
            notes.push(format!(
                "Only {} of the {} inputs are drawn.",
                tree.inputs.len(),
                number(domain.len())
            ));
        }
        if layout.is_cut {
            let size = if tree.is_closed() { "has" } else { "is large or endless, with more than" };
            notes.push(format!(
                "The tree {size} {}, and is cut at the dots.",
                counted(tree.len() - usize::from(!tree.is_closed()), "state")
            ));
        }
        if let Some((check, witness)) = witness {
            let sentence = witness::sentence(report, witness).replace('`', "");
            notes.push(fault_note(check, &marks, tree.has_whole_path, &sentence));
            if skipped > 0 {
                notes.push(format!("Its first {} are left out.", counted(skipped, "step")));
            }
        }
        let title = listing.wording.title.as_deref().unwrap_or(listing.name());
        let notes = notes.iter().map(|note| plain_text(note, 600)).collect();
        Self { picture, paper: PaperFigure::of(&layout), title: plain_text(title, 200), notes }
    }
}

fn weights_note(tree: &StateTree) -> String {
    let (listing, domain) = (tree.listing, tree.listing.domain());
    if domain.variables.is_empty() {
        return "There is no input, so a weight is the chance of its row, given what has been seen.".into();
    }
    let example = tree.inputs[1.min(tree.inputs.len() - 1)];
    format!(
        "X{} is the chance of the input {}, given what has been seen.",
        lowered(&subscript(listing, example)),
        domain.show(example)
    )
}

fn fault_note(check: Check, marks: &Marks, is_whole: bool, sentence: &str) -> String {
    let path = if is_whole { "leads to" } else { "is the start of the way to" };
    let offenders =
        if marks.has_offenders() { " The offending probabilities are marked." } else { "" };
    format!("The thick path {path} a failure of {check}: {sentence}.{offenders}")
}

/// In subscript digits.
fn lowered(text: &str) -> String {
    let lower =
        |c: char| c.to_digit(10).and_then(|digit| char::from_u32(0x2080 + digit)).unwrap_or(c);
    text.chars().map(lower).collect()
}
