//! The exact method on listings.

use std::fmt::Write;

use graph_shuffle_verifier::Listing;

use crate::lab::{self, Lab, Target};

/// An AND of `inputs` bits: the six-card AND again and again, with the opened cards as the next helpers.
fn conjunction(inputs: usize) -> String {
    let names = Vec::from_iter((1..=inputs).map(|input| format!("x{input}")));
    let mut text = format!("row {} ♣ ♥\ncompute {}\n", names.join(" "), names.join(" & "));
    let (mut so_far, mut zero) = (1, 2 * inputs + 1);
    for next in (1..inputs).map(|input| 2 * input + 1) {
        let perm = format!("({so_far} {})({next} {zero})({} {})", so_far + 1, next + 1, zero + 1);
        writeln!(text, "shuffle {{id, {perm}}}\nturn {so_far} {}\n  ♥♣: perm {perm}", so_far + 1)
            .expect("a string takes any text");
        (so_far, zero) = (zero, so_far);
    }
    format!("{text}result {so_far} {}\n", so_far + 1)
}

pub fn proofs(lab: &mut Lab) {
    let slowest = Listing::names().map(|name| {
        lab.verify(&format!("listing/{name}"), &format!("--protocol {name}"), []).0.seconds
    });
    let slowest = slowest.fold(f64::NAN, f64::max);
    lab.judge("seconds for the slowest published listing", slowest, Target::AtMost(0.05));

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
