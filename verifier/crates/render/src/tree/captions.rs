//! What stands in the boxes, on the arrows and under the leaves, as the papers write it.

use std::collections::BTreeMap;

use graph_shuffle::Piles;
use graph_shuffle::machine::{Lying, Op, Rule};
use itertools::Itertools;
use num_traits::{One, Zero};

use super::fault::Marks;
use super::formula::{Atom, Formula, wrapped};
use crate::listing::{names, private};
use base::words::{clipped, number};
use function::ending::{Outcome, Settled};
use function::listing::{Face, Faces, Finish, Listing, PrivateStep, ShuffleSet, StepRole};
use function::tree::{Sight, StateTree};
use math::exact::Fraction;

/// The widths at which a form, a list of permutations and the notes of a row break.
const FORM_WIDTH: f64 = 130.0;
const LIST_WIDTH: f64 = 120.0;
const NOTES_WIDTH: f64 = 190.0;

/// The most lines of a box, and permutations or piles on an arrow.
const MAX_LINES: usize = 32;
const MAX_ITEMS: usize = 8;

/// An input, its coefficient, and whether that is marked as part of a fault.
type Term = (usize, Fraction, bool);

/// An input as the subscript of X: `01`, or `10,2` if a value has more than one digit.
pub(super) fn subscript(listing: &Listing, input: usize) -> String {
    let values = listing.domain().values(input);
    values.iter().join(if values.iter().all(|value| (0..10).contains(value)) { "" } else { "," })
}

/// The inputs that have one output, where the papers write X₀ for their sum: there is a single output,
/// its digit cannot be taken for an input, and the sum is long.
pub(super) fn sums(tree: &StateTree) -> Vec<(i64, Vec<usize>)> {
    let (listing, domain) = (tree.listing, tree.listing.domain());
    let has_one_output = listing.specification.outputs.len() == 1;
    if !has_one_output
        || listing.specification.is_random()
        || domain.variables.len() < 2
        || tree.inputs.len() != domain.len()
    {
        return Vec::new();
    }
    let mut by_output: BTreeMap<i64, Vec<usize>> = BTreeMap::new();
    for &input in &tree.inputs {
        by_output.entry(listing.outputs(input)[0]).or_default().push(input);
    }
    by_output.retain(|value, inputs| (0..10).contains(value) && inputs.len() > 2);
    by_output.into_iter().collect()
}

/// ½X₀₁ + ½X₁₀, from each input with its coefficient and its mark. Three or more terms that have one
/// coefficient are put in brackets.
fn form(tree: &StateTree, of_inputs: &[Term]) -> Vec<Formula> {
    if tree.listing.domain().variables.is_empty() {
        let weight = |(_, value, is_marked): &Term| Formula::number(value).marked(*is_marked);
        return of_inputs.iter().map(weight).collect();
    }
    let is_summed = |inputs: &[usize]| {
        let summands =
            of_inputs.iter().filter(|(input, _, is_marked)| inputs.contains(input) && !is_marked);
        summands.clone().count() == inputs.len() && summands.map(|(_, value, _)| value).all_equal()
    };
    let sums = Vec::from_iter(sums(tree).into_iter().filter(|(_, inputs)| is_summed(inputs)));
    let term = |(input, value, is_marked): &Term| {
        let subscript = match sums.iter().find(|(_, inputs)| inputs.contains(input)) {
            // A sum stands in the place of its first input.
            Some((output, inputs)) if inputs[0] == *input => output.to_string(),
            Some(_) => return None,
            None => subscript(tree.listing, *input),
        };
        Some((Formula::of(Atom::Chance(subscript)), value.clone(), *is_marked))
    };
    let terms = Vec::from_iter(of_inputs.iter().filter_map(term));
    let mut pieces = Vec::new();
    for (at, (chance, value, is_marked)) in terms.iter().enumerate() {
        let times = if value.is_one() { Formula::default() } else { Formula::number(value) };
        let alike =
            Vec::from_iter(terms.iter().positions(|(_, other, marked)| other == value && !marked));
        if *is_marked || value.is_one() || alike.len() < 3 {
            pieces.push(times.then(chance.clone()).marked(*is_marked));
        } else if alike[0] == at {
            pieces.push(times.then_signs("(").then(chance.clone()));
            pieces.extend(alike[1..].iter().map(|&index| terms[index].0.clone()));
            let last = pieces.pop().unwrap_or_default();
            pieces.push(last.then_signs(")"));
        }
    }
    wrapped(pieces, " + ", FORM_WIDTH)
}

