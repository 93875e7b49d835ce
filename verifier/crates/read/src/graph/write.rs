//! Graphs as text that the readers read back.

use std::io::Cursor;
use std::path::Path;

use graph_shuffle::{Error, Graph};
use quick_xml::escape::escape;

use super::file::read_source;
use super::options::{Format, ReadOptions};
use super::{detect, graph6};
use crate::complaint::Complaint;

type Writer = fn(&Graph) -> Option<String>;

/// The text of a file called `path` that reads back as `graph`, names and all, with no flags.
///
/// Each form that suits the extension is tried by reading it back, so no writer needs to know
/// which graphs and names it can hold.
pub fn write_graph(graph: &Graph, path: &Path) -> Result<String, Error> {
    let name = path.display().to_string();
    let writers: &[Writer] = match detect::by_extension(&name) {
        Some(Format::Graph6) => &[graph6::graph6],
        Some(Format::Sparse6) => &[graph6::sparse6],
        Some(Format::Digraph6) => &[graph6::digraph6],
        Some(Format::Edgelist) => &[|g| pairs(g, "", false), |g| pairs(g, "", true), quoted_pairs],
        Some(Format::Csv) => &[|g| pairs(g, CSV, false), |g| pairs(g, CSV, true), matrix],
        Some(Format::Matrix) => &[matrix],
        Some(Format::Adjlist) => &[adjacency_list],
        Some(Format::Dimacs) => &[dimacs],
        Some(Format::Dot) => &[dot],
        Some(Format::Graphml) => &[graphml],
        Some(Format::Gml) => &[gml],
        None => &[dot, graphml],
    };
    let is_tsv = detect::extension(&name).as_deref() == Some("tsv");
    let texts = writers.iter().filter_map(|write| Some(write(graph)? + "\n"));
    let mut texts = texts.map(|text| if is_tsv { with_tabs(&text) } else { text });
    texts.find(|text| reads_back(&name, text, graph)).ok_or_else(|| {
        let message = "this format cannot hold the graph with its direction, loops, parallel arcs \
                       and vertex names. Save it as .dot or .graphml.";
        Complaint::new(message.into()).in_file(&name)
    })
}

/// A value for `--graph` that gives this graph, with its vertices in order but named 1, 2, 3, ….
pub fn one_line(graph: &Graph) -> String {
    let dense = graph6::graph6(graph);
    // graph6 is the best known, so it gives way only where it is long.
    let short = dense.clone().filter(|text| text.len() <= 80);
    let undirected =
        || [dense, graph6::sparse6(graph)].into_iter().flatten().min_by_key(String::len);
    let numbered = || inline_list(graph, |vertex| (vertex + 1).to_string());
    short.or_else(undirected).or_else(|| graph6::digraph6(graph)).unwrap_or_else(numbered)
}

/// The arcs and then the isolated vertices, as `--graph` takes them inline.
pub fn inline_list(graph: &Graph, name: impl Fn(usize) -> String) -> String {
    let arcs = graph.arcs().iter().map(|&(a, b)| format!("{}->{}", name(a), name(b)));
    arcs.chain(isolated(graph).map(&name)).collect::<Vec<_>>().join(",")
}

fn reads_back(name: &str, text: &str, graph: &Graph) -> bool {
    let bytes = Box::new(Cursor::new(text.to_owned()));
    let first = read_source(name, bytes, &ReadOptions::default()).map(|mut inputs| inputs.next());
    matches!(first, Ok(Some(Ok(input))) if input.graph == *graph)
}

fn isolated(graph: &Graph) -> impl Iterator<Item = usize> {
    (0..).zip(graph.degrees()).filter(|&(_, degree)| degree == 0).map(|(vertex, _)| vertex)
}

/// Each edge once if the graph is undirected, and otherwise each arc.
fn links(graph: &Graph) -> impl Iterator<Item = (usize, usize)> {
    let directed = !graph.is_symmetric();
    graph.arcs().iter().copied().filter(move |(a, b)| directed || a <= b)
}

fn joined(lines: impl IntoIterator<Item = String>) -> Option<String> {
    Some(lines.into_iter().collect::<Vec<_>>().join("\n"))
}

const CSV: &str = "source,target";

fn cells(graph: &Graph) -> Vec<String> {
    let cell = |name: &String| {
        if name.chars().all(char::is_alphanumeric) { name.clone() } else { in_quotes(name) }
    };
    graph.names().iter().map(cell).collect()
}

