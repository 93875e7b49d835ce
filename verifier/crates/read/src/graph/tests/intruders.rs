//! A clean file with a line of another format, or with one separator changed, gives the same graph
//! or a refusal.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::fuzz::setting;
use super::*;

const NAMES: [[&str; 7]; 5] = [
    ["0", "1", "2", "3", "4", "5", "6"],
    ["1", "2", "3", "10", "11", "12", "20"],
    ["a", "b", "c", "d", "e", "f", "g"],
    ["Ann", "Ben", "Eve", "Gus", "Ida", "Kim", "Tom"],
    ["東京", "大阪", "京都", "札幌", "福岡", "神戸", "仙台"],
];

/// Lines that mean nothing in a table. `A`, `B` and `C` stand for vertices of the file.
const LINES: &[&str] = &[
    "p edge 7 9",
    "e A B",
    "c written by hand",
    "*Vertices 7",
    "*Edges",
    "A \"first\" 0.0 0.0 ellipse",
    "graph {",
    "}",
    "A -- B;",
    "digraph G { A -> B }",
    "node [",
    "id 77",
    "label \"A\"",
    "]",
    "<node id=\"A\"/>",
    "</graph>",
    "Graph 1, order 7.",
    "n=7 $=0 g",
    "$$",
    "IheA@GUAo",
    ":I`ES@obGkqegW~",
    "[(A, B), (B, C)]",
    "(A, B)",
    "{A: [B, C]}",
    "{A <-> B}",
    "[0 1 1 0]",
    "(A, B)\t1",
    "A -> B",
    "A: B C",
    "A : B C;",
    "Girth: 3",
    "Number of Edges: 9",
    "source,target",
    "source target",
    "Total 99",
    "EOF",
    "...",
    "\\draw (A) -- (B);",
    "[9 rows x 2 columns]",
    "A B C A B",
];

