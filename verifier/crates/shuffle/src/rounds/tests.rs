//! The proof by rounds against exact mode, on small groups, their flaws and random edits.

use std::collections::BTreeMap;

use graph_shuffle::machine::Stream;
use graph_shuffle::{Group, Protocol};

use super::*;
use crate::exact::run_if_quick;
use crate::follow::follow;
use crate::testing::rounds::{edited, group, with_keys};
use base::options::Options;
use base::verdict::{SHUFFLE_CHECKS, Verdict};

/// The verdict by rounds, after a check that nothing it says differs from exact mode.
/// It is inconclusive where there is nothing to compare.
fn checked(problem: &Problem, context: &str) -> Verdict {
    let Ok(by_rounds) = decide(problem, &Control::new()).unwrap() else {
        return Verdict::Inconclusive;
    };
    let Some(exact) = run_if_quick(problem, &Options::default(), &Control::new()).unwrap() else {
        return Verdict::Inconclusive;
    };
    assert_eq!(by_rounds.verdict(), exact.verdict(), "{context}");
    for check in SHUFFLE_CHECKS {
        // One failing run does not tell whether others break the model too.
        let is_comparable = exact.checks[&Check::Model] == Status::Holds
            || by_rounds.checks[&Check::Model] == Status::Fails;
        if is_comparable && by_rounds.checks[&check] != Status::Untested {
            assert_eq!(by_rounds.checks[&check], exact.checks[&check], "{check}: {context}");
        }
    }
    // Following the witness's trace is another way to its probability.
    if let Some(Witness { run: Some(run), odds, cause: Cause::Trace, .. }) = &by_rounds.witness {
        let posterior = follow(&problem.protocol, run, &mut (1 << 30)).unwrap().unwrap();
        if let Some(probability) = posterior.probability(&odds[0].output) {
            assert_eq!(probability, odds[0].probability, "{context}");
        }
    }
    by_rounds.verdict()
}

fn small_groups() -> [Group; 5] {
    [
        group(4, &[&[&[0, 1, 2]], &[&[1, 2, 3]]]),
        group(5, &[&[&[0, 1, 2]], &[&[0, 1, 2, 3, 4]]]),
        group(4, &[&[&[0, 1]], &[&[0, 1, 2, 3]]]),
        group(5, &[&[&[0, 1, 2, 3, 4]], &[&[1, 2, 4, 3]]]),
        group(6, &[&[&[0, 1], &[2, 3]], &[&[0, 2], &[1, 3]], &[&[0, 1, 2], &[4, 5]]]),
    ]
}

#[test]
fn any_group_is_proved_and_each_flaw_refuted_as_in_exact_mode() {
    for group in small_groups() {
        for flaw in [
            "",
            "skip-relabel",
            "lazy-relabel:1e-9",
            "skip-final",
            "naive-final",
            "lazy-final:1e-9",
        ] {
            for pile_size in [1, 2] {
                let Ok(protocol) = Protocol::for_group(&group, pile_size, flaw.parse().ok()) else {
                    continue;
                };
                let problem = Problem::new(protocol, group.clone(), None).unwrap();
                let context = format!("order {}, {flaw}", group.order());
                let verdict = checked(&problem, &context);
                if flaw.is_empty() {
                    assert_eq!(verdict, Verdict::Proved, "{context}");
                } else if flaw != "skip-relabel" {
                    assert_eq!(verdict, Verdict::Refuted, "{context}");
                }
            }
        }
    }
}

#[test]
fn slow_edits_of_any_group_are_judged_as_in_exact_mode() {
    let (groups, mut verdicts) = (small_groups(), BTreeMap::new());
    for case in 0..300 {
        let source = &mut Stream::new(27, case);
        let group = &groups[[0, 2, 3][case as usize % 3]];
        let sound = Problem::new(Protocol::for_group(group, 1, None).unwrap(), group.clone(), None);
        if let Some(problem) = edited(source, sound.unwrap()) {
            *verdicts.entry(checked(&problem, &format!("case {case}"))).or_insert(0) += 1;
        }
    }
    assert!(verdicts[&Verdict::Proved] >= 20 && verdicts[&Verdict::Refuted] >= 80, "{verdicts:?}");
}

#[test]
fn slow_random_rounds_are_judged_as_in_exact_mode() {
    let mut verdicts = BTreeMap::new();
    for case in 0..1500 {
        let source = &mut Stream::new(28, case);
        let problem = with_keys(source, 2 + case as usize % 3);
        if let Some(problem) = if case % 4 == 0 { edited(source, problem) } else { Some(problem) } {
            *verdicts.entry(checked(&problem, &format!("case {case}"))).or_insert(0) += 1;
        }
    }
    assert!(
        verdicts[&Verdict::Proved] >= 200 && verdicts[&Verdict::Refuted] >= 400,
        "{verdicts:?}"
    );
}
