//! The speed and memory targets, each beside its baseline in the same run.
//!
//! What is timed is the whole `verify` command, report included: this program starts itself in that
//! role. Criterion takes the samples, and the table at the end divides their medians.

mod baselines;
mod lab;

use std::process::ExitCode;

use lab::{Lab, Target};

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/protocols/general.rhai");

fn main() -> ExitCode {
    if lab::is_child() {
        return lab::be_verify();
    }
    let mut lab = Lab::new();
    sampling(&mut lab);
    proofs_by_symmetry(&mut lab);
    lab.finish()
}

fn sampling(lab: &mut Lab) {
    let petersen = "--graph petersen --trials 1e7 --seed 1";
    let shuffles = lab.time("baseline/rand shuffles 10 and 40", baselines::two_shuffles());
    let one = lab.verify("petersen/1e7 trials, 1 thread", &format!("{petersen} --threads 1"));
    let two = lab.verify("petersen/1e7 trials, 2 threads", &format!("{petersen} --threads 2"));
    let script = lab.verify(
        "petersen/1e7 trials of the script, 2 threads",
        &format!("{petersen} --threads 2 --protocol {SCRIPT}"),
    );
    let labelling =
        lab.time("baseline/nauty-pet labels petersen", baselines::labelling("petersen"));
    let trial = one.seconds / 1e7;
    lab.judge("a Petersen trial / rand's two shuffles", trial / shuffles, Target::AtMost(3.0));
    lab.judge("a nauty-pet labelling / a Petersen trial", labelling / trial, Target::AtLeast(20.0));
    lab.judge("one thread / two threads", one.seconds / two.seconds, Target::AtLeast(1.7));
    lab.judge(
        "the general script / the built-in protocol",
        script.seconds / two.seconds,
        Target::AtMost(1.2),
    );
    lab.judge("peak MiB, 1e7 trials", two.mebibytes, Target::AtMost(256.0));
    if two.seconds.is_finite() {
        let long = lab::run("--graph petersen --trials 1e8 --seed 1 --threads 2");
        lab.judge("peak MiB, 1e8 trials", long.mebibytes, Target::AtMost(256.0));
    }

    let labelling =
        lab.time("baseline/nauty-pet labels dodecahedron", baselines::labelling("dodecahedron"));
    let uncached = lab.verify(
        "dodecahedron/1e6 trials, 1 thread",
        "--graph dodecahedron --trials 1e6 --seed 1 --threads 1",
    );
    lab.judge(
        "a nauty-pet labelling / a dodecahedron trial",
        labelling / (uncached.seconds / 1e6),
        Target::AtLeast(5.0),
    );

    let reduced =
        lab.verify("exact/petersen, 2 threads", "--graph petersen --method exact --threads 2");
    lab.judge("exact Petersen / 1e7 trials", reduced.seconds / two.seconds, Target::AtMost(1.0));
    let full = lab.verify(
        "exact/paper-example unreduced, 2 threads",
        "--graph paper-example --method exact --no-reduce --threads 2",
    );
    lab.judge(
        "an unreduced outcome / a Petersen trial",
        (full.seconds / 159_667_200.0) / (two.seconds / 1e7),
        Target::AtMost(2.0),
    );
    lab.judge("peak MiB, paper-example unreduced", full.mebibytes, Target::AtMost(2048.0));
}

fn proofs_by_symmetry(lab: &mut Lab) {
    let named = ["petersen", "hoffman-singleton", "higman-sims", "hypercube:7", "complete:50"];
    let mut cases = Vec::from(named.map(|graph| (graph.to_string(), "general", true)));
    for (family, protocol) in
        [("dicycle", "cycle"), ("cycle", "dihedral"), ("cycle", "general"), ("empty", "general")]
    {
        cases.extend(
            [50, 100, 200, 500]
                .map(|n| (format!("{family}:{n}"), protocol, n == 500 && protocol != "general")),
        );
    }
    for (graph, protocol, has_target) in cases {
        let proof = lab.verify(
            &format!("symmetry/{graph} {protocol}"),
            &format!("--graph {graph} --protocol {protocol} --method symmetry"),
        );
        let target = if has_target { Target::AtMost(1.0) } else { Target::None };
        lab.judge(&format!("seconds to prove {graph}, {protocol}"), proof.seconds, target);
    }
}
