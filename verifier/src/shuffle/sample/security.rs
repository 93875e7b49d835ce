//! The tests of independence between the output and functions of the trace.
//!
//! None assumes that the output is uniform, so a biased output is not taken for a leak.

use std::ops::Range;

use super::judge::{Candidate, Sample};
use super::repeats::Repeats;
use super::tabulation::{MAX_CLASSES, MODULUS, REGIONS, View};
use crate::base::verdict::Check;
use crate::base::words;
use crate::math::stats::{ContingencyTable, Score, fisher_tail};
use crate::shuffle::tables::{HeatMap, MAX_HEAT, Scale, run_label};

/// A table of something seen against something secret, and the words for it.
pub(super) struct Lens<'a> {
    pub name: String,
    table: &'a ContingencyTable,
    seen: String,
    secret: String,
    row_label: Labeller<'a>,
    column_label: Labeller<'a>,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Hashed,
    /// Only here does a single cell mean something to a reader.
    Place,
    Distance,
}

type Labeller<'a> = Box<dyn Fn(&Range<usize>) -> String + 'a>;

pub(super) fn tests(sample: &Sample, lenses: &[Lens]) -> Vec<Candidate> {
    let tally = sample.tally;
    let mut tests: Vec<Candidate> = lenses.iter().map(Lens::test).collect();
    tests.push(repeats(sample, "repeated opened cards", "opened cards", &tally.opened.repeats));
    tests.push(repeats(sample, "repeated traces", "trace", &tally.traces.repeats));
    tests
}

/// The two hashed views, and then the views of places.
pub(super) fn lenses<'a>(sample: &Sample<'a>) -> Vec<Lens<'a>> {
    let Sample { tally, tabulation, .. } = *sample;
    let mut lenses = vec![
        hashed_lens(sample, "opened cards", "the set of opened piles", &tally.opened.table),
        hashed_lens(sample, "whole trace", "the trace", &tally.traces.table),
    ];
    lenses.extend(
        tabulation
            .views
            .iter()
            .zip(&tally.places)
            .map(|(&view, table)| place_lens(sample, view, table)),
    );
    lenses
}

fn hashed_lens<'a>(
    sample: &Sample<'a>,
    name: &str,
    seen: &str,
    table: &'a ContingencyTable,
) -> Lens<'a> {
    let problem = sample.problem;
    let class =
        |run: &Range<usize>| format!("class {}", run_label(run, |class| (class + 1).to_string()));
    let output = move |rank| problem.show_rank(rank);
    let column_label: Labeller = match sample.tabulation.tabulated {
        Some(..=MAX_CLASSES) => Box::new(move |run| run_label(run, output)),
        _ => Box::new(class),
    };
    let (name, seen, secret) = (name.into(), seen.into(), "the output".into());
    Lens { name, table, seen, secret, row_label: Box::new(class), column_label, kind: Kind::Hashed }
}

fn place_lens<'a>(sample: &Sample<'a>, view: View, table: &'a ContingencyTable) -> Lens<'a> {
    let (problem, cards) = (sample.problem, sample.tabulation.cards);
    let n = problem.group.degree();
    let members = |run: &Range<usize>, classes: usize, of: usize| {
        (run.start * of).div_ceil(classes)..(run.end * of).div_ceil(classes)
    };
    let inputs: Labeller = Box::new(move |run| {
        format!(
            "input {}",
            run_label(&members(run, table.size().0, n), |input| problem.name(input))
        )
    });
    let wrapped =
        |span: usize| if span > MODULUS { format!(" (mod {MODULUS})") } else { String::new() };
    let places =
        |run: &Range<usize>| format!("place {}", run_label(run, |place| (place + 1).to_string()));
    let (name, seen, secret, row_label, column_label): (_, _, _, Labeller, _) = match view {
        View::Place(slot) | View::Region(slot) => {
            let slot = problem.name(slot);
            let (kind, row_label): (_, Labeller) = match view {
                View::Place(_) => {
                    ("place", Box::new(move |run| format!("{}{}", places(run), wrapped(cards))))
                }
                _ => ("region", Box::new(move |run| places(&members(run, REGIONS, cards)))),
            };
            let seen = format!("the place of output {slot} after the last shuffle");
            (format!("{kind} of output {slot}"), seen, "which input it is", row_label, inputs)
        }
        View::Distance(a, b) => {
            let both = format!("outputs {} and {}", problem.name(a), problem.name(b));
            let distance =
                move |row: usize| (row as isize - (cards % MODULUS) as isize).to_string();
            let pair = move |index: usize| {
                format!(
                    "({}, {})",
                    problem.name(index % n),
                    problem.name((index % n + index / n) % n)
                )
            };
            (
                format!("distance of {both}"),
                format!("the distance between {both} after the last shuffle"),
                "which inputs they are",
                Box::new(move |run| {
                    format!("distance {}{}", run_label(run, distance), wrapped(2 * cards))
                }),
                Box::new(move |run| {
                    format!("inputs {}", run_label(&members(run, table.size().0, n * n), pair))
                }),
            )
        }
    };
    let kind = if matches!(view, View::Distance(..)) { Kind::Distance } else { Kind::Place };
    Lens { name, table, seen, secret: secret.into(), row_label, column_label, kind }
}

