//! The speed and memory targets, each beside its baseline in the same run.
//!
//! What is timed is the whole `verify` command, report included: this program starts itself in that
//! role. Criterion takes the samples, and the table at the end gives the ratios.

mod baselines;
mod census;
mod groups;
mod lab;
mod listings;
mod sampling;
mod search;
mod shapes;
mod symmetry;

use std::process::ExitCode;

use lab::Lab;

/// As in the `verify` command.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    if lab::is_child() {
        return lab::be_verify();
    }
    let mut lab = Lab::new();
    sampling::trials(&mut lab);
    sampling::enumeration(&mut lab);
    symmetry::proofs(&mut lab);
    shapes::proofs(&mut lab);
    groups::proofs(&mut lab);
    groups::large_groups(&mut lab);
    listings::proofs(&mut lab);
    search::known_answers(&mut lab);
    symmetry::large_groups(&mut lab);
    census::nine_vertices(&mut lab);
    lab.finish()
}
