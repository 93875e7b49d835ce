//! A gate's cases as JUnit XML.

use crate::case::{Case, Mark};

fn escape(text: &str) -> String {
    quick_xml::escape::escape(base::words::harmless(text)).into_owned()
}

pub fn text(cases: &[Case]) -> String {
    let count = |marks: &[Mark]| cases.iter().filter(|case| marks.contains(&case.mark)).count();
    let totals = format!(
        r#"name="verify gate" tests="{}" failures="{}" errors="{}" time="{:.3}""#,
        cases.len(),
        count(&[Mark::Failed, Mark::Inconclusive, Mark::Interrupted]),
        count(&[Mark::Error, Mark::Bug]),
        cases.iter().map(|case| case.seconds).sum::<f64>()
    );
    let mut runs = hashbrown::HashMap::new();
    let case = |case: &Case| {
        // One entry may come to the same method twice.
        let run =
            *runs.entry((case.method, case.name.clone())).and_modify(|run| *run += 1).or_insert(1);
        let again = if run > 1 { format!(" (run {run})") } else { String::new() };
        let (name, problems) =
            (escape(&format!("{}{again}", case.name)), escape(&case.problems.join("; ")));
        let opening = format!(
            r#"    <testcase classname="{}" name="{name}" time="{:.3}""#,
            case.method, case.seconds
        );
        let element = if case.mark >= Mark::Error { "error" } else { "failure" };
        match case.mark {
            Mark::Ok => format!("{opening}/>\n"),
            mark => format!(
                "{opening}>\n      <{element} type=\"{}\" message=\"{problems}\">{problems}</{element}>\n    </testcase>\n",
                mark.name()
            ),
        }
    };
    let cases = String::from_iter(cases.iter().map(case));
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}