impl Lens<'_> {
    fn test(&self) -> Candidate {
        let pooled = self.table.pooled((usize::MAX, usize::MAX));
        let Some(score) = pooled.independence() else {
            let reason = match self.table.is_constant() {
                (true, _) => format!("{} never varied", self.seen),
                (_, true) => format!("{} never varied", self.secret),
                _ => "too few trials".into(),
            };
            return Candidate::not_run(&self.name, Check::Security, reason);
        };
        let mut complaint = format!("{} predicts {}", self.seen, self.secret);
        if self.kind == Kind::Place {
            let (row, column) = pooled.fullest();
            let (observed, expected) = pooled.cell(row, column);
            complaint += &format!(
                ": at {} it was {} in {}, against {} expected",
                (self.row_label)(&pooled.rows[row].members),
                (self.column_label)(&pooled.columns[column].members),
                words::counted(observed, "trial"),
                words::real(expected)
            );
        }
        Candidate::ran(&self.name, Check::Security, score, complaint)
    }

    /// The residuals, if the table has something to show.
    pub fn heat_map(&self) -> Option<HeatMap> {
        let pooled = self.table.pooled(MAX_HEAT);
        pooled.independence()?;
        let row =
            |row| (0..pooled.columns.len()).map(|column| pooled.residual(row, column)).collect();
        Some(HeatMap {
            x_label: self.secret.clone(),
            y_label: self.seen.clone(),
            columns: pooled
                .columns
                .iter()
                .map(|class| (self.column_label)(&class.members))
                .collect(),
            rows: pooled.rows.iter().map(|class| (self.row_label)(&class.members)).collect(),
            cells: (0..pooled.rows.len()).map(row).collect(),
            scale: Scale::Residual,
            caption: format!(
                "The table of the test “{}”, pooled into classes{}. Each cell is (observed − expected) / \
                 √expected. Without a leak they are noise, and nearly all lie within ±3.",
                self.name,
                if self.kind == Kind::Hashed { " by a hash of what was seen" } else { "" }
            ),
        })
    }
}

/// Do two trials that looked alike agree on the output more often than two neighbouring trials do?
fn repeats(sample: &Sample, name: &str, seen: &str, repeats: &Repeats) -> Candidate {
    let (pairs, agreeing) = repeats.pairs();
    if pairs == 0 {
        return Candidate::not_run(
            name,
            Check::Security,
            format!("no two of the trials kept had the same {seen}"),
        );
    }
    let neighbours = (sample.tally.trials / 2, sample.tally.agreeing_neighbours);
    let complaint = format!(
        "trials with the same {seen} have the same output too often: {} of {} did, against {} expected",
        words::number(agreeing),
        words::counted(pairs, "pair"),
        words::real(pairs as f64 * neighbours.1 as f64 / neighbours.0 as f64)
    );
    let score = Score::count(agreeing, fisher_tail((pairs, agreeing), neighbours));
    Candidate::ran(name, Check::Security, score, complaint)
}
