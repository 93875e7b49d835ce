//! The four checks, for a chain with a loop. Its traces are infinitely many.

use std::collections::BTreeMap;

use graph_shuffle::{Error, Fault, Perm};
use num_bigint::BigUint;
use num_traits::Zero;

use super::distribution::Distribution;
use super::joint::{EndId, Joint};
use super::judge::{judge_ends, of_trace};
use super::rows::{ShuffleChain, ending, play};
use super::tables;
use crate::finding::{ExactFigures, Finding, Reason};
use crate::problem::{Problem, Trial};
use crate::tables::{Condition, Conditionals, LeftOut, Tables};
use crate::witness::{Cause, Witness};
use base::error::bug;
use base::options::{Detail, Options};
use base::verdict::{Check, Method};
use engine::budget::{Budget, Stop};
use engine::chain::{Absorption, Inspection, Look, Observer, Span, State};
use math::exact::Fraction;

/// The weight of each output after a whole trace, sorted by end.
type OutputWeights = Vec<(EndId, BigUint)>;

/// The finding for a run that has come to a node from which none ends.
pub(super) fn refuted_by_endless(run: Trial) -> Finding {
    let mut finding = Finding {
        witness: Some(Witness::new(Check::Model, Cause::NeverEnds, Some(run))),
        exact: Some(ExactFigures::default()),
        ..Finding::new(Method::Exact)
    };
    finding.breaks_model(Reason::Witnessed);
    finding
}

pub(super) fn judge(
    problem: &Problem,
    options: &Options,
    chain: &ShuffleChain,
    budget: &mut Budget,
) -> Result<Finding, Stop> {
    // Condition E12: a finite chain ends with probability 1 exactly if it can end from every node.
    if let Some(course) = chain.course_without_end() {
        return Ok(refuted_by_endless(play(problem, chain, Some(course))?));
    }
    let absorption = chain.absorption(budget)?;
    let distribution = &of_all_traces(problem, chain, &absorption);
    let (mut finding, mut figures) = judge_ends(distribution)?;
    figures.is_las_vegas = Some(true);
    figures.expected_shuffles = Some(absorption.expected_shuffles);
    let mut search = TraceSearch { problem, chain, distribution, budget };
    if distribution.always_ends_well() {
        // Condition E13: that a trace leaves the output's distribution as it was is linear in its state.
        let tells = search.first(|given, sum| {
            given.iter().any(|(id, weight)| {
                weight * &distribution.whole != &distribution.marginal[*id as usize] * sum
            })
        })?;
        match &tells {
            Some(_) => finding.fails(Check::Security, Reason::Dependent),
            None => {
                finding.holds(Check::Security);
                figures.leak_bits = Some(0.0);
                figures.chi_square_independence = Some(Fraction::zero());
            }
        }
        if options.detail != Detail::Summary {
            finding.tables = tables_of(problem, distribution, tells.map(|(_, given)| given));
        }
    }
    finding.witness = match (distribution.failures.iter().flatten().next(), finding.first_failure())
    {
        (Some(_), Some(check)) => Some(search.failing_run(check)?),
        (None, Some(check)) => Some(search.trace_off_target(check)?),
        (_, None) => None,
    };
    Ok(Finding { exact: Some(figures), ..finding })
}

/// The distribution of the ends, as if the players saw nothing.
fn of_all_traces(problem: &Problem, chain: &ShuffleChain, absorption: &Absorption) -> Distribution {
    let mut joint = Joint::new(problem.wanted(), 0);
    let ends =
        absorption.endings.iter().map(|(node, weight)| (ending(chain, *node), weight, Vec::new));
    let profile = joint.profile(absorption.whole.clone(), ends);
    joint.count(&profile, 1, (0, 0), Vec::new);
    Distribution::new(joint)
}

fn tables_of(
    problem: &Problem,
    distribution: &Distribution,
    telling: Option<OutputWeights>,
) -> Tables {
    let mut tables = Tables {
        joint: Err(LeftOut::EndlessTraces),
        ..tables::of(problem, distribution, false, 0)
    };
    if let (Some(given), Some(Conditionals { rows, in_all })) = (telling, &mut tables.given) {
        rows.push((Condition::Telling, tables::given(distribution, &given)));
        *in_all = rows.len();
    }
    tables
}

struct TraceSearch<'a, 'b> {
    problem: &'a Problem,
    chain: &'a ShuffleChain,
    distribution: &'a Distribution,
    budget: &'a mut Budget<'b>,
}

impl TraceSearch<'_, '_> {
    /// A shortest whole trace whose weights and their sum fail a linear condition. Every run must
    /// have an output.
    fn first(
        &mut self,
        fails: impl Fn(&OutputWeights, &BigUint) -> bool,
    ) -> Result<Option<(Vec<Look>, OutputWeights)>, Stop> {
        let (chain, distribution) = (self.chain, self.distribution);
        let fault = |state: &State, forks: &[_]| {
            // Only a trace that has ended has outputs.
            if !forks.is_empty() {
                return None;
            }
            let mut given: BTreeMap<EndId, BigUint> = BTreeMap::new();
            for (node, weight) in state.weights() {
                let output = ending(chain, *node).as_ref().ok();
                let id = output.and_then(|output| distribution.id(output));
                *given.entry(id.expect("the distribution has each output")).or_default() += weight;
            }
            let given = Vec::from_iter(given);
            if fails(&given, &state.total()) { Some(given) } else { None }
        };
        Ok(match chain.inspect(Observer::PUBLIC, Span::default(), self.budget, fault)? {
            Inspection::Sound(_) => None,
            Inspection::Faulty(looks, given) => Some((looks, given)),
        })
    }

    fn failing_run(&self, check: Check) -> Result<Witness, Error> {
        let fails = |ending: &Result<Perm, Fault>| {
            Witness::failed_check(self.problem, ending) == Some(check)
        };
        let course = self.chain.shortest_course(|node| self.chain.ending(node).is_some_and(fails));
        Witness::confirmed(self.problem, play(self.problem, self.chain, course)?)
    }

    /// If every trace left the target's distribution, uniformity and security would both hold.
    fn trace_off_target(&mut self, check: Check) -> Result<Witness, Stop> {
        let (problem, chain, distribution) = (self.problem, self.chain, self.distribution);
        let found = self.first(|given, sum| {
            !distribution.distance(given.iter().map(|(id, weight)| (*id, weight)), sum).is_zero()
        })?;
        let (looks, given) = found.ok_or_else(|| bug("a check fails, and no trace shows it"))?;
        let likeliest = given.iter().rev().max_by_key(|(_, weight)| weight);
        let likeliest = likeliest.map(|&(end, _)| Ok(distribution.output(end)));
        let course = chain.course_along(Observer::PUBLIC, 0, &looks, |node| {
            chain.ending(node) == likeliest.as_ref()
        });
        Ok(of_trace(problem, distribution, check, &given, play(problem, chain, course)?))
    }
}