const SEPARATORS: &[&str] = &[
    " ", "\t", ",", ";", "|", ":", ": ", "-", ".", "/", "=", "，", "、", "　", "；", "・", ", ",
    " - ", "→",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum CleanStyle {
    Edges(&'static str),
    Headed(&'static str),
    Weighted(&'static str),
    Neighbours,
    Matrix(&'static str),
    Arrows,
}

use CleanStyle::*;

const STYLES: &[CleanStyle] = &[
    Edges(" "),
    Edges(","),
    Edges("\t"),
    Edges(";"),
    Headed(","),
    Headed(" "),
    Weighted(" "),
    Weighted(","),
    Neighbours,
    Matrix(" "),
    Matrix(","),
    Arrows,
];

#[derive(Debug)]
struct CleanFile {
    style: CleanStyle,
    names: [&'static str; 7],
    /// The words of each line, with the separators between them.
    lines: Vec<Vec<String>>,
    /// By the positions of their ends among the `names`.
    edges: Vec<(usize, usize)>,
}

/// Connected graphs on five to seven vertices. A smaller table may be ambiguous while it is clean.
fn clean_files() -> impl Strategy<Value = CleanFile> {
    let tree = prop::collection::vec(any::<Index>(), 4..=6);
    let chords = prop::collection::vec((any::<Index>(), any::<Index>()), 0..6);
    (select(STYLES), select(&NAMES[..]), tree, chords).prop_map(|(style, names, tree, chords)| {
        let n = tree.len() + 1;
        let mut edges = Vec::from_iter((1..).zip(tree).map(|(v, parent)| (parent.index(v), v)));
        edges.extend(chords.iter().map(|(a, b)| (a.index(n), b.index(n))).filter(|(a, b)| a < b));
        edges.sort_unstable();
        edges.dedup();
        CleanFile { style, names, lines: lines(style, &names[..n], &edges), edges }
    })
}

fn lines(style: CleanStyle, names: &[&str], edges: &[(usize, usize)]) -> Vec<Vec<String>> {
    let row = |cells: Vec<&str>, gap: &str| {
        cells.iter().flat_map(|&cell| [gap, cell]).skip(1).map(String::from).collect()
    };
    let list = |gap, rest: &[&'static str]| {
        Vec::from_iter(edges.iter().map(|&(a, b)| row([&[names[a], names[b]], rest].concat(), gap)))
    };
    let are_joined = |a: usize, b: usize| edges.contains(&(a.min(b), a.max(b)));
    let all = || 0..names.len();
    match style {
        Edges(gap) => list(gap, &[]),
        Headed(gap) => [vec![row(vec!["from", "to"], gap)], list(gap, &[])].concat(),
        Weighted(gap) => list(gap, &["0.5"]),
        Arrows => list(" -- ", &[]),
        Matrix(gap) => all()
            .map(|a| row(all().map(|b| if are_joined(a, b) { "1" } else { "0" }).collect(), gap))
            .collect(),
        Neighbours => {
            let others =
                |a| row(all().filter(|&b| are_joined(a, b)).map(|b| names[b]).collect(), " ");
            all().map(|a| [vec![names[a].into(), ": ".into()], others(a)].concat()).collect()
        }
    }
}

impl CleanFile {
    /// Whether the text is refused, and an error if it is read as another graph than the file's.
    fn check(&self, lines: &[Vec<String>], format: Option<Format>) -> Result<bool, TestCaseError> {
        let text = String::from_iter(lines.iter().map(|line| line.concat() + "\n"));
        let inputs = all("f", &text, &ReadOptions { format, ..PLAIN });
        let Ok(inputs) = inputs.into_iter().collect::<Result<Vec<_>, _>>() else { return Ok(true) };
        let name = |v: usize| {
            if let Matrix(_) = self.style { (v + 1).to_string() } else { self.names[v].into() }
        };
        let mut expected = Vec::from_iter(
            self.edges.iter().flat_map(|&(a, b)| [(name(a), name(b)), (name(b), name(a))]),
        );
        let graph = &inputs[0].graph;
        let mut found = Vec::from_iter(
            graph.arcs().iter().map(|&(a, b)| (graph.names()[a].clone(), graph.names()[b].clone())),
        );
        expected.sort();
        found.sort();
        let is_same = inputs.len() == 1 && found == expected && !graph.degrees().contains(&0);
        prop_assert!(is_same, "with {format:?}, this is misread:\n{text}");
        Ok(false)
    }

    /// The same with the format left out and with it given.
    fn check_damaged(&self, lines: &[Vec<String>]) -> Result<(), TestCaseError> {
        let format = match self.style {
            Neighbours => Format::Adjlist,
            Matrix(_) => Format::Matrix,
            _ => Format::Edgelist,
        };
        self.check(lines, None).and(self.check(lines, Some(format))).map(drop)
    }
}

proptest! {
    #![proptest_config(Config {
        cases: setting("FUZZ_ROUNDS", 5000),
        rng_seed: RngSeed::Fixed(setting("FUZZ_SEED", 1).into()),
        failure_persistence: None,
        ..Config::default()
    })]

    /// Without this, a reader that refused everything would pass.
    #[test]
    fn a_clean_file_is_read(file in clean_files()) {
        prop_assert!(!file.check(&file.lines, None)?);
    }

    #[test]
    fn a_line_of_another_format_changes_no_graph(file in clean_files(), line in select(LINES), at: Index) {
        // In these files the line is of their own format, and rightly adds to the graph.
        let fits_the_format = match file.style {
            Arrows => ["A -> B", "A -- B;"].contains(&line),
            Neighbours => ["A: B C", "A : B C;"].contains(&line),
            // The vertex e, joined to A by an edge of weight B.
            Weighted(" ") => line == "e A B",
            _ => false,
        };
        if fits_the_format {
            return Ok(());
        }
        let words = line.split_inclusive(|c: char| !c.is_alphanumeric()).map(|word| {
            let vertex = ["A", "B", "C"].iter().position(|&name| word.trim_end_matches(|c: char| !c.is_alphanumeric()) == name);
            vertex.map_or(word.into(), |v| format!("{}{}", file.names[v], &word[1..]))
        });
        let mut lines = file.lines.clone();
        lines.insert(at.index(lines.len() + 1), words.collect());
        file.check_damaged(&lines)?;
    }

    #[test]
    fn slow_a_changed_separator_changes_no_graph(file in clean_files(), sign in select(SEPARATORS), row: Index, gap: Index) {
        // Among arrows, `→` rightly makes an arc.
        let sign = if file.style == Arrows && sign == "→" { "↔" } else { sign };
        let mut lines = file.lines.clone();
        let line = row.get_mut(&mut lines);
        let at = 2 * gap.index(line.len() / 2) + 1;
        line[at] = sign.into();
        file.check_damaged(&lines)?;
    }
}
