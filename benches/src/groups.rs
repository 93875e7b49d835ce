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
