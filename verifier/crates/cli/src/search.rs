//! `verify search`.

use graph_shuffle::Error;

use super::args::OutputFlags;
use super::console::{self, CONTROL};
use super::exit::Exit;
use super::present::Destination;
use super::saving;
use super::search_flags::SearchFlags;
use base::options::Options;
use base::options::WorkLimits;
use batch::command::word;
use batch::search::SearchJob;
use function::search::Question;
use notation::listing::question;

pub(crate) fn run(flags: &SearchFlags, output: &OutputFlags) -> Result<Exit, Error> {
    let (head, specification) = question::read(&flags.row, &flags.compute)?;
    let &SearchFlags { shuffles: class, runtime, most_shuffles, effort, memory, .. } = flags;
    let question = Question { specification, class, runtime, most_shuffles };
    let job = SearchJob { head, question, limits: WorkLimits { effort, mebibytes: memory } };
    // A search may be long, so a name that is taken is refused before it starts.
    if let Some(path) = &flags.save {
        saving::check_is_free(path, "give `--save` another name")?;
    }
    let name = format!("search {} {}", word(class), word(runtime));
    let destination = Destination::for_listing(output, &name, &Options::default())?;

    let result = console::with_progress(|| job.run(&CONTROL))?;
    // The listing is saved even if the answer could not be printed.
    let exit = destination.present(&result);
    match (&flags.save, &result.proof) {
        (Some(path), Some(proof)) => {
            saving::save(path, &proof.listing.wording.text, "--save", output.json)?
        }
        (Some(_), None) => {
            console::tell(output.json, "Nothing was saved, since there is no listing.")?
        }
        (None, _) => {}
    }
    exit
}
