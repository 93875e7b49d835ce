//! `verify gate`.

use std::path::Path;

use graph_shuffle::Error;

use super::args::OutputFlags;
use super::console::{self, CONTROL, say, tell};
use super::exit::Exit;
use super::present::announce;
use super::signals;
use base::options::Detail;
use gate::summary::{self, FILES};
use gate::{Corpus, Mark};
use render::files;
use store::folder::{Folder, slug};

pub(crate) fn run(place: &Path, output: &OutputFlags) -> Result<Exit, Error> {
    let corpus = Corpus::open(place)?;
    let path = output.out.as_deref().unwrap_or(Path::new("reports/gate"));
    let folder = if output.no_report { None } else { Some(Folder::open(path, &FILES)?) };
    let detail = if folder.is_some() { Detail::Report } else { Detail::Summary };
    let (mut cases, mut printed) = (Vec::new(), Ok(()));
    signals::stop_between_graphs();
    corpus.run(detail, &CONTROL, |mut case, result| {
        if let (Some(folder), Some((findings, report))) = (&folder, result) {
            let name = format!("{:03}-{}-{}", case.number, slug(&case.name), case.method);
            let written = Folder::open(&folder.path().join(&name), findings.file_names())
                .and_then(|inner| files::write(&inner, findings, report));
            match written {
                Ok(_) => case.link = Some(name),
                Err(error) => console::complain(error),
            }
        }
        // The cases go on when printing has failed, so that their files are still written.
        if printed.is_ok() && case.mark != Mark::Interrupted {
            if output.json
                && let Some((_, report)) = result
            {
                printed = say(&report.document.to_json()).map(drop);
            }
            printed = printed.clone().and_then(|()| tell(output.json, &summary::line(&case)));
        }
        cases.push(case);
    });
    printed?;
    let (worst, interrupted) = (cases.iter().map(|case| case.mark).max(), CONTROL.interrupted());
    let sentence = summary::sentence(&cases, interrupted);
    tell(output.json, &format!("\n{sentence}"))?;
    if let Some(folder) = &folder {
        let written =
            summary::write(folder, &cases, &sentence, worst == Some(Mark::Ok) && !interrupted);
        announce(output.json, folder, FILES[0], written.map(|()| Vec::new()))?;
    }
    Ok(match worst {
        Some(Mark::Ok) => Exit::Sound,
        Some(Mark::Inconclusive) | None => Exit::Inconclusive,
        Some(Mark::Interrupted) => Exit::Interrupted,
        Some(Mark::Failed) => Exit::Refuted,
        Some(Mark::Error) => Exit::BadInput,
        Some(Mark::Bug) => Exit::Bug,
    })
}
