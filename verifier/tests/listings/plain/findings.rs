//! The three checks, and the verdict.

use super::{Coalition, Plain, TOLERANCE};

pub struct Findings {
    pub terminates: bool,
    pub is_correct: bool,
    /// The fewest turns of a run that is wrong, or of a trace that does not settle what it must.
    pub turns_to_fault: Option<usize>,
    /// The smaller ones come first. There are none if security is left untested.
    pub coalitions: Vec<Coalition>,
}

impl Plain {
    /// If there is a loop, each coalition has at most `limit` views listed.
    pub fn findings(&self, limit: usize) -> Findings {
        let faults = [self.turns_to_wrong_ending(), self.turns_to_unsettled_ending(limit)];
        let turns_to_fault = faults.into_iter().flatten().min();
        let is_correct = turns_to_fault.is_none() && self.bias() < TOLERANCE;
        let terminates = self.terminates();
        // With `chance`, a view is judged given the outputs, so those must be as `compute` has them.
        let is_tested = !self.has_chance() || (terminates && is_correct);
        let coalitions = if is_tested { self.coalitions(limit) } else { Vec::new() };
        Findings { terminates, is_correct, turns_to_fault, coalitions }
    }
}

impl Findings {
    pub fn smallest_leaking(&self) -> Option<&Coalition> {
        self.coalitions.iter().find(|coalition| coalition.leak.is_some())
    }

    /// Termination, correctness and security.
    pub fn checks(&self) -> [&'static str; 3] {
        [status(self.terminates), status(self.is_correct), security(&self.coalitions)]
    }

    pub fn first_failure(&self) -> Option<&'static str> {
        let failed = self.checks().iter().position(|&status| status == "fails")?;
        Some(["termination", "correctness", "security"][failed])
    }

    pub fn verdict(&self) -> &'static str {
        if self.first_failure().is_some() { "refuted" } else { "proved" }
    }
}

fn status(holds: bool) -> &'static str {
    if holds { "holds" } else { "fails" }
}

/// The status of security against these coalitions.
pub fn security(coalitions: &[Coalition]) -> &'static str {
    if coalitions.is_empty() {
        return "untested";
    }
    status(coalitions.iter().all(|coalition| coalition.leak.is_none()))
}
