//! The exact method, from a listing to its report.

use graph_shuffle::Error;

use super::reductions::{Reduce, reductions};
use super::subject::Subject;
use crate::classes::Classes;
use crate::finding::{Cost, Judgement, ListingResult, Undecided, WalkFigures};
use crate::listing::Listing;
use base::error::out_of_reach;
use base::memory::MIB;
use base::options::Options;
use base::progress::Control;
use base::verdict::Method;
use base::words::{counted, number};
use engine::budget::{Budget, Limit, Stop};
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
    let classes = Classes::of(listing);
    let mut limit_met = None;
    let mut untested = |stop| {
        let Stop::Beyond(limit) = stop else { return Err(stop) };
        limit_met = Some(limit);
        Ok(Judgement::Untested(Undecided::OutOfReach))
    };
    report.correctness = subject
        .correctness(&mut Budget::full(control).within(options.limits))
        .or_else(&mut untested)?;
    let security = subject.security(&classes, &mut Budget::full(control).within(options.limits));
    (report.security, walk.states) = match security {
        Ok(decided) => decided,
        Err(stop) => (untested(stop)?, None),
    };
    // One check may refute the listing although the other is out of reach.
    if let Some(limit) = limit_met
        && report.witness().is_none()
    {
        return Err(Stop::Beyond(limit));
    }

    let is_secure = matches!(report.security, Judgement::Holds);
    if matches!(report.termination, Judgement::Holds) {
        report.cost.is_las_vegas = Some(has_loop);
        // The trace fixes the steps taken, so inputs that give it alike take as many shuffles.
        let origins: Vec<usize> = if is_secure {
            classes.members.iter().map(|class| class[0]).collect()
        } else {
            subject.inputs.clone()
        };
        report.cost.expected_shuffles =
            if_in_reach(subject.expected_shuffles(&origins, options.limits, control))?;
    }
    report.cost.leak_bits = match (is_secure, has_loop) {
        (true, _) => Some(0.0),
        (false, true) => None,
        (false, false) => if_in_reach(
            subject.leak_bits(&classes, &mut Budget::small(control).within(options.limits)),
        )?,
    };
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
