//! Followed traces against a plain enumeration of every run.

use graph_shuffle::Shown;
use graph_shuffle::machine::Stream;
use hashbrown::HashMap;
use num_traits::Zero;

use super::*;
use crate::testing::rounds::{edited, with_keys};
use engine::outcomes::{self, Outcomes};

/// Every run, with its probability. `None` if they are many.
fn all_runs(protocol: &Protocol) -> Option<Vec<(Trial, Fraction)>> {
    let (mut runs, mut pending) = (Vec::new(), vec![Vec::new()]);
    while let Some(mut indices) = pending.pop() {
        let (mut taken, mut probability) = (0, Fraction::from_integer(1u8.into()));
        let run = protocol.record(|chance| {
            if taken == indices.len() {
                let count = u32::try_from(outcomes::count(chance)).unwrap();
                pending.extend((1..count).map(|index| [&indices[..], &[index]].concat()));
                indices.push(0);
            }
            let mut outcome = chance.first_outcome();
            let weight = Outcomes::new(chance).get(indices[taken], &mut outcome);
            probability *= Fraction::new(weight.into(), outcomes::total_weight(chance));
            taken += 1;
            outcome
        });
        runs.push((run.unwrap(), probability));
        if runs.len() > 1500 {
            return None;
        }
    }
    Some(runs)
}

#[test]
fn what_is_said_of_a_trace_is_what_its_runs_give() {
    let all_outputs = (0..3).permutations(3).map(|images| Perm::new(images).unwrap()).collect_vec();
    let (mut exact, mut ruled_out_roughly) = (0, 0);
    for case in 0..400 {
        let source = &mut Stream::new(26, case);
        let problem = with_keys(source, 2);
        let problem = if case % 3 == 0 { edited(source, problem) } else { Some(problem) };
        let Some(protocol) = problem.map(|problem| problem.protocol) else { continue };
        let Some(runs) = all_runs(&protocol) else { continue };
        if runs.iter().any(|(run, _)| run.ending.is_err()) {
            continue;
        }
        let mut by_trace: HashMap<Vec<Vec<Shown>>, HashMap<Perm, Fraction>> = HashMap::new();
        for (run, probability) in &runs {
            let outputs = by_trace.entry(run.trace()).or_default();
            *outputs.entry(run.ending.clone().unwrap()).or_default() += probability;
        }
        // With room for few rows it must lose track, and may then say less, but nothing false.
        for most_rows in [MAX_ROWS, 3, 1] {
            let (run, _) = &runs[source.below(runs.len() as u64) as usize];
            let posterior = follow_within(most_rows, &protocol, run, &mut (1 << 30)).unwrap();
            let Some(posterior) = posterior else { continue };
            let outputs = &by_trace[&run.trace()];
            let whole: Fraction = outputs.values().sum();
            assert!(posterior.most_outputs >= outputs.len().into(), "case {case}");
            assert!(posterior.is_exact || most_rows < MAX_ROWS, "case {case}");
            for output in &all_outputs {
                let expected = outputs.get(output).cloned().unwrap_or_default() / &whole;
                let Some(found) = posterior.probability(output) else {
                    assert!(!posterior.is_exact, "case {case}");
                    continue;
                };
                assert_eq!(found, expected, "case {case}, {most_rows} rows, output {output}");
                exact += usize::from(posterior.is_exact && !found.is_zero());
                ruled_out_roughly += usize::from(!posterior.is_exact);
            }
        }
    }
    assert!(exact > 1000 && ruled_out_roughly > 100, "{exact}, {ruled_out_roughly}");
}
