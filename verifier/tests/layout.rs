//! The layout of the source, as `docs/development.md` gives it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// The library's layers, each of which may import only those before it. The verifier's layers are
/// crates, so Cargo keeps them.
const LIBRARY: [&str; 5] = ["error", "algebra", "graph", "machine", "shuffle"];

/// The path and the text of each source file in a folder, without its tests.
fn sources(folder: &str) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    let mut pending = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)];
    while let Some(folder) = pending.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.file_stem().is_some_and(|name| name == "tests" || name == "testing") {
                continue;
            }
            if path.is_dir() {
                pending.push(path);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = std::fs::read_to_string(&path).unwrap();
                found.push((path, text.split("mod tests {").next().unwrap().into()));
            }
        }
    }
    assert!(!found.is_empty(), "the sources of {folder} are not where they were");
    found
}

#[test]
fn the_librarys_imports_run_one_way() {
    for (rank, layer) in LIBRARY.iter().enumerate().skip(1) {
        for (path, text) in sources(&format!("../src/{layer}")) {
            for line in text.lines().filter(|line| !line.trim().starts_with("//")) {
                for import in line.split("crate::").skip(1) {
                    let is_allowed = LIBRARY[..=rank].iter().any(|name| import.starts_with(name));
                    assert!(is_allowed, "{}: {line}", path.display());
                }
            }
        }
    }
}

#[test]
fn nothing_public_is_hidden_from_the_documentation() {
    for (path, text) in ["../src", "src", "crates"].into_iter().flat_map(sources) {
        assert!(!text.contains("doc(hidden)"), "{}", path.display());
    }
}

/// The labels that follow each `Condition` or `Conditions` in some text, such as `3`, `6a` or `E2`.
fn cited(text: &str) -> impl Iterator<Item = &str> {
    text.split("Condition").skip(1).flat_map(|rest| {
        let words = rest.split([' ', ':', '.', ',', '\n']).skip(1);
        let words = words.filter(|word| !["", "and", "to"].contains(word));
        words.take_while(|word| word.contains(|c: char| c.is_ascii_digit()))
    })
}

#[test]
fn each_condition_of_a_proof_is_in_the_manual_and_in_the_code() {
    let manual = [
        include_str!("../../docs/symmetry.md"),
        include_str!("../../docs/exact.md"),
        include_str!("../../docs/rounds.md"),
        include_str!("../../docs/functions.md"),
        include_str!("../../docs/search.md"),
    ]
    .concat();
    let stated = manual.split("- **Condition ").skip(1).map(|rest| rest.split(':').next().unwrap());
    let stated = BTreeSet::from_iter(stated);
    let files = sources("crates");
    // The list of obstacles names conditions, and checks none.
    let checking = files.iter().filter(|(path, _)| !path.ends_with("obstacle.rs"));
    assert!(stated.len() >= 20, "{stated:?}");
    assert_eq!(stated, checking.flat_map(|(_, text)| cited(text)).collect());
}

/// Before version 4.4, bash takes an empty array for an unset variable, and `set -u` ends the script.
/// Clusters still have version 4.2, and macOS has 3.2.
#[test]
fn no_script_expands_an_array_that_may_be_empty_without_a_guard() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let folders = ["scripts", "scripts/lib", ".ci"].map(|folder| root.join(folder));
    let entries = folders.iter().flat_map(|folder| folder.read_dir().unwrap());
    let mut arrays = 0;
    for path in entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()) {
        let text = std::fs::read_to_string(&path).unwrap();
        for (at, _) in text.match_indices("[@]}") {
            let name = text[..at].rsplit('{').next().unwrap();
            let may_be_empty = [format!("{name}=()"), format!("read -ra {name} ")]
                .iter()
                .any(|declaration| text.contains(declaration));
            if may_be_empty {
                let guard = format!("${{{name}[@]+\"${{{name}");
                assert!(text[..at].ends_with(&guard), "{}: write {guard}[@]}}\"}}", path.display());
                arrays += 1;
            }
        }
    }
    assert!(arrays > 0);
}

/// `cargo install` ignores the lock file, and takes the newest version that the manifest allows.
#[test]
fn the_manifest_allows_only_the_version_of_rhai_that_the_traps_were_written_for() {
    let manifest: toml::Table = include_str!("../../Cargo.toml").parse().unwrap();
    assert_eq!(manifest["workspace"]["dependencies"]["rhai"]["version"].as_str(), Some("~1.27.0"));
}
