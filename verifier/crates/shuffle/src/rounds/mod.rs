//! The proof round by round. `docs/rounds.md` has the argument, and numbers the conditions checked here.

mod cosets;
mod split;

use graph_shuffle::machine::Playable;
use graph_shuffle::{Error, Perm};
use itertools::Itertools;

use crate::exact::{self, Outputs};
use crate::finding::{Finding, Reason, RoundFigures};
use crate::obstacle::{Obstacle, ObstacleKind};
use crate::problem::{Problem, Trial};
use crate::product::{Factor, Product};
use crate::single_run;
use crate::tables::{LeftOut, Tables};
use crate::witness::{Cause, Odds, Witness};
use base::progress::Control;
use base::verdict::{Check, Method, Status};
use engine::budget::Stop;
use split::Round;

/// The most values of a round that are tried as the output of a witness.
const TRIED_OUTPUTS: usize = 4;

/// The rounds of a protocol that keeps to the model and to the group.
struct Decided<'a> {
    problem: &'a Problem,
    /// The reference's output, which is applied after all rounds.
    last: Perm,
    outputs: Vec<Outputs>,
}

pub(crate) fn decide(
    problem: &Problem,
    control: &Control,
) -> Result<Result<Finding, Obstacle>, Error> {
    let protocol = &problem.protocol;
    if problem.law.is_some() {
        return Ok(Err(ObstacleKind::OtherTarget.at(0)));
    }
    // Condition R1: every run takes the same steps, so a round is the same whatever came before it.
    if !protocol.program().is_straight() {
        return Ok(Err(ObstacleKind::NotStraight.at(0)));
    }
    let reference = protocol.trial(0, 0)?;
    if let Some(witness) = Witness::of_run(problem, reference.clone()) {
        return Ok(Ok(failing(witness.in_trial(0, 0))));
    }
    let last = reference.ending.clone().expect("the run fails no check");
    if protocol.steps().is_empty() {
        return Ok(Err(ObstacleKind::OneRound.at(0)));
    }
    let rounds = split::rounds(protocol, &reference)?;
    if rounds.len() < 2 {
        return Ok(Err(ObstacleKind::OneRound.at(0)));
    }

    let mut outputs = Vec::new();
    for (index, round) in rounds.iter().enumerate() {
        let by_itself = Problem { protocol: round.protocol.clone(), ..problem.clone() };
        match exact::outputs_by_trace(&by_itself, control) {
            // Conditions R2 and R3: every run of the round restores its row, and its output is in the group.
            Ok(Ok(of_round)) => outputs.push(of_round),
            Ok(Err(failed)) => {
                let run = with_round(problem, &rounds, index, &failed)?;
                // A round that ends with another visible row may be mended by the next.
                let obstacle = ObstacleKind::RoundEndsUnalike.at(round.end - 1);
                return Ok(Witness::of_run(problem, run).map(failing).ok_or(obstacle));
            }
            Err(Stop::Beyond(_)) => return Ok(Err(ObstacleKind::LargeRound.at(round.end - 1))),
            Err(Stop::Interrupted) => {
                return Ok(Ok(Finding { partial: true, ..Finding::new(Method::Rounds) }));
            }
            Err(Stop::Failed(error)) => return Err(error),
        }
    }
    let figures = rounds.iter().zip(&outputs).map(|(round, outputs)| RoundFigures {
        last_step: round.end,
        outputs: outputs.overall.len(),
        secret: outputs.given.len() == 1,
    });
    let figures = figures.collect();
    let Some(finding) = (Decided { problem, last, outputs }).judge()? else {
        return Ok(Err(ObstacleKind::UnknownProduct.at(0)));
    };
    let tables = Tables {
        outputs: Err(LeftOut::ByRounds),
        joint: Err(LeftOut::ByRounds),
        ..Tables::default()
    };
    Ok(Ok(Finding { rounds: Some(figures), tables, ..finding }))
}

/// The run that is the reference but for one round.
fn with_round(
    problem: &Problem,
    rounds: &[Round],
    index: usize,
    run: &Trial,
) -> Result<Trial, Error> {
    let before = rounds[..index].iter().flat_map(|round| &round.outcomes);
    let after = rounds[index + 1..].iter().flat_map(|round| &round.outcomes);
    replay(problem, before.chain(&run.outcomes).chain(after))
}

fn replay<'a>(
    problem: &Problem,
    outcomes: impl Iterator<Item = &'a Vec<u32>>,
) -> Result<Trial, Error> {
    single_run::replay(&problem.protocol, &outcomes.flatten().copied().collect_vec())
}

/// The finding of a run that breaks the model, or leaves the group.
fn failing(witness: Witness) -> Finding {
    let mut finding = Finding::new(Method::Rounds);
    finding.fails_in_a_run(witness);
    finding
}

