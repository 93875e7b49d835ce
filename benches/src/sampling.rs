//! Sampling, and the enumeration that is measured against it.

use crate::baselines::{labelling, two_shuffles};
use crate::lab::{self, Lab, Target};

const SCRIPTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/protocols");

const ONE_THREAD: &str = "--graph petersen --trials 1e7 --seed 1 --threads 1";
const TWO_THREADS: &str = "--graph petersen --trials 1e7 --seed 1 --threads 2";

fn command(arguments: &str) -> impl FnMut() {
    move || _ = lab::run(arguments)
}

pub fn trials(lab: &mut Lab) {
    lab.time("baseline/rand shuffles 10 and 40", two_shuffles(), []);
    lab.time("baseline/nauty-pet labels petersen", labelling("petersen"), []);
    lab.time("baseline/nauty-pet labels dodecahedron", labelling("dodecahedron"), []);

    let (_, [shuffles, labellings]) = lab.verify(
        "petersen/1e7 trials, 1 thread",
        ONE_THREAD,
        [&mut two_shuffles(), &mut labelling("petersen")],
    );
    lab.judge("a Petersen trial / rand's two shuffles", shuffles / 1e7, Target::AtMost(1.0));
    lab.judge("a nauty-pet labelling / a Petersen trial", 1e7 / labellings, Target::AtLeast(20.0));
    against_two_shuffles(lab);

    let (two, [of_one]) =
        lab.verify("petersen/1e7 trials, 2 threads", TWO_THREADS, [&mut command(ONE_THREAD)]);
    lab.judge("one thread / two threads", 1.0 / of_one, Target::AtLeast(1.8));
    lab.judge("peak MiB, 1e7 trials", two.mebibytes, Target::AtMost(256.0));
    if two.seconds.is_finite() {
        let long = lab::run(&TWO_THREADS.replace("1e7", "1e8"));
        lab.judge("peak MiB, 1e8 trials", long.mebibytes, Target::AtMost(256.0));
    }

    let scripted = format!("{TWO_THREADS} --protocol {SCRIPTS}/general.rhai");
    let (_, [of_built_in]) =
        lab.verify("script/1e7 trials, 2 threads", &scripted, [&mut command(TWO_THREADS)]);
    lab.judge("the general script / the built-in protocol", of_built_in, Target::AtMost(1.2));

    let uncached = "--graph dodecahedron --trials 1e6 --seed 1 --threads 1";
    let (_, [labellings]) =
        lab.verify("dodecahedron/1e6 trials, 1 thread", uncached, [&mut labelling("dodecahedron")]);
    lab.judge(
        "a nauty-pet labelling / a dodecahedron trial",
        1e6 / labellings,
        Target::AtLeast(10.0),
    );
}

/// The other trials that are held against `rand`.
fn against_two_shuffles(lab: &mut Lab) {
    let mut row = |name: &str, trials: f64, arguments: &str, target: Target| {
        let arguments = format!("--trials {trials:e} --seed 1 --threads 1 {arguments}");
        let title = format!("{name}/{trials:e} trials, 1 thread");
        let (_, [shuffles]) = lab.verify(&title, &arguments, [&mut two_shuffles()]);
        let what = format!("a {name} trial / rand's two shuffles");
        lab.judge(&what, shuffles / trials, target);
    };
    row("cube", 1e7, "--graph cube", Target::AtMost(1.0));
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        row("Petersen AVX2", 1e7, "--graph petersen --simd avx2", Target::AtMost(1.3));
    }
    // This script lacks the paper's shape, so each of its trials is played card by card.
    let two_rounds = format!("--graph cycle:5 --protocol {SCRIPTS}/two-rounds.rhai");
    row("two-rounds", 2e6, &two_rounds, Target::None);
}

pub fn enumeration(lab: &mut Lab) {
    let reduced = "--graph petersen --method exact --threads 2";
    // Exact mode uses no vector instructions, so its target is against the sampler that has none.
    let plain = format!("{TWO_THREADS} --simd plain");
    let (_, [of_plain, of_vectors]) = lab.verify(
        "exact/petersen, 2 threads",
        reduced,
        [&mut command(&plain), &mut command(TWO_THREADS)],
    );
    lab.judge("exact Petersen / 1e7 plain trials", of_plain, Target::AtMost(1.0));
    lab.judge("exact Petersen / 1e7 trials", of_vectors, Target::None);

    let unreduced = "--graph paper-example --method exact --no-reduce --threads 2";
    let (full, [of_sampling]) = lab.verify(
        "exact/paper-example unreduced, 2 threads",
        unreduced,
        [&mut command(TWO_THREADS)],
    );
    lab.judge(
        "an unreduced outcome / a Petersen trial",
        of_sampling * 1e7 / 159_667_200.0,
        Target::AtMost(2.0),
    );
    lab.judge("peak MiB, paper-example unreduced", full.mebibytes, Target::AtMost(2048.0));
}
