//! `verify gate`.

use std::path::Path;

use graph_shuffle::Error;

use super::args::OutputFlags;
use super::console::{self, CONTROL, say, tell};
use super::exit::Exit;
use super::present::announce;
use super::signals;
use base::options::Detail;
use gate::junit;
use gate::rows::{self, GateRow};
use gate::{Corpus, Mark};
use render::rendered::Rendered;
use store::folder::{Folder, slug};

const FILES: [&str; 3] = ["index.html", "summary.csv", "junit.xml"];

pub(crate) fn run(place: &Path, output: &OutputFlags) -> Result<Exit, Error> {
    let corpus = Corpus::open(place)?;
    let path = output.out.as_deref().unwrap_or(Path::new("reports/gate"));
    let folder = (!output.no_report).then(|| Folder::open(path, &FILES)).transpose()?;
    let detail = if folder.is_some() { Detail::Report } else { Detail::Summary };
    let (mut cases, mut printed) = (Vec::new(), Ok(()));
    signals::stop_between_graphs();
    corpus.run(detail, &CONTROL, |case| {
        let report = case.result.as_ref().and_then(|own| own.as_ref().ok());
        let rendered = report.map(|(report, _)| Rendered::from(report));
        let mut row = GateRow::new(&case, rendered.as_ref());
        if let (Some(folder), Some(rendered)) = (&folder, &rendered) {
            let name = format!("{:03}-{}-{}", case.number, slug(&row.name), row.method);
            let written = Folder::open(&folder.path().join(&name), rendered.file_names())
                .and_then(|own| own.write(rendered.files()?.0));
            row.link = written.map(|()| name).map_err(console::complain).ok();
        }
        let json = rendered.filter(|_| output.json).map_or(Ok(true), |own| say(&own.json()));
        if row.mark != Mark::Interrupted {
            printed = printed.clone().and(json).and_then(|_| tell(output.json, &rows::line(&row)));
        }
        cases.push(row);
    });
    printed?;
    let (worst, interrupted) = (cases.iter().map(|case| case.mark).max(), CONTROL.interrupted());
    let sentence = rows::sentence(&cases, interrupted);
    tell(output.json, &format!("\n{sentence}"))?;
    if let Some(folder) = &folder {
        let written = rows::page(&cases, &sentence, worst == Some(Mark::Ok) && !interrupted)
            .and_then(|page| {
                folder.write(FILES.into_iter().zip([
                    page,
                    rows::summary(&cases),
                    junit::text(&cases),
                ]))
            });
        announce(output.json, folder, FILES[0], written, &[])?;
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