fn in_quotes(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn with_tabs(csv: &str) -> String {
    let parts = csv.split('"').zip([true, false].into_iter().cycle());
    let parts = parts.map(|(part, bare)| if bare { part.replace(',', "\t") } else { part.into() });
    parts.collect::<Vec<_>>().join("\"")
}

/// A list under `header`, if that is not empty. Listing all vertices first fixes their order.
fn pairs(graph: &Graph, header: &str, vertices_first: bool) -> Option<String> {
    let names = cells(graph);
    let separator = if header.is_empty() { ' ' } else { ',' };
    let mut lines = if header.is_empty() { Vec::new() } else { vec![header.to_owned()] };
    if vertices_first {
        lines.extend(names.iter().cloned());
    }
    lines.extend(links(graph).map(|(a, b)| format!("{}{separator}{}", names[a], names[b])));
    if !vertices_first {
        lines.extend(isolated(graph).map(|vertex| names[vertex].clone()));
    }
    joined(lines)
}

/// Quotes vouch for names that would otherwise raise a doubt, such as one word among numbers.
fn quoted_pairs(graph: &Graph) -> Option<String> {
    let names = Vec::from_iter(graph.names().iter().map(|name| in_quotes(name)));
    let edges = links(graph).map(|(a, b)| format!("{} {}", names[a], names[b]));
    joined(names.iter().cloned().chain(edges))
}

fn matrix(graph: &Graph) -> Option<String> {
    let names = cells(graph);
    let mut rows = vec![vec![0; names.len()]; names.len()];
    graph.arcs().iter().for_each(|&(a, b)| rows[a][b] += 1);
    let line = |(name, row): (&String, Vec<usize>)| {
        row.iter().fold(name.clone(), |line, count| line + "," + count.to_string().as_str())
    };
    joined([format!(",{}", names.join(","))].into_iter().chain(names.iter().zip(rows).map(line)))
}

fn adjacency_list(graph: &Graph) -> Option<String> {
    let names = cells(graph);
    let mut lines: Vec<String> = names.iter().map(|name| format!("{name}:")).collect();
    graph.arcs().iter().for_each(|&(a, b)| lines[a].extend([" ", &names[b]]));
    joined(lines)
}

fn dimacs(graph: &Graph) -> Option<String> {
    let (kind, letter) = if graph.is_symmetric() { ("edge", 'e') } else { ("arc", 'a') };
    let mut lines = vec![format!("p {kind} {} {}", graph.vertices(), links(graph).count())];
    lines.extend(links(graph).map(|(a, b)| format!("{letter} {} {}", a + 1, b + 1)));
    joined(lines)
}

fn dot(graph: &Graph) -> Option<String> {
    let (kind, link) = if graph.is_symmetric() { ("graph", "--") } else { ("digraph", "->") };
    let id = |name: &String| {
        let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
        if is_number { name.clone() } else { format!("\"{}\"", name.replace('"', "\\\"")) }
    };
    let names: Vec<String> = graph.names().iter().map(id).collect();
    let mut lines = vec![format!("{kind} {{"), format!("  {};", names.join("; "))];
    lines.extend(links(graph).map(|(a, b)| format!("  {} {link} {};", names[a], names[b])));
    lines.push("}".into());
    joined(lines)
}

fn graphml(graph: &Graph) -> Option<String> {
    let direction = if graph.is_symmetric() { "undirected" } else { "directed" };
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="UTF-8"?>"#.into(),
        r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#.into(),
        r#"  <key id="label" for="node" attr.name="label" attr.type="string"/>"#.into(),
        format!(r#"  <graph edgedefault="{direction}">"#),
    ];
    lines.extend(graph.names().iter().map(escape).enumerate().map(|(id, name)| {
        format!(r#"    <node id="n{id}"><data key="label">{name}</data></node>"#)
    }));
    lines.extend(links(graph).map(|(a, b)| format!(r#"    <edge source="n{a}" target="n{b}"/>"#)));
    lines.extend(["  </graph>".into(), "</graphml>".into()]);
    joined(lines)
}

fn gml(graph: &Graph) -> Option<String> {
    let directed = u8::from(!graph.is_symmetric());
    let mut lines = vec!["graph [".into(), format!("  directed {directed}")];
    if graph.multiplicities().any(|(_, count)| count > 1) {
        lines.push("  multigraph 1".into());
    }
    let names = graph.names().iter().map(|name| gml_string(name)).enumerate();
    lines.extend(names.map(|(id, name)| format!("  node [ id {id} label \"{name}\" ]")));
    lines.extend(links(graph).map(|(a, b)| format!("  edge [ source {a} target {b} ]")));
    lines.push("]".into());
    joined(lines)
}

/// GML is ASCII, and NetworkX insists on it. Entities go by number, since it lacks XML's `&apos;`.
fn gml_string(name: &str) -> String {
    let spell = |c: char| match c {
        ' '..='~' if !"&\"".contains(c) => c.to_string(),
        _ => format!("&#{};", u32::from(c)),
    };
    name.chars().map(spell).collect()
}
