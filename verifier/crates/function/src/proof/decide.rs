//! The exact method, from a listing to its report.

use graph_shuffle::Error;

use super::reductions::{Reduce, reductions};
use super::subject::Subject;
use crate::classes::Classes;
use crate::finding::{Cost, Judgement, Leak, ListingResult, Undecided, WalkFigures};
use crate::listing::Listing;
use base::error::out_of_reach;
use base::memory::MIB;
use base::options::{Options, WorkLimits};
use base::progress::Control;
use base::verdict::{Method, Status};
use base::words::{counted, number};
use engine::budget::{Limit, Stop};
use engine::chain::Limits;

pub fn decide(
    listing: &Listing,
    options: &Options,
    control: &Control,
) -> Result<ListingResult, Error> {
    let mut report = ListingResult::new(listing, Method::Exact);
    match fill(&mut report, listing, options, control) {
        Ok(()) => {}
        Err(Stop::Interrupted) => report.partial = true,
        Err(Stop::Beyond(limit)) => return Err(refusal(listing, limit)),
        Err(Stop::Failed(error)) => return Err(error),
    }
    Ok(report)
}

/// The most shuffles of any run on any input. `None` if runs can be of any length.
pub fn most_shuffles(listing: &Listing) -> Result<Option<u32>, Error> {
    match of_all_inputs(listing, &Options::default(), &Control::new()) {
        Ok(subject) => Ok(subject.chain.most_shuffles()),
        Err(Stop::Beyond(limit)) => Err(refusal(listing, limit)),
        Err(Stop::Failed(error)) => Err(error),
        Err(Stop::Interrupted) => unreachable!("nobody else has that control"),
    }
}

fn of_all_inputs<'a>(
    listing: &'a Listing,
    options: &Options,
    control: &Control,
) -> Result<Subject<'a>, Stop> {
    let inputs = listing.domain().len();
    let limits = Limits::share(inputs, listing.cards()).within(options.limits, inputs);
    let reduce = if options.reduce { Reduce::Fully } else { Reduce::Never };
    Subject::new(listing, (0..inputs).collect(), reductions(listing, reduce), limits, control)
}

fn fill(
    report: &mut ListingResult,
    listing: &Listing,
    options: &Options,
    control: &Control,
) -> Result<(), Stop> {
    let subject = of_all_inputs(listing, options, control)?;
    let mut reached = vec![false; listing.meanings.len()];
    subject.chain.steps_taken().iter().for_each(|step| reached[step.index()] = true);
    report.cost = Cost::of_shuffles(listing, &reached, true);
    let walk = report.walk.insert(WalkFigures { rows: subject.chain.len(), states: None, reached });

    // Without a loop every run comes to a node with no way on, which is an ending.
    let has_loop = subject.has_loop();
    report.termination = if has_loop { subject.termination()? } else { Judgement::Holds };
    let limits = options.limits;
    let mut limit_met = None;
    report.correctness = match subject.correctness(limits, control) {
        Err(Stop::Beyond(limit)) => {
            limit_met = Some(limit);
            Judgement::Untested(Undecided::OutOfReach)
        }
        other => other?,
    };
    let has_outputs = report.termination.holds() && report.correctness.holds();
    if listing.specification.is_random() && !has_outputs {
        report.security = Judgement::Untested(Undecided::NoOutputs);
    } else {
        let security = subject.security(limits, control)?;
        report.security = match (security.failure, security.limit_met) {
            (Some(failure), _) => failure,
            (None, Some(_)) => Judgement::Untested(Undecided::OutOfReach),
            (None, None) => Judgement::Holds,
        };
        walk.states = if report.security.holds() { Some(security.states) } else { None };
        report.coalitions = security.coalitions;
        limit_met = security.limit_met.or(limit_met);
    }
    // One check may refute the listing although another is out of reach.
    if let Some(limit) = limit_met
        && report.witness().is_none()
    {
        return Err(Stop::Beyond(limit));
    }
    add_figures(report, &subject, has_loop, limits, control)
}

/// The figures that no verdict waits for.
fn add_figures(
    report: &mut ListingResult,
    subject: &Subject,
    has_loop: bool,
    limits: WorkLimits,
    control: &Control,
) -> Result<(), Stop> {
    if report.termination.holds() {
        report.cost.is_las_vegas = Some(has_loop);
        // The trace fixes the steps taken, so inputs that give it alike take as many shuffles.
        let onlookers = report.coalitions.first();
        let origins = if onlookers.is_some_and(|finding| finding.security == Status::Holds) {
            Classes::of(subject.listing).members.iter().map(|class| class[0]).collect()
        } else {
            subject.inputs.clone()
        };
        report.cost.expected_shuffles =
            if_in_reach(subject.expected_shuffles(&origins, limits, control))?;
    }
    if !has_loop {
        subject.measure_leaks(&mut report.coalitions, limits, control)?;
    }
    let leaks: Option<Vec<&Leak>> =
        report.coalitions.iter().map(|finding| finding.leak.as_ref()).collect();
    if let Some(leaks) = leaks {
        report.cost.leak_bits = leaks.iter().map(|leak| leak.bits).reduce(f64::max);
        let distances: Option<Vec<_>> = leaks.iter().map(|leak| leak.distance.as_ref()).collect();
        report.cost.distance = distances.and_then(|distances| distances.into_iter().max().cloned());
    }
    Ok(())
}

fn if_in_reach<T>(result: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match result {
        Err(Stop::Beyond(_)) => Ok(None),
        other => other.map(Some),
    }
}

fn refusal(listing: &Listing, limit: Limit) -> Error {
    let (cause, flags) = match limit {
        Limit::Rows(most) => (
            format!("one input leads to more than {} rows", number(most)),
            "`--effort` and `--memory`",
        ),
        Limit::Transitions(most) => {
            let inputs = counted(listing.domain().len(), "input");
            let most = number(most);
            (
                format!(
                    "it has {inputs}, and one of them leads to more than {most} transitions between rows"
                ),
                "`--effort`",
            )
        }
        Limit::Bytes(most) => {
            (format!("its rows take more than {} MiB", number(most / MIB)), "`--memory`")
        }
        Limit::Arithmetic => (
            "its states are too many, or their fractions too long".into(),
            "`--effort` and `--memory`",
        ),
        Limit::Memory(limit) => {
            let subject = format!("the exact method for {}", listing.name());
            return limit.refusal(&subject, "sample it, with `--trials 1e6`");
        }
    };
    out_of_reach(format!(
        "{} is out of the exact method's reach: {cause}. Raise {flags}, or sample it, with `--trials 1e6`.",
        listing.name()
    ))
}
