//! Shuffles for groups that no graph has: by a stabiliser chain, and by a hypergraph.

use crate::lab::{Lab, Target};

pub fn proofs(lab: &mut Lab) {
    // Without a method, a protocol that is out of reach would be sampled, and pass.
    let by_chain =
        [("A7", 10.0), ("PSL(2,5)", 10.0), ("M11", 10.0), ("M12", 60.0)].map(|(group, most)| {
            let arguments = format!("--group {group} --protocol any-group --method exact");
            (format!("{group}, any-group"), arguments, most)
        });
    let by_hypergraph = ["fano", "octads"].map(|name| {
        let path = format!("{}/../fixtures/hypergraphs/{name}.txt", env!("CARGO_MANIFEST_DIR"));
        (format!("the hypergraph {name}"), format!("--method symmetry --hypergraph {path}"), 2.0)
    });
    for (name, arguments, most) in by_chain.into_iter().chain(by_hypergraph) {
        let (proof, []) = lab.verify(&format!("groups/{name}"), &arguments, []);
        lab.judge(&format!("seconds to prove {name}"), proof.seconds, Target::AtMost(most));
    }
}

/// By the default command, which must find its way to a proof or a refutation.
pub fn large_groups(lab: &mut Lab) {
    let flaws = [
        "skip-relabel",
        "lazy-relabel:1e-7",
        "skip-final",
        "cut-final",
        "naive-final",
        "lazy-final:1e-7",
    ];
    for group in ["A20", "M24", "PSL(2,23)"] {
        let job = format!("--group {group} --protocol any-group");
        let (proof, []) = lab.verify(&format!("rounds/{group}"), &job, []);
        lab.judge(&format!("seconds to prove {group}"), proof.seconds, Target::AtMost(5.0));
        for flaw in flaws {
            let arguments = format!("{job} --flaw {flaw}");
            let (run, []) = lab.verify(&format!("rounds/{group} {flaw}"), &arguments, []);
            let what = format!("seconds to refute {group}, {flaw}");
            lab.judge(&what, run.seconds, Target::AtMost(5.0));
        }
    }
}
