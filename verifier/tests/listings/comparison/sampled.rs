//! Holds a result of sampling against the plain verifier.

use graph_shuffle_verifier::{Listing, Options};

use crate::plain::{Findings, Plain};
use crate::{checks, judged};

/// Sampling must raise no false alarm, and must find a fault that is gross.
pub fn agrees(listing: &Listing, plain: &Plain, expected: &Findings, seed: u64) {
    let options = Options::default().trials(4000).seed(seed).alpha(1e-6).threads(1);
    let sampled = judged(listing, &options);
    assert_ne!(sampled["verdict"], "proved");
    let leaks_much = expected.coalitions.iter().any(|coalition| coalition.leak_bits > 0.05);
    let gross_faults = [
        ("termination", !expected.terminates),
        ("correctness", expected.terminates && (plain.wrong_share() > 0.05 || plain.bias() > 0.2)),
        ("security", !plain.has_loop() && leaks_much),
    ];
    for (index, (check, is_gross)) in gross_faults.into_iter().enumerate() {
        if checks(&sampled)[index] == "fails" {
            assert_ne!(expected.checks()[index], "holds", "a false alarm on {check}");
        } else {
            assert!(!is_gross, "sampling misses {check}");
        }
    }
}
