//! The manual's commands print what it shows, and its links lead somewhere.

use super::*;

fn page(name: &str) -> String {
    std::fs::read_to_string(fixtures().join("..").join(name)).unwrap()
}

/// Whether `printed` has the shown lines in order, and side by side unless `...` stands between them.
fn shows(printed: &str, shown: &[&str]) -> bool {
    let printed = Vec::from_iter(printed.lines());
    let mut rest = &printed[..];
    shown.split(|line| *line == "...").filter(|run| !run.is_empty()).all(|run| {
        let at = rest.windows(run.len()).position(|lines| lines == run);
        at.map(|at| rest = &rest[at + run.len()..]).is_some()
    })
}

/// Saves each block that has a file's name, and runs each command that starts with one of `programs`.
fn follow(name: &str, programs: &[&str]) -> (Desk, usize) {
    let (desk, text, mut commands) = (Desk::new(), page(name), 0);
    for (kind, body) in
        text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
    {
        if let Some(file) = kind.strip_prefix("text ") {
            desk.write(file, body);
        }
        let lines = Vec::from_iter(body.lines());
        let Some(command) = lines[0].strip_prefix("$ ").filter(|_| kind == "console") else {
            continue;
        };
        if programs.iter().any(|program| command.starts_with(program)) {
            let ran = desk.run(command);
            let is_refuted = lines.iter().any(|line| {
                line.starts_with("refuted")
                    || line.starts_with("impossible")
                    || line.contains(" fails  ")
            });
            let is_refused = lines.get(1).is_some_and(|line| line.starts_with("error: "));
            assert!(
                shows(if is_refused { &ran.err } else { &ran.out }, &lines[1..]),
                "{name} shows\n{body}\nbut it printed\n{}{}",
                ran.out,
                ran.err
            );
            ran.exits(if is_refused { 2 } else { is_refuted.into() });
            commands += 1;
        }
    }
    (desk, commands)
}

#[test]
fn the_readme_and_the_worked_examples_show_real_output() {
    assert_eq!(follow("README.md", &["verify"]).1, 2);
    assert_eq!(follow("docs/symmetry.md", &["verify"]).1, 2);
    assert_eq!(follow("docs/players.md", &["verify"]).1, 3);
    assert_eq!(follow("docs/search.md", &["verify"]).1, 1);
    assert_eq!(follow("docs/listings.md", &["verify"]).1, 2);
}

#[test]
fn the_tutorial_finds_its_misprint_and_ends_with_the_figure_that_it_shows() {
    let (desk, commands) = follow("docs/tutorial.md", &["verify"]);
    assert_eq!(commands, 3);
    assert!(desk.read("and/tree.svg") == page("docs/tree.svg"), "the tutorial shows another tree");
}

#[test]
#[ignore = "needs pdflatex with TikZ"]
fn the_tutorials_figure_compiles() {
    let (desk, _) = follow("docs/tutorial.md", &["verify", "pdflatex"]);
    assert!(std::fs::read(desk.path("and/tree.pdf")).unwrap().starts_with(b"%PDF"));
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let root = fixtures().join("..");
    let pages = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages =
        pages.chain([root.join("README.md")]).filter(|page| page.extension().unwrap() == "md");
    let mut links = 0;
    for path in pages {
        let text = std::fs::read_to_string(&path).unwrap();
        let prose = String::from_iter(text.split('`').step_by(2));
        for link in prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(link.contains("://") || target.exists(), "{}: {link}", path.display());
            let slug = |heading: &str| {
                let words = heading.trim_start_matches('#').trim().to_lowercase();
                words.replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && c != '-', "")
            };
            let has_heading = || {
                let text = std::fs::read_to_string(&target).unwrap();
                text.lines().any(|line| line.starts_with('#') && slug(line) == anchor)
            };
            assert!(anchor.is_empty() || has_heading(), "{}: {link}", path.display());
            links += 1;
        }
    }
    assert!(links > 50);
}
