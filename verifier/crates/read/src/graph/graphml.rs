//! GraphML, with any namespace prefix, and with the labels that yEd writes.

use hashbrown::HashMap;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::draft::Draft;
use super::records::{Edge, Records};
use crate::complaint::{AtLine, Complaint, LineCounter, Parsed, check_depth, check_graphs, refuse};
use crate::wording::quoted;

const NESTED: &str = "Nested graphs were flattened. A node that holds one is a vertex too.";

pub fn parse(text: &str) -> Parsed<Vec<Draft>> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut counter = LineCounter::new(text.as_bytes());
    let mut parser = Parser::default();
    loop {
        let line = counter.line_at(reader.buffer_position() as usize);
        match reader.read_event().map_err(malformed).at(line)? {
            Event::Eof => break,
            event => parser.take(&event, line).at(line)?,
        }
    }
    if !parser.open.is_empty() {
        let last = counter.line_at(text.trim_end().len());
        refuse!(at last, "the GraphML is cut off before `</graphml>`. Complete it.");
    }
    if parser.drafts.is_empty() {
        refuse!("there is no `<graph>` element. Add one, or name the file's format with --format.");
    }
    Ok(parser.drafts)
}

fn malformed(error: impl std::fmt::Display) -> Complaint {
    Complaint::new(format!("the XML is damaged or cut off ({error}). Export the file again."))
}

/// An element that is open.
enum Open {
    Root,
    /// With the direction of its edges.
    Graph(Option<bool>),
    Node(String),
    Edge,
    /// Data of the node with this id, or a part of such data. A label may lie within.
    NodeData(String),
    Label {
        node: String,
        text: String,
    },
    Other,
}

#[derive(Default)]
struct Parser {
    open: Vec<Open>,
    /// The attribute name of each key.
    keys: HashMap<String, String>,
    records: Records,
    drafts: Vec<Draft>,
}

impl Parser {
    fn take(&mut self, event: &Event, line: usize) -> Parsed<()> {
        match (event, self.open.last_mut()) {
            (Event::Start(element), _) => {
                check_depth(self.open.len(), line)?;
                let opened = self.start(element, line)?;
                self.open.push(opened);
            }
            (Event::End(_), _) => self.end()?,
            (Event::Text(_) | Event::CData(_), Some(Open::Label { text, .. })) => {
                text.push_str(event);
            }
            (Event::GeneralRef(name), Some(Open::Label { text, .. })) => {
                let reference = format!("&{};", &**name);
                text.push_str(&quick_xml::escape::unescape(&reference).map_err(malformed)?);
            }
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, element: &BytesStart, line: usize) -> Parsed<Open> {
        let tag = local(element.name().0);
        let required = |name| match attribute(element, name)? {
            Some(value) => Ok(value),
            None => refuse!("`<{tag}>` has no `{name}`. Add it."),
        };
        Ok(match (self.open.last(), tag.as_str()) {
            (None, "graphml") => Open::Root,
            (None, _) => {
                refuse!("this XML is {}, not GraphML. Export it as GraphML.", quoted(&tag))
            }
            (Some(Open::Root), "key") => {
                let name = attribute(element, "attr.name")?.or(attribute(element, "yfiles.type")?);
                self.keys.extend(attribute(element, "id")?.zip(name));
                Open::Other
            }
            (Some(Open::Root), "graph") => {
                check_graphs(self.drafts.len())?;
                self.records.title = attribute(element, "id")?;
                self.records.directed = direction(element, "edgedefault")?;
                Open::Graph(self.records.directed)
            }
            (Some(Open::Node(_) | Open::Edge), "graph") => {
                self.records.notes = vec![NESTED.into()];
                Open::Graph(direction(element, "edgedefault")?)
            }
            (Some(Open::Graph(_)), "node") => {
                let id = required("id")?;
                self.records.node(&id, line)?;
                Open::Node(id)
            }
            (Some(&Open::Graph(default)), "edge") => {
                let (source, target) = (required("source")?, required("target")?);
                let directed = direction(element, "directed")?.or(default);
                self.records.edges.push(Edge { line, source, target, directed });
                Open::Edge
            }
            (Some(Open::Graph(_)), "hyperedge" | "locator") => {
                refuse!("`<{tag}>` has no reader. Write the graph with nodes and edges alone.")
            }
            (
                Some(Open::Root | Open::Graph(_) | Open::Node(_) | Open::Edge),
                "graph" | "node" | "edge",
            ) => {
                refuse!("`<{tag}>` is out of place. Put nodes and edges directly in a `<graph>`.")
            }
            (Some(Open::Node(id)), "data") => self.data(Some(id.clone()), &required("key")?),
            (Some(Open::Edge), "data") => self.data(None, &required("key")?),
            (Some(Open::NodeData(id)), "nodelabel") => {
                Open::Label { node: id.clone(), text: "".into() }
            }
            (Some(Open::NodeData(id)), _) => Open::NodeData(id.clone()),
            _ => Open::Other,
        })
    }

    /// Data is skipped, but for the label of a `node`.
    fn data(&mut self, node: Option<String>, key: &str) -> Open {
        let name = self.keys.get(key).map_or(key, String::as_str);
        match node {
            Some(node) if ["label", "name"].contains(&name.to_lowercase().as_str()) => {
                Open::Label { node, text: String::new() }
            }
            _ => {
                self.records.attributes.insert(name.into());
                node.map_or(Open::Other, Open::NodeData)
            }
        }
    }

    fn end(&mut self) -> Parsed<()> {
        match self.open.pop() {
            Some(Open::Label { node, text }) => self.records.label(&node, &text),
            Some(Open::Graph(_)) if self.open.len() == 1 => {
                let mut records = std::mem::take(&mut self.records);
                if records.directed.is_none() {
                    let note = "The graph has no `edgedefault`, so --directed decides.";
                    records.notes.push(note.into());
                }
                self.drafts.push(records.into_draft("GraphML")?);
            }
            _ => {}
        }
        Ok(())
    }
}

/// A name without its prefix, in lower case.
fn local(name: &str) -> String {
    name.rsplit(':').next().unwrap_or(name).to_ascii_lowercase()
}

fn attribute(element: &BytesStart, name: &str) -> Parsed<Option<String>> {
    for attribute in element.attributes() {
        let attribute = attribute.map_err(malformed)?;
        if local(attribute.key.0) == name {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?;
            return Ok(Some(value.trim().into()));
        }
    }
    Ok(None)
}

fn direction(element: &BytesStart, name: &str) -> Parsed<Option<bool>> {
    let Some(value) = attribute(element, name)? else { return Ok(None) };
    match value.to_ascii_lowercase().as_str() {
        "directed" | "true" | "1" => Ok(Some(true)),
        "undirected" | "false" | "0" => Ok(Some(false)),
        _ => refuse!(
            "`{name}` is {}. Write `directed` or `undirected` on a graph, and `true` or `false` on \
             an edge.",
            quoted(&value)
        ),
    }
}
