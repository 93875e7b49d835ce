//! Whether each toss and look is set on every way to a condition that uses it.

use hashbrown::HashMap;
use itertools::Itertools;

use crate::mistake::{Parsed, refuse};
use crate::syntax::tree::{Action, Document, PrivateAction};
use function::listing::{Arm, Directive, Face, Instruction, PrivateStep, Specification};
use read::wording::quoted;

/// The most ways for a turn to come out that are each tried against its arms.
const MOST_TRIED: usize = 256;

/// Where each step may lead. Steps are numbered in the order of the text.
struct Ways<'a> {
    successors: Vec<Vec<usize>>,
    labels: HashMap<&'a str, usize>,
    gotos: Vec<(usize, &'a str)>,
    /// The cards that a turn may show, if all inputs have the same.
    faces: Option<Vec<Face>>,
}

pub(super) fn check(
    document: &Document,
    instructions: &[Instruction],
    specification: &Specification,
) -> Parsed<()> {
    let notes = &specification.players.notes;
    if notes.is_empty() {
        return Ok(());
    }
    let steps = Instruction::flat(instructions);
    let successors = Ways::of(instructions, specification);
    let unset =
        Vec::from_iter((0..notes.len()).map(|note| reached_without(note, &steps, &successors)));
    let inputs = specification.domain.variables.len();
    for (index, (step, written)) in steps.iter().zip(document.steps()).enumerate() {
        let Directive::Private(player, PrivateStep::Perm { condition: Some(condition), .. }) =
            &step.directive
        else {
            continue;
        };
        let mut used = condition.variables().filter_map(|variable| variable.checked_sub(inputs));
        let Some(note) = used.find(|&note| unset[note][index]) else { continue };
        let mut span = written.span;
        if let Action::Private(_, PrivateAction::Perm { condition: Some(formula), .. }) =
            &written.action
        {
            span = formula
                .names()
                .find(|name| name.text == notes[note])
                .map_or(formula.span, |name| name.span);
        }
        refuse!(
            at span,
            "{} may not know {} yet, since some way leads here without the toss or look that sets it. Set \
             it on every way. If each arm of a turn does, make the last arm an `else`.",
            quoted(&specification.players.all[*player].name),
            quoted(&notes[note])
        );
    }
    Ok(())
}

/// For each step, whether a run may come to it before a note is set.
fn reached_without(note: usize, steps: &[&Instruction], successors: &[Vec<usize>]) -> Vec<bool> {
    let sets_it = |index: usize| match &steps[index].directive {
        Directive::Private(_, PrivateStep::Toss { note: tossed, .. }) => *tossed == note,
        Directive::Private(_, PrivateStep::Look { notes, .. }) => notes.contains(&note),
        _ => false,
    };
    let mut is_reached = vec![false; steps.len()];
    let mut waiting = vec![0];
    while let Some(index) = waiting.pop() {
        if !std::mem::replace(&mut is_reached[index], true) && !sets_it(index) {
            waiting.extend(&successors[index]);
        }
    }
    is_reached
}

impl<'a> Ways<'a> {
    fn of(instructions: &'a [Instruction], specification: &Specification) -> Vec<Vec<usize>> {
        let faces = specification.domain.deck().map(|deck| deck.into_iter().dedup().collect());
        let mut ways =
            Self { successors: Vec::new(), labels: HashMap::new(), gotos: Vec::new(), faces };
        ways.block(instructions, Vec::new());
        for (goto, label) in ways.gotos {
            ways.successors[goto].push(ways.labels[label]);
        }
        ways.successors
    }

    /// Adds a block that these steps lead into. Gives the steps from which a run falls off its end.
    fn block(&mut self, instructions: &'a [Instruction], mut leading_on: Vec<usize>) -> Vec<usize> {
        for instruction in instructions {
            let index = self.successors.len();
            self.successors.push(Vec::new());
            leading_on.drain(..).for_each(|earlier| self.successors[earlier].push(index));
            match &instruction.directive {
                Directive::Goto(label) => self.gotos.push((index, label)),
                // After a restart the players know no more than at the start, so it opens no new way.
                Directive::Restart | Directive::Finish(_) => {}
                Directive::Turn { positions, arms, .. } => {
                    for arm in arms {
                        leading_on.extend(self.block(&arm.steps, vec![index]));
                    }
                    if !self.always_fit(arms, positions.len()) {
                        leading_on.push(index);
                    }
                }
                Directive::Label(label) => {
                    self.labels.insert(label, index);
                    leading_on.push(index);
                }
                _ => leading_on.push(index),
            }
        }
        leading_on
    }

    /// Whether some arm is sure to fit, whatever so many turned cards show.
    fn always_fit(&self, arms: &[Arm], turned: usize) -> bool {
        if arms.iter().any(|arm| arm.pattern.iter().all(Option::is_none)) {
            return true;
        }
        let is_few = |faces: &&Vec<Face>| faces.len().saturating_pow(turned as u32) <= MOST_TRIED;
        let Some(faces) = self.faces.as_ref().filter(is_few) else { return false };
        let fits = |arm: &Arm, shown: &[&Face]| {
            arm.pattern
                .iter()
                .zip(shown)
                .all(|(wanted, &face)| wanted.is_none_or(|wanted| wanted == *face))
        };
        let mut all_shown = std::iter::repeat_n(faces, turned).multi_cartesian_product();
        all_shown.all(|shown| arms.iter().any(|arm| fits(arm, &shown)))
    }
}
