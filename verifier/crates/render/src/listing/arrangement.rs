//! A hint that a `perm` may have been copied from a paper that writes arrangements, and not cycles.
//!
//! Such a paper's `(3 1 4 2)` says that the cards now lie in this order: the third, the first, and so
//! on. It names every card once, so it also reads as a cycle through all of them, which moves them otherwise.

use graph_shuffle::Perm;

use base::verdict::Verdict;
use function::finding::ListingResult;
use function::listing::{Meaning, StepRole, spelt};

const MAX_HINTS: usize = 8;

/// Each with its line. A sound listing gets none, since its cycles are what it needs.
pub(super) fn hints(result: &ListingResult) -> Vec<(usize, String)> {
    if result.verdict() != Verdict::Refuted {
        return Vec::new();
    }
    let hint = |meaning: &Meaning| {
        let text = format!(
            "`{}` is read as one cycle through all the cards. If it is an arrangement, which lists where \
             the cards come from, write `perm {}` instead",
            meaning.written.text,
            spelt(&as_arrangement(meaning)?)
        );
        Some((meaning.written.line, text))
    };
    result.listing.meanings.iter().filter_map(hint).take(MAX_HINTS).collect()
}

/// What a step would do as an arrangement, if it can be one and that is another move.
fn as_arrangement(meaning: &Meaning) -> Option<Perm> {
    let StepRole::Perm(perm) = &meaning.role else { return None };
    // A cycle does not keep the place where it was begun, so that is taken from the text.
    let listed = first_bracket(&meaning.written.text, perm.degree())?;
    let arrangement = Perm::new(listed.iter().copied()).ok()?.inverse();
    let following = listed.iter().cycle().skip(1);
    let is_the_cycle = listed.len() == perm.degree()
        && listed.iter().zip(following).all(|(&from, &to)| perm.images()[from] == to);
    // Nobody arranges the cards as they lie, so `(1 2 3 4)` is a cycle.
    (is_the_cycle && !arrangement.is_identity() && arrangement != *perm).then_some(arrangement)
}

/// The positions before the first closing bracket, from 0.
fn first_bracket(text: &str, cards: usize) -> Option<Vec<usize>> {
    let inside = text.split_once(')')?.0.rsplit_once('(')?.1;
    let numbers = inside.split(|sign: char| !sign.is_ascii_digit()).filter(|word| !word.is_empty());
    let mut numbers = Vec::from_iter(numbers);
    if let [digits] = numbers[..]
        && cards < 10
    {
        numbers = digits.matches(|_| true).collect();
    }
    numbers.into_iter().map(|number| number.parse::<usize>().ok()?.checked_sub(1)).collect()
}
