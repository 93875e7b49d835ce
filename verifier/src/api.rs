//! The public API. Each type wraps one of the program's own, whose fields are thus free to change.

use std::fmt;

use anstream::adapter::strip_str;
use graph_shuffle::{Error, Group, Protocol};
use serde::{Serialize, Serializer};

use base::progress::Control;
use base::verdict::{Check, Method, Status, Verdict};
use function::finding::ListingResult;
use render::Findings;
use shuffle::problem::Problem;
use shuffle::result::ShuffleResult;

/// Decides whether `protocol` shuffles its inputs by a secret, uniform element of `target`.
///
/// An unsound protocol is no error: it gets the verdict [`Verdict::Refuted`]. Errors are for
/// options that make no sense, a job that is out of the method's reach, and a failing branch.
pub fn verify(protocol: &Protocol, target: &Group, options: &Options) -> Result<Report, Error> {
    let problem = Problem::new(protocol.clone(), target.clone(), None)?;
    shuffle::choice::run(&problem, &options.0, &Control::new()).map(Report)
}

/// Decides whether a listing ends, computes its function, and tells the players nothing more.
///
/// As with [`verify`], an unsound protocol is no error. The default is the exact method, and a listing
/// that is out of its reach is an error of the kind [`OutOfReach`](graph_shuffle::ErrorKind::OutOfReach).
pub fn verify_listing(listing: &Listing, options: &Options) -> Result<ListingReport, Error> {
    function::choice::verify(&listing.0, &options.0, &Control::new()).map(ListingReport)
}

/// How to verify. The default takes a proof where one fits, and samples otherwise.
#[derive(Clone, Debug, Default)]
pub struct Options(base::options::Options);

impl Options {
    /// Uses this method and no other.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self(self.0.method(method))
    }

    /// Samples this many trials.
    #[must_use]
    pub fn trials(self, trials: u64) -> Self {
        Self(self.0.trials(trials))
    }

    /// Fixes the result of sampling. The default is a fresh seed.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self(self.0.seed(seed))
    }

    /// The chance that sampling may refute a sound protocol. The default is 0.001.
    #[must_use]
    pub fn alpha(mut self, alpha: f64) -> Self {
        self.0.alpha = alpha;
        self
    }

    /// The number of threads. The default is one for each core.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Self {
        self.0.threads = Some(threads);
        self
    }

    /// Whether exact mode may count, and not play, what cannot matter. The default is true.
    #[must_use]
    pub fn reduce(self, reduce: bool) -> Self {
        Self(self.0.reduce(reduce))
    }
}

/// A protocol that computes a function of secret inputs, in the notation of the papers.
#[derive(Clone, Debug)]
pub struct Listing(function::listing::Listing);

impl Listing {
    /// Reads a listing from its text. `name` is what reports and errors call it.
    ///
    /// An error gives the line, the cause and the remedy.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        notation::listing::from_text(name, text).map(Self)
    }

    /// One of the listings that come with the program, such as `five-card-trick`.
    pub fn published(name: &str) -> Result<Self, Error> {
        notation::listing::published(name).map(Self)
    }

    /// The names that [`Listing::published`] knows.
    pub fn names() -> impl Iterator<Item = &'static str> {
        notation::listing::published_names()
    }

    /// The name, for reports.
    pub fn name(&self) -> &str {
        self.0.name()
    }

    /// The number of cards.
    pub fn cards(&self) -> usize {
        self.0.cards()
    }
}

/// The result of verifying a shuffle protocol. `Display` gives the summary that `verify` prints.
#[derive(Clone, Debug)]
pub struct Report(ShuffleResult);

/// The result of verifying a [`Listing`]. `Display` gives the summary that `verify` prints.
#[derive(Clone, Debug)]
pub struct ListingReport(ListingResult);

/// What the reports of all families have.
macro_rules! report_methods {
    ($report:ty) => {
        impl $report {
            /// The verdict.
            pub fn verdict(&self) -> Verdict {
                self.0.verdict()
            }

            /// The method that reached it.
            pub fn method(&self) -> Method {
                self.0.method()
            }

            /// What became of one check. Those that only another family has are untested.
            pub fn check(&self, check: Check) -> Status {
                self.0.check(check)
            }

            /// Everything, as the one line of JSON that `verify --json` prints.
            pub fn to_json(&self) -> String {
                self.0.report().document.to_json()
            }
        }

        impl Serialize for $report {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.0.report().document.serialize(serializer)
            }
        }

        impl fmt::Display for $report {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}", strip_str(&self.0.report().to_string()))
            }
        }
    };
}
report_methods!(Report);
report_methods!(ListingReport);

impl ListingReport {
    /// The expected number of shuffles, for the input that needs most, as a fraction such as `14/3`.
    /// Only the exact method gives it, and only if every run ends.
    pub fn expected_shuffles(&self) -> Option<String> {
        self.0.expected_shuffles()
    }

    /// `finite` if a fixed number of steps bounds every run, and otherwise `las-vegas`. Only the
    /// exact method gives it, and only if every run ends.
    pub fn runtime(&self) -> Option<&'static str> {
        self.0.runtime()
    }
}
