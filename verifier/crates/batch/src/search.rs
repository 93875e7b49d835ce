//! A search as the command line states it. What it finds is written out, read back and proved.

use std::time::Instant;

use graph_shuffle::Error;

use super::command::{command, flag, limit_arguments, word};
use base::error::bug;
use base::options::Options;
use base::options::WorkLimits;
use base::progress::Control;
use base::verdict::Verdict;
use function::choice;
use function::finding::ListingResult;
use function::proof::most_shuffles;
use function::search::{self, Conclusion, Protocol, Question, SearchFinding};
use notation::listing::question::AskedHead;
use notation::listing::{from_text, write};

#[derive(Clone, Debug)]
pub struct SearchJob {
    pub head: AskedHead,
    pub question: Question,
    pub limits: WorkLimits,
}

pub struct SearchResult {
    pub job: SearchJob,
    pub finding: SearchFinding,
    /// The ordinary verifier's proof. There is one exactly if a protocol was found.
    pub proof: Option<ListingResult>,
    pub seconds: f64,
}

impl SearchJob {
    pub fn run(self, control: &Control) -> Result<SearchResult, Error> {
        let started = Instant::now();
        let finding = search::search(&self.question, self.limits, control)?;
        let proof = match &finding.conclusion {
            Conclusion::Found(protocol) => Some(self.prove(protocol, &finding)?),
            Conclusion::Impossible(_) | Conclusion::Unknown { .. } => None,
        };
        Ok(SearchResult { job: self, finding, proof, seconds: started.elapsed().as_secs_f64() })
    }

    /// The verifier has only the text, and shares no state, shuffle or check with the search.
    fn prove(&self, protocol: &Protocol, finding: &SearchFinding) -> Result<ListingResult, Error> {
        let listing = from_text("found", &write::text(&self.head, protocol)).map_err(|error| {
            bug(&format!("the search wrote a listing that cannot be read ({error})"))
        })?;
        // The best so far is proved after Ctrl-C too, so this does not heed the search's control.
        let proof = choice::verify(&listing, &Options::default(), &Control::new())?;
        let cost = &proof.cost;
        if proof.verdict() != Verdict::Proved || !is_answer(&self.question, &proof)? {
            return Err(bug(
                "the search found a protocol that is not sound, or not what was asked for",
            ));
        }
        if cost.expected_shuffles.as_ref().is_some_and(|shuffles| *shuffles < finding.lower_bound) {
            return Err(bug("the search found a protocol that beats its own lower bound"));
        }
        Ok(ListingResult { arguments: Some((self.arguments(), Vec::new())), ..proof })
    }

    fn arguments(&self) -> Vec<String> {
        [
            vec!["search".into()],
            flag("--row", Some(&self.head.row)),
            flag("--compute", Some(&self.head.compute)),
            flag("--shuffles", Some(word(self.question.class))),
            flag("--runtime", Some(word(self.question.runtime))),
            flag("--most-shuffles", self.question.most_shuffles),
            limit_arguments(self.limits),
        ]
        .concat()
    }

    /// The command that repeats it.
    pub fn command(&self) -> String {
        command(self.arguments())
    }
}

/// Whether a proved listing keeps to the class, the runtime and the bound of a question.
fn is_answer(question: &Question, proof: &ListingResult) -> Result<bool, Error> {
    if !question.class.has_shuffles_of(&proof.listing) {
        return Ok(false);
    }
    if question.is_finite() && proof.cost.is_las_vegas != Some(false) {
        return Ok(false);
    }
    let Some(allowed) = question.most_shuffles else { return Ok(true) };
    Ok(most_shuffles(&proof.listing)?.is_some_and(|taken| taken <= allowed))
}

impl SearchResult {
    /// The memory that the states were allowed.
    pub fn mebibytes(&self) -> usize {
        self.finding.memory_left.map_or(self.job.limits.mebibytes, |(_, left)| left)
    }

    /// Condition S9: whether the protocol's expected shuffles, as the verifier has them, meet the bound.
    pub fn is_least(&self) -> Option<bool> {
        let expected = &self.proof.as_ref()?.cost.expected_shuffles;
        Some(expected.as_ref() == Some(&self.finding.lower_bound))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use function::search::{Runtime, ShuffleClass};

    /// Whether these steps, on four helping cards, are taken as an answer.
    fn accepts(steps: &str, class: ShuffleClass, most_shuffles: Option<u32>) -> bool {
        let text = format!("row a C H C H\ncompute a\n{steps}\nresult 1 2\n");
        let listing = from_text("found", &text).unwrap();
        let proof = choice::verify(&listing, &Options::default(), &Control::new()).unwrap();
        assert_eq!(proof.verdict(), Verdict::Proved);
        let specification = (*listing.specification).clone();
        let question = Question { specification, class, runtime: Runtime::Finite, most_shuffles };
        is_answer(&question, &proof).unwrap()
    }

    #[test]
    fn a_cut_of_three_cards_is_no_bisection() {
        for (steps, is_bisection) in [
            ("cut 3 4", true),
            ("cut 3 4 | 5 6", true),
            ("shuffle <(3 4)(5 6)>", true),
            ("cut 3 4 5", false),
            ("shuffle <(3 4 5 6)>", false),
            ("cut 3 4\ncut 3 4 5", false),
        ] {
            assert_eq!(accepts(steps, ShuffleClass::Bisections, None), is_bisection, "{steps}");
        }
    }

    #[test]
    fn the_bound_on_shuffles_is_held_against_the_longest_run_of_the_text() {
        let steps = "cut 3 4 5 6\nturn 3\n  C: result 1 2\n  H: cut 3 4\ncut 5 6";
        assert!(accepts(steps, ShuffleClass::Cuts, Some(3)));
        assert!(!accepts(steps, ShuffleClass::Cuts, Some(2)));
    }
}