/// The lines of a box: cards, and a form. A form that breaks has no cards on its further lines.
pub(super) fn state(tree: &StateTree, marks: &Marks, state: usize) -> Vec<[Formula; 2]> {
    let cards = tree.listing.cards();
    let mut rows: BTreeMap<(Faces, &[Lying]), Vec<Term>> = BTreeMap::new();
    for ((row, input), weight) in tree.weights(state) {
        let faces = row[..cards].iter().map(|&card| Some(Face::of(card))).collect();
        let term = (*input, weight.clone(), marks.term(state, row, *input));
        rows.entry((faces, tree.listing.notes.of_row(row))).or_default().push(term);
    }
    // By their first input, as in the first state, where that gives X₀₀, X₀₁, X₁₀, X₁₁.
    let rows = Vec::from_iter(rows.into_iter().sorted_by_key(|(_, terms)| terms[0].0));
    let is_marked = |index: &usize| rows[*index].1.iter().any(|term| term.2);
    let (marked, others): (Vec<_>, Vec<_>) = (0..rows.len()).partition(is_marked);
    let mut kept = BTreeMap::new();
    let mut used = 0;
    for index in marked.into_iter().chain(others) {
        let ((faces, notes), terms) = &rows[index];
        let columns = row(tree.listing, faces, notes).into_iter().zip_longest(form(tree, terms));
        let lines = Vec::from_iter(columns.map(|line| line.or_default().into()));
        used += lines.len();
        if used > MAX_LINES && !kept.is_empty() {
            break;
        }
        kept.insert(index, lines);
    }
    let more = rows.len() - kept.len();
    let mut lines = kept.into_values().concat();
    if more > 0 {
        lines.push([Formula::signs("…"), further(more)]);
    }
    lines
}

/// The cards of a row, and the notes that are set: `♣♥♥♣  r = 1, u = ♥`.
fn row(listing: &Listing, faces: &Faces, notes: &[Lying]) -> Vec<Formula> {
    let note = |(name, value)| Formula::text(name).then(Formula::text(&format!(" = {value}")));
    let mut cards = Formula::of(Atom::Cards(faces.clone()));
    let notes = wrapped(private::notes(listing, notes).into_iter().map(note), ", ", NOTES_WIDTH);
    if notes.is_empty() {
        return vec![cards];
    }
    // Without the gap after it, `r = 1` and a weight would read as one number.
    let spaced = |line| std::mem::take(&mut cards).then_signs("  ").then(line).then_signs("   ");
    notes.into_iter().map(spaced).collect()
}

/// `12 more`.
pub(super) fn further(count: usize) -> Formula {
    Formula::signs(format!("{} ", number(count))).then(Formula::of(Atom::Word("more")))
}

/// `state 7`, counted from 1.
pub(super) fn state_name(state: usize) -> Formula {
    Formula::of(Atom::Word("state")).then_signs(format!(" {}", state + 1))
}

/// `state 7, part 2`.
pub(super) fn reference(state: usize, part: usize) -> Formula {
    let part = Formula::of(Atom::Word("part")).then_signs(format!(" {}", part + 1));
    state_name(state).then_signs(", ").then(part)
}

/// `(turn, `.
fn opening(word: &'static str, rest: &str) -> Formula {
    Formula::signs("(").then(Formula::of(Atom::Word(word))).then_signs(rest)
}

fn perm(perm: &graph_shuffle::Perm) -> Formula {
    if perm.is_identity() {
        Formula::of(Atom::Word("id"))
    } else {
        Formula::signs(clipped(&perm.to_string(), 80))
    }
}

/// Items between brackets, with commas, in lines.
fn list(
    before: Formula,
    items: impl ExactSizeIterator<Item = Formula>,
    after: &str,
) -> Vec<Formula> {
    parted(before, items, ", ", after)
}

/// The same, with any sign between them.
fn parted(
    before: Formula,
    items: impl ExactSizeIterator<Item = Formula>,
    between: &str,
    after: &str,
) -> Vec<Formula> {
    let is_cut = items.len() > MAX_ITEMS;
    let mut items = Vec::from_iter(items.take(MAX_ITEMS));
    if is_cut {
        items.push(Formula::signs("…"));
    }
    items[0] = before.then(items[0].clone());
    let last = items.pop().unwrap_or_default().then_signs(after);
    wrapped(items.into_iter().chain([last]), between, LIST_WIDTH)
}

/// What an arrow from a state carries.
pub(super) fn action(listing: &Listing, step: usize) -> Vec<Formula> {
    vec![match &listing.meanings[step].role {
        StepRole::Perm(moved) => opening("perm", ", ").then(perm(moved)).then_signs(")"),
        StepRole::Shuffle(_) => return shuffle(&listing.shuffle_set(step, 2)),
        StepRole::Turn(turned) => opening("turn", &format!(", {{{}}})", positions(turned))),
        StepRole::Restart => opening("restart", ")"),
        StepRole::Finish(Finish::Result(outputs)) => {
            opening("result", &format!(", {})", positions(&outputs.concat())))
        }
        StepRole::Finish(Finish::Announce(None)) => opening("announce", ")"),
        StepRole::Finish(Finish::Announce(Some(values))) => announced(values),
        StepRole::Expect => opening("unexpected cards", ")"),
        StepRole::Private(player, taken) => {
            let name = Formula::text(private::player_name(listing, *player));
            let condition = private::condition(&listing.meanings[step]);
            name.then(Formula::text(": ")).then(private_step(listing, taken, condition))
        }
        StepRole::Sort => return sorts(listing.op(step)),
        StepRole::Arm | StepRole::Goto | StepRole::Joint => opening("goto", ")"),
    }]
}

