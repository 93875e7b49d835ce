//! The layout of the source, as `docs/development.md` gives it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each crate's layers. A layer may import those on earlier lines, and none on its own line.
const LIBRARY: &[&[&str]] =
    &[&["error"], &["algebra"], &["graph"], &["machine"], &["shuffle", "function"]];
const VERIFIER: &[&[&str]] = &[
    &["base", "math"],
    &["engine"],
    &["shuffle", "function"],
    &["read"],
    &["store"],
    &["batch"],
    &["render"],
    &["cli"],
];

/// A module's path from the crate's root.
type Module = Vec<String>;

/// The text of each module of a crate, without its tests.
type Sources = BTreeMap<Module, String>;

fn files(folder: &str) -> Sources {
    let mut found = Sources::new();
    let mut pending = vec![(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), Module::new())];
    while let Some((folder, parent)) = pending.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let module = match name {
                "lib" | "main" | "tests" | "testing" => continue,
                "mod" => parent.clone(),
                _ => [&parent[..], &[name.into()]].concat(),
            };
            if path.is_dir() {
                pending.push((path, module));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = std::fs::read_to_string(&path).unwrap();
                found.insert(module, text.split("mod tests {").next().unwrap().into());
            }
        }
    }
    assert!(found.len() > 20, "the sources of {folder} are not where they were");
    found
}

/// The same without comments.
fn sources(folder: &str) -> Sources {
    let code = |text: &str| {
        Vec::from_iter(text.lines().filter(|line| !line.trim().starts_with("//"))).join("\n")
    };
    files(folder).into_iter().map(|(module, text)| (module, code(&text))).collect()
}

/// Every path of two or more names in some code. `a::{b, c::d}` gives `a::b` and `a::c::d`.
fn paths(code: &str) -> Vec<Vec<String>> {
    let (mut found, mut open, mut path) = (Vec::new(), Vec::<Vec<String>>::new(), Vec::new());
    let mut rest = code;
    while let Some(next) = rest.chars().next() {
        let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        if length == 0 {
            if next == '}' {
                open.pop();
            }
            rest = &rest[next.len_utf8()..];
            continue;
        }
        if path.is_empty() {
            path = open.last().cloned().unwrap_or_default();
        }
        path.push(rest[..length].to_string());
        rest = &rest[length..];
        if rest.starts_with("::{") {
            open.push(std::mem::take(&mut path));
        } else if !rest.starts_with("::") {
            found.extend(Some(std::mem::take(&mut path)).filter(|path| path.len() > 1));
        }
    }
    found
}

/// The module of the same crate that a path leads to, if it leads to one.
fn resolve(sources: &Sources, from: &Module, path: &[String]) -> Option<Module> {
    let mut at = from.clone();
    for (depth, name) in path.iter().enumerate() {
        match name.as_str() {
            "crate" => at.clear(),
            "super" => drop(at.pop()),
            _ if sources.contains_key(&[&at[..], std::slice::from_ref(name)].concat()) => {
                at.push(name.clone())
            }
            _ => return (depth > 0).then_some(at),
        }
    }
    Some(at)
}

/// Each import that runs against the layers, and each cycle among the parts of one folder.
fn wrong_imports(sources: &Sources, layers: &[&[&str]], within_layers: bool) -> Vec<String> {
    let rank = |module: &Module| {
        let layer = module.first()?;
        layers.iter().position(|line| line.contains(&layer.as_str()))
    };
    let (mut wrong, mut edges) = (Vec::new(), BTreeSet::new());
    for (from, code) in sources {
        wrong.extend(rank(from).is_none().then(|| format!("{} is in no layer", from.join("/"))));
        for to in paths(code).iter().filter_map(|path| resolve(sources, from, path)) {
            // The two parts of the folder that holds both. A folder's `mod.rs` is one of its parts.
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            let part = |module: &Module| module[..module.len().min(shared + 1)].join("/");
            if shared == 0 && (rank(&to).is_none() || rank(&to) >= rank(from)) {
                wrong.push(format!("{} imports crate::{}", from.join("/"), to.join("::")));
            } else if within_layers && shared > 0 && *from != to {
                edges.insert((part(from), part(&to)));
            }
        }
    }
    // An edge that none leads into, or none on from, is on no cycle.
    loop {
        let before = edges.clone();
        edges.retain(|(a, b)| before.iter().any(|e| e.1 == *a) && before.iter().any(|e| e.0 == *b));
        if edges == before {
            wrong.extend(edges.iter().map(|(from, to)| format!("{from} imports {to}, in a cycle")));
            wrong.dedup();
            return wrong;
        }
    }
}

#[test]
fn imports_run_one_way() {
    // Within the library's layers the types are recursive: a step holds a branch, which holds steps.
    let mut wrong = wrong_imports(&sources("../src"), LIBRARY, false);
    wrong.extend(wrong_imports(&sources("src"), VERIFIER, true));
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn the_check_of_imports_sees_each_kind_of_fault() {
    let files = [
        ("base", "fn f() { crate::cli::main() }"),
        ("cli", "use crate::{Report, base::f};"),
        ("math", "use crate::base::f;"),
        ("read", "use a::A;"),
        ("read/a", "use super::{b::B, c::{self, C}};"),
        ("read/b", "use crate::read::a::A;"),
        ("read/c", "use crate::base::f;"),
    ];
    let file =
        |(name, code): (&str, &str)| (name.split('/').map(Into::into).collect(), code.into());
    assert_eq!(
        wrong_imports(&files.map(file).into(), VERIFIER, true),
        [
            "base imports crate::cli",
            "cli imports crate::",
            "math imports crate::base",
            "read/a imports read/b, in a cycle",
            "read/b imports read/a, in a cycle",
        ]
    );
}

#[test]
fn nothing_public_is_hidden_from_the_documentation() {
    let roots = [include_str!("../../src/lib.rs"), include_str!("../src/lib.rs")].map(String::from);
    for code in sources("../src").into_values().chain(sources("src").into_values()).chain(roots) {
        assert!(!code.contains("doc(hidden)"), "{code}");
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
        include_str!("../../docs/functions.md"),
        include_str!("../../docs/search.md"),
    ]
    .concat();
    let stated = manual.split("- **Condition ").skip(1).map(|rest| rest.split(':').next().unwrap());
    let stated = BTreeSet::from_iter(stated);
    let files = files("src");
    // The list of obstacles names conditions, and checks none.
    let checking = files.iter().filter(|(module, _)| module.last().unwrap() != "obstacle");
    assert!(stated.len() >= 20, "{stated:?}");
    assert_eq!(stated, checking.flat_map(|(_, text)| cited(text)).collect());
}
