//! A listing as the command line or a gate manifest states it.

use std::path::Path;

use graph_shuffle::{Builtin, Error};

use super::command::{command, flag, option_arguments};
use base::options::Options;
use base::progress::Control;
use function::choice;
use function::finding::ListingResult;
use function::listing::Listing;
use function::run::Run;
use notation::listing::{self, run};

/// Whether this names a built-in shuffle protocol or a script.
pub fn needs_a_graph(protocol: &str) -> bool {
    protocol.parse::<Builtin>().is_ok() || protocol.to_lowercase().ends_with(".rhai")
}

pub struct ListingJob {
    pub listing: Listing,
    /// The arguments that give it again.
    arguments: Vec<String>,
}

impl ListingJob {
    /// `protocol` is a name, or a path from `base`.
    pub fn new(protocol: &str, base: &Path, encoding: Option<&str>) -> Result<Self, Error> {
        let (listing, argument) = listing::read(protocol, base, encoding)?;
        Ok(Self::of(listing, &argument, encoding))
    }

    pub fn of_standard_input(encoding: Option<&str>) -> Result<Self, Error> {
        Ok(Self::of(listing::read_standard_input(encoding)?, "-", encoding))
    }

    fn of(listing: Listing, argument: &str, encoding: Option<&str>) -> Self {
        let arguments = [flag("--protocol", Some(argument)), flag("--encoding", encoding)].concat();
        Self { listing, arguments }
    }

    pub fn verify(&self, options: &Options, control: &Control) -> Result<ListingResult, Error> {
        let result = choice::verify(&self.listing, options, control)?;
        let method = match &result.sample {
            Some(sample) => {
                let trials = if result.partial { sample.trials.max(1) } else { sample.asked };
                option_arguments(&options.clone().trials(trials), true)
            }
            None => option_arguments(
                &Options { method: None, alpha: Options::DEFAULT_ALPHA, ..options.clone() },
                false,
            ),
        };
        Ok(ListingResult { arguments: Some((self.arguments.clone(), method)), ..result })
    }
}

/// The command that repeats it, if it came from one.
pub fn repeat_command(result: &ListingResult) -> Option<String> {
    result.arguments.as_ref().map(|(listing, method)| command([&listing[..], method].concat()))
}

/// The command that shows one of its runs, unless that is too long to print.
pub fn replay_command(result: &ListingResult, played: &Run) -> Option<String> {
    let (listing, _) = result.arguments.as_ref()?;
    let input = run::write_input(result.listing.domain(), played.input);
    let input = flag("--input", Some(input).filter(|values| !values.is_empty()));
    let outcomes = flag("--outcomes", run::write_outcomes(&result.listing, played));
    let hidden = vec!["--hidden".into()];
    let command =
        command([vec!["explain".into()], listing.clone(), input, outcomes, hidden].concat());
    if command.len() <= 4000 { Some(command) } else { None }
}
