//! The choice between the two methods for listings.

use std::time::Instant;

use graph_shuffle::Error;

use super::finding::ListingResult;
use super::listing::Listing;
use super::run::Until;
use super::{proof, sample};
use base::error::{bug, reject};
use base::options::Options;
use base::progress::Control;
use base::threads::on_threads;
use base::verdict::{Method, Verdict, method_name};

pub fn verify(
    listing: &Listing,
    options: &Options,
    control: &Control,
) -> Result<ListingResult, Error> {
    let started = Instant::now();
    let method = options.checked_method()?;
    let report = on_threads(options.threads, || match method {
        None | Some(Method::Exact) => proof::decide(listing, options, control),
        Some(Method::Sample) => sample::sample(listing, options, control),
        Some(other) => reject!(
            "`--method {}` is for shuffle protocols. Leave it out, and a listing is decided exactly.",
            method_name(other)
        ),
    })?;
    // A last guard, by the reference interpreter, which knows nothing of chains and states.
    if report.verdict() == Verdict::Proved {
        let run = sample::replay(listing, (0, 0), None, Until::Steps(1000))?;
        if run.outcome.is_some_and(|outcome| !listing.laid(run.input).is_right(&outcome)) {
            return Err(bug("a proved protocol failed a plain run"));
        }
    }
    Ok(ListingResult { seconds: started.elapsed().as_secs_f64(), ..report })
}
