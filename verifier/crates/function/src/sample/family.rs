//! The tests of all the coalitions as one family, with one chance of a false alarm.

use itertools::Itertools;

use crate::coalition::Coalition;
use crate::finding::{CoalitionFinding, SignTest};
use base::verdict::{Check, Status};
use math::stats::holm;

/// A test, with the index of its larger count.
type Counted = (SignTest, usize);

pub(super) struct Tests {
    /// For each view, the test of the coalition that fares worst. Then that of random outputs.
    pub all: Vec<Counted>,
    /// The tests of each coalition that was reached, before any correction.
    of_coalitions: Vec<Vec<Counted>>,
}

impl Tests {
    pub fn new(of_coalitions: Vec<Vec<Counted>>, of_outputs: Option<Counted>) -> Self {
        let coalitions = of_coalitions.len();
        let by_view = of_coalitions.iter().flatten().sorted_by_key(|(test, _)| test.view);
        let mut all = Vec::new();
        for alike in by_view.as_slice().chunk_by(|a, b| a.0.view == b.0.view) {
            let lowest = alike.iter().copied().min_by(|a, b| a.0.p.total_cmp(&b.0.p));
            let (test, count) = lowest.expect("a view has a test").clone();
            all.push((SignTest { p: (test.p * coalitions as f64).min(1.0), ..test }, count));
        }
        all.extend(of_outputs);
        let adjusted = holm(&Vec::from_iter(all.iter().map(|(test, _)| test.p)));
        all.iter_mut().zip(adjusted).for_each(|((test, _), p)| test.p_adjusted = p);
        Self { all, of_coalitions }
    }

    /// The index of the lowest test of a check, if it rejects.
    pub fn rejecting(&self, check: Check, alpha: f64) -> Option<usize> {
        let of_check = self
            .all
            .iter()
            .map(|(test, _)| test)
            .enumerate()
            .filter(|(_, test)| test.check() == check);
        let (index, lowest) = of_check.min_by(|a, b| a.1.p.total_cmp(&b.1.p))?;
        if lowest.p_adjusted <= alpha { Some(index) } else { None }
    }

    /// A coalition fails if one of its own tests rejects, by Bonferroni's bound for the whole family.
    pub fn findings(
        &self,
        coalitions: &[Coalition],
        alpha: f64,
        otherwise: Status,
    ) -> Vec<CoalitionFinding> {
        let (tested, views) = (self.of_coalitions.len() as f64, self.all.len() as f64);
        let rejects = |(test, _): &Counted| test.p * tested * views <= alpha;
        let mut findings = Vec::new();
        for (index, coalition) in coalitions.iter().enumerate() {
            let fails =
                self.of_coalitions.get(index).is_some_and(|tests| tests.iter().any(rejects));
            let security = if fails { Status::Fails } else { otherwise };
            findings.push(CoalitionFinding { coalition: coalition.clone(), security, leak: None });
        }
        findings
    }
}