fn positions(cards: &[usize]) -> String {
    clipped(&cards.iter().map(|position| position + 1).join(", "), 60)
}

/// `(toss, 0..2) as r`, `(look, {1}) as u` or `(perm, (1 2)) if r`.
fn private_step(listing: &Listing, step: &PrivateStep, condition: Option<&str>) -> Formula {
    let (action, rest) = match step {
        PrivateStep::Toss { note, range } => (
            opening("toss", &format!(", {})", private::range(*range))),
            private::named(listing, &[*note]),
        ),
        PrivateStep::Look { positions: seen, notes } => (
            opening("look", &format!(", {{{}}})", positions(seen))),
            private::named(listing, notes),
        ),
        PrivateStep::Perm { perm: moved, .. } => (
            opening("perm", ", ").then(perm(moved)).then_signs(")"),
            condition.map(|condition| format!(" if {condition}")).unwrap_or_default(),
        ),
    };
    action.then(Formula::text(&rest))
}

/// `(sort, 1 4 | 2 5 | 3 6)`, for each of the sorts after one turn.
fn sorts(op: &Op) -> Vec<Formula> {
    let Op::Rule(Rule::Couple(_, sorts)) = op else { unreachable!("a sort is compiled so") };
    let pile = |pile: &Vec<usize>| {
        Formula::signs(clipped(&pile.iter().map(|position| position + 1).join(" "), 40))
    };
    let sort = |piles: &Piles| parted(opening("sort", ", "), piles.iter().map(pile), " | ", ")");
    let mut lines = Vec::from_iter(sorts.iter().take(MAX_ITEMS).flat_map(sort));
    if sorts.len() > MAX_ITEMS {
        lines.push(further(sorts.len() - MAX_ITEMS));
    }
    lines
}

fn announced(values: &[i64]) -> Formula {
    if values.is_empty() {
        return opening("announce", ")");
    }
    opening("announce", &format!(", {})", clipped(&names::values(values), 60)))
}

fn shuffle(set: &ShuffleSet) -> Vec<Formula> {
    match set {
        ShuffleSet::Generated(perms) => list(opening("shuf", ", ⟨"), perms.iter().map(perm), "⟩)"),
        ShuffleSet::Listed(all) => {
            let perms = all.iter().map(|(outcome, _)| perm(outcome));
            let chances = all.iter().map(|(_, chance)| chance);
            if chances.clone().all_equal() {
                return list(opening("shuf", ", {"), perms, "})");
            }
            let chances = list(Formula::signs("F = ("), chances.map(Formula::number), ")");
            [list(opening("shuf", ", {"), perms, "}, F)"), chances].concat()
        }
    }
}

/// The visible row of a branch, and its probability: a number if no input has another.
pub(super) fn sight(tree: &StateTree, marks: &Marks, state: usize, sight: &Sight) -> Vec<Formula> {
    let view = Formula::of(Atom::Cards(sight.view.clone()));
    let inputs = tree.weights(state).keys().map(|&(_, input)| input).sorted().dedup();
    let term = |input: usize| {
        let chance = sight.chances.get(&input).cloned().unwrap_or_default();
        (input, chance, marks.chance(state, sight, input))
    };
    let mut terms = Vec::from_iter(inputs.map(term));
    if let Ok(chance) = terms.iter().map(|term| &term.1).all_equal_value() {
        return vec![view.then_signs("  ").then(Formula::number(chance))];
    }
    terms.retain(|(_, chance, is_marked)| *is_marked || !chance.is_zero());
    [vec![view], form(tree, &terms)].concat()
}

/// The ending under a leaf, with a tick if it is right for all the leaf's rows and inputs, and nothing
/// can have leaked on the way.
pub(super) fn ending(
    tree: &StateTree,
    marks: &Marks,
    state: usize,
    outcomes: &[Outcome],
) -> Formula {
    let listing = tree.listing;
    let ends = || tree.weights(state).keys().map(|&(_, input)| listing.laid(input)).zip(outcomes);
    let settled = ends().map(|(laid, outcome)| laid.settled(outcome)).all_equal_value();
    let is_right = settled.is_ok() && ends().all(|(laid, outcome)| laid.is_right(outcome));
    let ending = match (settled, tree.step(state)) {
        (Ok(Some(Settled::Outputs(values))), _) => announced(&values),
        (_, Some(step)) => action(listing, step).remove(0),
        (_, None) => opening("no result", ")"),
    };
    if !is_right {
        ending.then_signs(" ").then(Formula::signs("✗").marked(true))
    } else if marks.is_in_doubt(state) {
        ending
    } else {
        ending.then_signs(" ").then_signs("✓")
    }
}
