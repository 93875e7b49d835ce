//! `verify gate`.

use std::path::Path;

use graph_shuffle::Error;

use super::args::OutputFlags;
use super::console::{self, CONTROL, say, tell};
use super::exit::Exit;
use super::present::announce;
use crate::base::options::Detail;
use crate::base::verdict::Verdict;
use crate::base::words::{self, harmless};
use crate::batch::gate::{Case, Corpus, Mark};
use crate::render::terminal::verdict_style;
use crate::render::{self, csv, html, junit};
use crate::shuffle::report::Report;
use crate::store::folder::{Folder, slug};

const FILES: [&str; 3] = ["index.html", "summary.csv", "junit.xml"];

pub(super) fn run(place: &Path, output: &OutputFlags) -> Result<Exit, Error> {
    let corpus = Corpus::open(place)?;
    let path = output.out.as_deref().unwrap_or(Path::new("reports/gate"));
    let folder = (!output.no_report).then(|| Folder::open(path, &FILES)).transpose()?;
    let detail = if folder.is_some() { Detail::Report } else { Detail::Summary };
    let (mut cases, mut printed) = (Vec::new(), Ok(()));
    console::stop_between_graphs();
    corpus.run(detail, &CONTROL, |mut case, report| {
        if let Some((folder, report)) = folder.as_ref().zip(report) {
            case.link = write_report(folder, &case, report).map_err(console::complain).ok();
        }
        let json = report.filter(|_| output.json).map_or(Ok(true), |report| say(&report.to_json()));
        printed = printed.clone().and(json).and_then(|_| tell(output.json, &line(&case)));
        cases.push(case);
    });
    printed?;
    let wrong = cases.iter().filter(|case| case.mark != Mark::Ok).count();
    let sentence = match wrong {
        _ if CONTROL.interrupted() => format!(
            "The gate was interrupted after {} (partial).",
            words::counted(cases.len(), "run")
        ),
        0 => format!("The gate is green: {} went as expected.", words::counted(cases.len(), "run")),
        _ => format!(
            "The gate is red: {wrong} of {} did not go as expected.",
            words::counted(cases.len(), "run")
        ),
    };
    tell(output.json, &format!("\n{sentence}"))?;
    if let Some(folder) = &folder {
        let written =
            html::gate(&cases, &sentence, wrong == 0 && !CONTROL.interrupted()).and_then(|page| {
                folder.write(FILES.into_iter().zip([page, csv::gate(&cases), junit::text(&cases)]))
            });
        announce(output.json, folder, FILES[0], written, &[])?;
    }
    Ok(match cases.iter().map(|case| case.mark).max() {
        Some(Mark::Ok) => Exit::Sound,
        Some(Mark::Inconclusive) | None => Exit::Inconclusive,
        Some(Mark::Failed) => Exit::Refuted,
        Some(Mark::Error) => Exit::BadInput,
        Some(Mark::Bug) => Exit::Bug,
    })
}

/// Returns the name of the case's folder.
fn write_report(gate: &Folder, case: &Case, report: &Report) -> Result<String, Error> {
    let name = format!("{:03}-{}-{}", case.number, slug(&case.name), case.method);
    Folder::open(&gate.path().join(&name), &render::RUN_FILES)?
        .write(render::run_files(report, &render::json::document(report))?)?;
    Ok(name)
}

fn line(case: &Case) -> String {
    let style =
        verdict_style(if case.mark == Mark::Ok { Verdict::Proved } else { Verdict::Refuted });
    let verdict = case.verdict.map_or(String::new(), |verdict| verdict.to_string());
    let problems = case.problems.iter().map(|problem| format!("\n{:13}{}", "", harmless(problem)));
    let (mark, name) = (case.mark.name(), harmless(&words::clipped(&case.name, 60)));
    format!(
        "{style}{mark:<12}{style:#} {verdict:<8} {:<9} {name}{}",
        case.method,
        String::from_iter(problems)
    )
}
