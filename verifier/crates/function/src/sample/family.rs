//! The tests of all the coalitions as one family, with one chance of a false alarm.

use itertools::Itertools;

use crate::finding::SignTest;
use base::verdict::Check;
use math::stats::holm;

/// A test, with the index of its larger count.
type Counted = (SignTest, usize);

pub(super) struct Tests {
    /// For each view, the test of the coalition that fares worst. Then that of random outputs.
    pub all: Vec<Counted>,
    coalitions: usize,
}

impl Tests {
    pub fn new(of_coalitions: &[Vec<Counted>], of_outputs: Option<Counted>) -> Self {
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
        Self { all, coalitions }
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

    /// Whether one of a coalition's own tests rejects, by Bonferroni's bound for the whole family.
    pub fn rejects_any(&self, tests: &[Counted], alpha: f64) -> bool {
        tests
            .iter()
            .any(|(test, _)| test.p * self.coalitions as f64 * self.all.len() as f64 <= alpha)
    }
}
