//! The search, on questions whose answers are known.

use crate::lab::{self, Lab, Target};

const FOUND: i32 = 0;
const IMPOSSIBLE: i32 = 1;

/// The row, the outputs, the class, the runtime with any bound, and the answer.
const QUESTIONS: [(&str, &str, &str, &str, i32); 14] = [
    ("a b", "a & b", "any", "finite", IMPOSSIBLE),
    ("a b H", "a & b", "closed", "finite", IMPOSSIBLE),
    ("a C H", "a, a", "any", "las-vegas", IMPOSSIBLE),
    ("a C H H", "a, a", "any", "finite", IMPOSSIBLE),
    ("a b", "a ^ b", "cuts", "finite", IMPOSSIBLE),
    ("a b H", "a ^ b", "cuts", "finite", IMPOSSIBLE),
    ("a b C H", "a & b", "bisections", "finite", FOUND),
    ("a b C H", "a & b", "cuts", "finite", FOUND),
    ("a b C H", "a & b", "cuts", "finite --most-shuffles 1", IMPOSSIBLE),
    ("a b C H", "a ^ b", "cuts", "finite", FOUND),
    ("a b C H", "a ^ b", "cuts", "finite --most-shuffles 1", IMPOSSIBLE),
    ("a b H", "a & b", "uniform-closed", "las-vegas", FOUND),
    ("a b", "a & b", "closed", "las-vegas", FOUND),
    ("a(1 2) b(3 4)", "a & b", "cuts", "las-vegas", FOUND),
];

pub fn known_answers(lab: &mut Lab) {
    let (mut slowest, mut all) = (f64::NAN, 0.0);
    for (number, (row, compute, class, runtime, code)) in (1..).zip(QUESTIONS) {
        let words =
            ["search", "--row", row, "--compute", compute, "--shuffles", class, "--runtime"];
        let words = Vec::from_iter(words.into_iter().chain(runtime.split(' ')).map(String::from));
        let (seconds, []) =
            lab.time(&format!("search/question {number}"), || _ = lab::run_words(&words, code), []);
        slowest = slowest.max(seconds);
        all += seconds;
    }
    lab.judge("seconds for the slowest known search", slowest, Target::AtMost(5.0));
    lab.judge("seconds for all the known searches", all, Target::AtMost(20.0));
}