impl Decided<'_> {
    /// `None` if it can neither prove nor refute.
    fn judge(&self) -> Result<Option<Finding>, Error> {
        let group = &self.problem.group;
        let mut finding = Finding::new(Method::Rounds);
        finding.holds(Check::Model);
        finding.holds(Check::Support);
        // The output is uniform after every trace, which is uniformity and security at once.
        let given = self.outputs.iter().map(|round| &round.given[..]).collect_vec();
        if cosets::is_uniform(&given, group)? {
            finding.holds(Check::Uniformity);
            finding.holds(Check::Security);
            return Ok(Some(finding));
        }

        let first_traces = vec![0; self.outputs.len()];
        let first = self.given(&first_traces)?;
        let overall =
            self.outputs.iter().map(|round| std::slice::from_ref(&round.overall)).collect_vec();
        if cosets::is_uniform(&overall, group)? {
            finding.holds(Check::Uniformity);
        } else if self.is_biased()? {
            finding.fails(Check::Uniformity, Reason::Biased);
        } else {
            finding.record(Check::Uniformity, Status::Untested, Reason::UnknownProduct);
        }
        let mut off_target =
            self.off_target(&first_traces, &first, &self.likely_outputs(&first_traces))?;
        if self.outputs.iter().all(|round| round.given.len() == 1) {
            // Condition R6: each round's output is independent of its own trace, and of all else.
            finding.record(Check::Security, Status::Holds, Reason::SameBias);
        } else if let Some(witness) = self.leak(&first_traces, &first)? {
            finding.fails(Check::Security, Reason::Dependent);
            off_target = Some(witness);
        } else {
            finding.record(Check::Security, Status::Untested, Reason::UnknownProduct);
        }
        let Some(witness) = off_target else { return Ok(None) };
        finding.witness = Some(Witness { check: finding.first_failure(), ..witness });
        Ok(Some(finding))
    }

    /// The product after a trace, which is given by the index of a distribution for each round.
    fn given(&self, traces: &[usize]) -> Result<Product, Error> {
        self.product(self.outputs.iter().zip(traces).map(|(round, &trace)| &round.given[trace]))
    }

    fn product<'a>(&self, factors: impl Iterator<Item = &'a Factor>) -> Result<Product, Error> {
        let last = vec![(self.last.clone(), num_traits::One::one())];
        Product::new(
            self.last.degree(),
            &factors.map(|factor| factor as &Factor).chain([&last]).collect_vec(),
        )
    }

    /// Some outputs that can come after a trace: each round in turn takes its likeliest values.
    fn likely_outputs(&self, traces: &[usize]) -> Vec<Perm> {
        let likeliest = |(round, &trace): (&Outputs, &usize)| {
            let values = round.given[trace].iter().sorted_by(|a, b| b.1.cmp(&a.1));
            values.take(TRIED_OUTPUTS).map(|(perm, _)| perm.clone()).collect_vec()
        };
        let values = self.outputs.iter().zip(traces).map(likeliest).collect_vec();
        let mut outputs = Vec::new();
        for (varied, of_round) in values.iter().enumerate() {
            for value in of_round {
                let factors = values
                    .iter()
                    .enumerate()
                    .map(|(round, all)| if round == varied { value } else { &all[0] });
                let product = factors
                    .fold(Perm::identity(self.last.degree()), |so_far, perm| so_far.then(perm));
                outputs.push(product.then(&self.last));
            }
        }
        outputs.into_iter().unique().collect()
    }

    fn odds(&self, product: &Product, output: &Perm) -> Option<Odds> {
        let required = self.problem.wanted().probability(output);
        Some(Odds { probability: product.probability(output)?, required, output: output.clone() })
    }

    /// Whether some output is found whose probability, over all traces, is not that of the target.
    fn is_biased(&self) -> Result<bool, Error> {
        let product = self.product(self.outputs.iter().map(|round| &round.overall))?;
        let outputs = self.likely_outputs(&vec![0; self.outputs.len()]);
        let mut odds = outputs.iter().filter_map(|output| self.odds(&product, output));
        Ok(odds.any(|odds| odds.probability != odds.required))
    }

    /// The witness of a trace that gives one of these outputs another probability than the target does.
    fn off_target(
        &self,
        traces: &[usize],
        product: &Product,
        outputs: &[Perm],
    ) -> Result<Option<Witness>, Error> {
        let mut all = outputs.iter().filter_map(|output| self.odds(product, output));
        let Some(odds) = all.find(|odds| odds.probability != odds.required) else {
            return Ok(None);
        };
        let runs = self.outputs.iter().zip(traces).map(|(round, &trace)| &round.examples[trace]);
        let run = replay(self.problem, runs.flat_map(|run| &run.outcomes))?;
        Ok(Some(Witness { odds: vec![odds], ..Witness::new(None, Cause::Trace, Some(run)) }))
    }

    /// Looks for two traces that differ in one round, and give an output different probabilities.
    fn leak(&self, first_traces: &[usize], first: &Product) -> Result<Option<Witness>, Error> {
        for (round, outputs) in self.outputs.iter().enumerate() {
            for trace in 1..outputs.examples.len() {
                let mut traces = first_traces.to_vec();
                traces[round] = trace;
                let other = self.given(&traces)?;
                let differs = |output: &Perm| {
                    let both = first.probability(output).zip(other.probability(output));
                    both.is_some_and(|(one, other)| one != other)
                };
                if let Some(output) = self.likely_outputs(&traces).into_iter().find(differs) {
                    // They differ, so at least one of the two is off the target.
                    return match self.off_target(&traces, &other, std::slice::from_ref(&output))? {
                        Some(witness) => Ok(Some(witness)),
                        None => self.off_target(first_traces, first, &[output]),
                    };
                }
                if first.is_exhausted() || other.is_exhausted() {
                    return Ok(None);
                }
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests;
