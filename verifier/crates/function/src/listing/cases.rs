//! Each input of a listing, with each output that `compute` may give it.

use std::ops::Range;

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;
use itertools::Itertools;

use super::whole::Specification;

/// In the order of their inputs. Without `chance` an input has one case, and both have one number.
#[derive(Debug)]
pub struct Cases {
    all: Vec<Case>,
    outputs: IndexSet<Vec<i64>, DefaultHashBuilder>,
}

#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub input: usize,
    /// Equal outputs have equal numbers.
    pub outputs: usize,
    /// The draws of the chances that give these outputs.
    pub draws: usize,
}

impl Cases {
    pub(super) fn of(specification: &Specification) -> Self {
        let mut cases = Self { all: Vec::new(), outputs: IndexSet::default() };
        for input in 0..specification.domain.len() {
            let drawn = (0..specification.draws()).map(|draw| {
                let outputs = specification.outputs_in(input, draw);
                cases.outputs.insert_full(outputs.expect("the reader tried every input")).0
            });
            for (draws, outputs) in drawn.sorted_unstable().dedup_with_count() {
                cases.all.push(Case { input, outputs, draws });
            }
        }
        cases
    }

    #[expect(clippy::len_without_is_empty, reason = "it is never empty")]
    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn distinct_outputs(&self) -> usize {
        self.outputs.len()
    }

    pub fn get(&self, case: usize) -> Case {
        self.all[case]
    }

    pub fn outputs(&self, case: usize) -> &[i64] {
        &self.outputs[self.all[case].outputs]
    }

    pub fn of_input(&self, input: usize) -> Range<usize> {
        let each_has_one = self.all.last().is_some_and(|last| last.input + 1 == self.len());
        if each_has_one {
            return input..input + 1;
        }
        let first = self.all.partition_point(|case| case.input < input);
        first..first + self.all[first..].partition_point(|case| case.input == input)
    }

    /// `None` if the input cannot have these outputs.
    pub fn find(&self, input: usize, outputs: &[i64]) -> Option<usize> {
        let (wanted, cases) = (self.outputs.get_index_of(outputs)?, self.of_input(input));
        let offset = self.all[cases.clone()].binary_search_by_key(&wanted, |case| case.outputs);
        Some(cases.start + offset.ok()?)
    }
}
