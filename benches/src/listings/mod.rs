//! The exact method on listings.

mod circuit;
mod families;

use graph_shuffle_verifier::Listing;

use crate::lab::{self, Lab, Target};
use circuit::{untidy_adder, untidy_conjunction};
use families::{HEXADS, NUMBERED, ONE_ORBIT, addition, conjunction, scramble, sharing, vote};

/// The exit codes of `verify`.
const PROVED: i32 = 0;
const REFUTED: i32 = 1;

pub fn proofs(lab: &mut Lab) {
    published(lab);
    growth(lab);
    reach(lab);
}

/// Those with players are among them.
fn published(lab: &mut Lab) {
    let slowest = Listing::names().map(|name| {
        lab.verify(&format!("listing/{name}"), &format!("--protocol {name}"), []).0.seconds
    });
    let slowest = slowest.fold(f64::NAN, f64::max);
    lab.judge("seconds for the slowest published listing", slowest, Target::AtMost(0.05));
}

fn growth(lab: &mut Lab) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let arguments = |inputs: usize| {
        let path = folder.path().join(format!("and-{inputs}.cards"));
        std::fs::write(&path, conjunction(inputs)).expect("a temporary file");
        format!("--protocol {}", path.display())
    };
    let (proof, []) = lab.verify("listing/AND of 14", &arguments(14), []);
    lab.judge("seconds to prove an AND of 14", proof.seconds, Target::AtMost(2.0));

    // A report takes about as long at any size, which would flatter the growth.
    let bare = |inputs: usize| format!("--no-report {}", arguments(inputs));
    let smallest = bare(10);
    let size = |inputs: usize| ((inputs - 1) << inputs) as f64;
    for inputs in [12, 14, 16] {
        let name = format!("listing/AND of {inputs}, no report");
        let (proof, [ratio]) = lab.verify(&name, &bare(inputs), [&mut || _ = lab::run(&smallest)]);
        let what = format!("AND of {inputs} / AND of 10, for each input and step");
        lab.judge(&what, ratio * size(10) / size(inputs), Target::AtMost(1.0));
        lab.judge(&format!("peak MiB, AND of {inputs}"), proof.mebibytes, Target::None);
    }
}

/// Listings that need the method's reductions, and listings with many coalitions.
fn reach(lab: &mut Lab) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("listing.cards");
    let arguments = [format!("--protocol={}", path.display())];
    for (name, text, exit_code, most_seconds) in [
        ("untidy adder of 3 bits", untidy_adder(3), PROVED, 0.1),
        ("untidy adder of 6 bits", untidy_adder(6), PROVED, 3.0),
        ("untidy AND of 14", untidy_conjunction(14), PROVED, 2.0),
        ("scramble of 8", scramble(8), PROVED, 0.1),
        ("scramble of 50", scramble(50), PROVED, 1.0),
        ("8 voters and 4 candidates", vote(8, 4), PROVED, 5.0),
        ("addition modulo 101", addition(101), PROVED, 3.0),
        ("sound sharing among 12", sharing(HEXADS), PROVED, 10.0),
        ("sound sharing among 12, of 660 rows", sharing(ONE_ORBIT), PROVED, 10.0),
        ("leaky sharing among 12", sharing(NUMBERED), REFUTED, 10.0),
    ] {
        std::fs::write(&path, text).expect("a temporary file");
        let mut mebibytes = f64::NAN;
        let decide = || mebibytes = lab::run_words(&arguments, exit_code).mebibytes.max(mebibytes);
        let (seconds, []) = lab.time(&format!("listing/{name}"), decide, []);
        lab.judge(&format!("seconds, {name}"), seconds, Target::AtMost(most_seconds));
        lab.judge(&format!("peak MiB, {name}"), mebibytes, Target::AtMost(1024.0));
    }
}
