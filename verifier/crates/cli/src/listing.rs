//! `verify --protocol LISTING`, and `verify explain` for one.

use std::io::IsTerminal;
use std::path::Path;

use graph_shuffle::Error;

use super::args::{ExplainFlags, OutputFlags, RunFlags, SubjectFlags};
use super::console::{self, CONTROL, say};
use super::exit::Exit;
use super::present::Destination;
use base::error::reject;
use base::options::Options;
use base::words::clipped;
use batch::listing::{ListingJob, needs_a_graph};
use function::run::Until;
use function::sample;
use notation::listing::run;
use render::listing::audience::Audience;

/// The most steps that `explain` shows.
const SHOWN_STEPS: usize = 1000;

fn refuse_any(flags: &[(&str, bool)]) -> Result<(), Error> {
    if let Some((flag, _)) = flags.iter().find(|(_, is_given)| *is_given) {
        reject!(
            "`{flag}` is for shuffle protocols, and with no graph or group `--protocol` names a listing. \
             Leave it out, or give `--graph`."
        );
    }
    Ok(())
}

fn job(subject: &SubjectFlags) -> Result<ListingJob, Error> {
    let (protocol, reading) = (subject.protocol(), subject.read_options());
    if needs_a_graph(protocol) {
        reject!(
            "`{protocol}` is a shuffle protocol, and there is no graph to shuffle by. Give `--graph` or `--group`."
        );
    }
    refuse_any(&[
        ("--flaw", subject.flaw.is_some()),
        ("--pile-size", subject.pile_size != 1),
        ("--points", subject.points.is_some()),
        ("--format", reading.format.is_some()),
        ("--directed", reading.directed),
        ("--simple", reading.simple),
    ])?;
    if protocol != "-" {
        return ListingJob::new(protocol, Path::new(""), reading.encoding.as_deref());
    }
    if std::io::stdin().is_terminal() {
        console::tell(true, "Type the listing, and end it with Ctrl-D.")?;
    }
    ListingJob::of_standard_input(reading.encoding.as_deref())
}

pub(crate) fn verify(
    subject: &SubjectFlags,
    run: &RunFlags,
    output: &OutputFlags,
    options: &Options,
) -> Result<Exit, Error> {
    let job = job(subject)?;
    refuse_any(&[
        ("--shard", run.shard.is_some()),
        ("--full-joint", run.full_joint),
        ("--save-graph", run.save_graph.is_some()),
    ])?;
    let destination = Destination::for_listing(output, job.listing.name(), options)?;
    destination.present(&console::with_progress(|| job.verify(options, &CONTROL))?)
}

pub(crate) fn explain(subject: &SubjectFlags, flags: &ExplainFlags) -> Result<Exit, Error> {
    let listing = &job(subject)?.listing;
    let input = flags.input.as_ref().map(|text| run::input(listing.domain(), text)).transpose()?;
    let audience = if !flags.players.is_empty() {
        Audience::of_players(listing, &flags.players)?
    } else if flags.hidden {
        Audience::AllSeeing
    } else {
        Audience::Reader
    };
    let has_no_input = listing.domain().variables.is_empty();
    let (seed, trial) = (flags.seed.unwrap_or_else(|| Options::default().seed), flags.trial);
    let until = Until::Steps(SHOWN_STEPS);
    let (played, which) = match (&flags.outcomes, input.or(has_no_input.then_some(0))) {
        // The outcomes are hidden from the players.
        (Some(text), Some(input)) if matches!(audience, Audience::Players(_)) => {
            (run::play(listing.laid(input), text, until)?, "the given outcomes".into())
        }
        (Some(text), Some(input)) => (
            run::play(listing.laid(input), text, until)?,
            format!("outcomes {}", clipped(text, 200)),
        ),
        (Some(_), None) => reject!(
            "`--outcomes` needs an input to play them on. Add one, such as `--input {}`.",
            run::write_input(listing.domain(), 0)
        ),
        (None, _) => (
            sample::replay(listing, (seed, trial), input, until)?,
            format!("seed {seed}, trial {trial}"),
        ),
    };
    say(&render::listing::run::explanation(listing, &played, &audience, &which))?;
    Ok(Exit::Sound)
}
