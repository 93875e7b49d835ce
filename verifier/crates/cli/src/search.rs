//! `verify search`.

use std::path::Path;

use graph_shuffle::Error;

use super::args::OutputFlags;
use super::console::{self, CONTROL, say};
use super::exit::Exit;
use super::present::Destination;
use super::saving;
use super::search_flags::SearchFlags;
use base::error::reject;
use base::options::Options;
use batch::search::{SearchJob, word};
use function::search::{Question, SearchLimits};
use notation::listing::question;
use render::search::terminal::{SearchSummary, tone};
use render::search::{files, json};

pub(crate) fn run(flags: &SearchFlags, output: &OutputFlags) -> Result<Exit, Error> {
    let (head, specification) = question::read(&flags.row, &flags.compute)?;
    let &SearchFlags { shuffles: class, runtime, most_shuffles, effort, memory, .. } = flags;
    let question = Question { specification, class, runtime, most_shuffles };
    let job = SearchJob { head, question, limits: SearchLimits { effort, mebibytes: memory } };
    flags.save.iter().try_for_each(|path| check_is_free(path))?;
    let name = format!("search {} {}", word(class), word(runtime));
    let destination = Destination::for_listing(output, &name, &Options::default())?;

    let report = console::with_progress(|| job.run(&CONTROL))?;
    let document = json::document(&report);
    let text = if output.json {
        document.to_json()
    } else {
        SearchSummary(&report, &document).to_string()
    };
    let printed = say(text.trim_end());
    destination.write(|| files::files(&report, &document))?;
    match (&flags.save, &document.listing) {
        (Some(path), Some(listing)) => saving::save(path, listing, "--save", output.json)?,
        (Some(_), None) => {
            console::tell(output.json, "Nothing was saved, since there is no listing.")?
        }
        (None, _) => {}
    }
    printed.map(|_| tone(&report).into())
}

/// A search may be long, so a name that is taken is refused before it starts.
fn check_is_free(path: &Path) -> Result<(), Error> {
    if path.symlink_metadata().is_ok() {
        reject!(
            "{} exists, and will not be overwritten. Remove it, or give `--save` another name.",
            path.display()
        );
    }
    Ok(())
}
