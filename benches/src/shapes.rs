//! Exact mode on scripts that lack the paper's shape.

use crate::lab::{self, Lab, Target};

fn job(script: &str, target: &str) -> String {
    format!(
        "--target {target} --protocol {}/../fixtures/protocols/{script}.rhai",
        env!("CARGO_MANIFEST_DIR")
    )
}

pub fn proofs(lab: &mut Lab) {
    let conjugate = job("conjugate", "conjugates:(1 2 3)(4 5) --points 6") + " --method exact";
    for (name, arguments, most) in [
        ("a derangement of 6", job("derangement", "derangements:6"), Target::AtMost(2.0)),
        ("a derangement of 7", job("derangement", "derangements:7"), Target::AtMost(60.0)),
        (
            "a hidden conjugate",
            job("conjugate", "conjugates:(1 2 3)(4 5) --points 6"),
            Target::AtMost(2.0),
        ),
        (
            "a swap with chance one third",
            job("one-third", "{id: 2/3, (1 2): 1/3}"),
            Target::AtMost(1.0),
        ),
    ] {
        let (proof, []) =
            lab.verify(&format!("shapes/{name}"), &(arguments + " --method exact"), []);
        lab.judge(&format!("seconds to prove {name}"), proof.seconds, most);
    }
    let unreduced = &mut || _ = lab::run(&format!("--no-reduce --no-report {conjugate}"));
    let (_, [ratio]) =
        lab.verify("shapes/by rows", &format!("--no-report {conjugate}"), [unreduced]);
    lab.judge("a hidden conjugate by rows / with --no-reduce", ratio, Target::None);
}
