//! The properties of a case that the sign tests ask about. Each value of each property is a column.

use itertools::Itertools;

use crate::finding::Property;
use crate::listing::Listing;
use math::hash::mix;

/// So few cases are each a column. Of more, a leak is found only if it bears on another property.
pub const CASE_CLASSES: usize = 64;

const MAX_VARIABLES: usize = 20;
/// A value is asked for digit by digit in this base, which finds a leak of its size in few trials.
const BASE: usize = 4;
const MAX_DIGITS: u32 = 10;
/// It is also asked for whole, in so many classes, which finds a leak of any other part of it.
const WHOLE_CLASSES: usize = 128;

enum Question {
    Case,
    /// The lowest digit of a sum of the outputs.
    SumOfOutputs,
    WholeOutputs,
    /// Of a variable, less `least`.
    Digit {
        variable: usize,
        least: i64,
        place: u32,
    },
    Whole {
        variable: usize,
        least: i64,
    },
}

pub(super) struct Columns<'a> {
    listing: &'a Listing,
    /// Each with the number of its answers.
    questions: Vec<(Question, usize)>,
    pub properties: Vec<Property>,
}

impl<'a> Columns<'a> {
    pub fn new(listing: &'a Listing) -> Self {
        let (cases, domain) = (&listing.cases, listing.domain());
        let variables = 0..domain.variables.len().min(MAX_VARIABLES);
        let mut questions =
            vec![(Question::Case, cases.len().min(CASE_CLASSES)), (Question::SumOfOutputs, BASE)];
        let lowest_digit = |variable| (Question::Digit { variable, least: 0, place: 0 }, BASE);
        questions.extend(variables.clone().map(lowest_digit));
        if cases.distinct_outputs() > BASE {
            questions.push((Question::WholeOutputs, cases.distinct_outputs().min(WHOLE_CLASSES)));
        }
        for variable in variables {
            let (least, most) = domain.bounds(variable);
            let spread = most.abs_diff(least);
            if spread >= BASE as u64 {
                let places = 1..=spread.ilog(BASE as u64).min(MAX_DIGITS);
                questions
                    .extend(places.map(|place| (Question::Digit { variable, least, place }, BASE)));
                let classes = spread.saturating_add(1).min(WHOLE_CLASSES as u64) as usize;
                questions.push((Question::Whole { variable, least }, classes));
            }
        }
        let of_question = |(question, answers): &(Question, usize)| {
            let property = match *question {
                Question::Case => Property::Input,
                Question::SumOfOutputs | Question::WholeOutputs => Property::Outputs,
                Question::Digit { variable, .. } | Question::Whole { variable, .. } => {
                    Property::Variable(variable)
                }
            };
            vec![property; *answers]
        };
        let properties = questions.iter().map(of_question).concat();
        Self { listing, questions, properties }
    }

    pub fn len(&self) -> usize {
        self.properties.len()
    }

    /// The column of a case's answer to each question.
    pub fn of(&self, case: usize) -> impl Iterator<Item = usize> {
        let cases = &self.listing.cases;
        let values = self.listing.domain().values(cases.get(case).input);
        let mut first = 0;
        self.questions.iter().map(move |&(ref question, answers)| {
            // A hash has no period that a leak could share.
            let whole = |number: u64| if number < answers as u64 { number } else { mix(number) };
            let answer = match *question {
                Question::Case => case as u64,
                Question::SumOfOutputs => {
                    let sum = |sum: i64, &output: &i64| sum.wrapping_mul(3).wrapping_add(output);
                    cases.outputs(case).iter().fold(0, sum) as u64
                }
                Question::WholeOutputs => whole(cases.get(case).outputs as u64),
                Question::Digit { variable, least, place } => {
                    values[variable].wrapping_sub(least) as u64 / (BASE as u64).pow(place)
                }
                Question::Whole { variable, least } => whole(values[variable].abs_diff(least)),
            };
            let column = first + (answer % answers as u64) as usize;
            first += answers;
            column
        })
    }
}
