//! GML: nested lists of keys and values, `graph [ node [ id 1 ] edge [ source 1 target 1 ] ]`.

use super::draft::Draft;
use super::records::{Edge, Records};
use crate::complaint::{LineCounter, Parsed, check_depth, check_graphs, refuse};
use crate::wording::quoted;

/// Whether the first list in the text is a graph.
pub(crate) fn recognises(text: &str) -> bool {
    let mut parser = Parser::new(text);
    while let Ok(Some((key, value))) = parser.entry() {
        if value.is_none() {
            return key == "graph";
        }
    }
    false
}

pub fn parse(text: &str) -> Parsed<Vec<Draft>> {
    let mut parser = Parser::new(text);
    let mut drafts = Vec::new();
    while let Some((key, value)) = parser.entry()? {
        match (key.as_str(), value) {
            ("graph", None) => {
                check_graphs(drafts.len())?;
                drafts.push(parser.graph()?.into_draft("GML")?);
            }
            (_, None) => parser.skip_list()?,
            _ => {}
        }
    }
    if drafts.is_empty() {
        refuse!("the GML has no `graph [ … ]`. Add one, or name the file's format with --format.");
    }
    Ok(drafts)
}

struct Parser<'a> {
    rest: &'a str,
    counter: LineCounter<'a>,
    line: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        let counter = LineCounter::new(text.as_bytes());
        Self { rest: text, counter, line: 1, depth: 0 }
    }

    fn graph(&mut self) -> Parsed<Records> {
        let mut records = Records::default();
        while let Some((key, value)) = self.entry()? {
            let line = self.line;
            match (key.as_str(), value) {
                ("node", None) => {
                    let [id, label, name] = self.fields(["id", "label", "name"], &mut records)?;
                    let Some(id) = id else { refuse!(at line, "a node has no `id`. Add one.") };
                    records.node(&id, line)?;
                    records.label(&id, &label.or(name).unwrap_or_default());
                }
                ("edge", None) => {
                    let [Some(source), Some(target)] =
                        self.fields(["source", "target"], &mut records)?
                    else {
                        refuse!(at line, "an edge lacks its `source` or its `target`. Give both.");
                    };
                    records.edges.push(Edge { line, source, target, directed: None });
                }
                ("directed", Some(value)) => match value.to_ascii_lowercase().as_str() {
                    "1" | "true" => records.directed = Some(true),
                    "0" | "false" => records.directed = Some(false),
                    _ => refuse!(at line, "`directed` is {}. Write 0 or 1.", quoted(&value)),
                },
                ("name" | "label", Some(title)) => records.title = Some(title),
                ("node" | "edge", Some(_)) => refuse!(at line, "`{key}` has no list. Add its `[`."),
                (_, Some(_)) => {}
                (_, None) => {
                    self.skip_list()?;
                    records.attributes.insert(key);
                }
            }
        }
        Ok(records)
    }

    /// The values of the `wanted` keys in the open list. Other keys are noted as skipped.
    fn fields<const N: usize>(
        &mut self,
        wanted: [&str; N],
        records: &mut Records,
    ) -> Parsed<[Option<String>; N]> {
        let mut values = [const { None }; N];
        while let Some((key, value)) = self.entry()? {
            if value.is_none() {
                self.skip_list()?;
            }
            match wanted.iter().position(|&wanted| wanted == key) {
                Some(at) if values[at].is_none() => values[at] = value,
                Some(_) => refuse!(at self.line, "`{key}` is given twice. Keep one."),
                None => drop(records.attributes.insert(key)),
            }
        }
        Ok(values)
    }

    fn skip_list(&mut self) -> Parsed<()> {
        let depth = self.depth;
        while self.depth >= depth {
            self.entry()?;
        }
        Ok(())
    }

    /// The next key of the open list, in lower case, and its value unless that opens a list.
    fn entry(&mut self) -> Parsed<Option<(String, Option<String>)>> {
        let key = match self.word()? {
            "" if self.depth == 0 => return Ok(None),
            "" => refuse!(at self.line, "the GML is cut off before its last `]`. Complete it."),
            "]" if self.depth > 0 => {
                self.depth -= 1;
                return Ok(None);
            }
            key if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key.to_lowercase(),
            other => refuse!(
                at self.line,
                "GML needs a key here, and not {}. Check the brackets and quotes.",
                quoted(other)
            ),
        };
        match self.word()? {
            "" | "]" => refuse!(
                at self.line,
                "{} has no value. Add one, and check that the file is not cut off.",
                quoted(&key)
            ),
            "[" => {
                self.depth += 1;
                check_depth(self.depth, self.line)?;
                Ok(Some((key, None)))
            }
            value => {
                let value = value.trim_matches('"');
                let unescaped = quick_xml::escape::unescape(value).unwrap_or(value.into());
                Ok(Some((key, Some(unescaped.into_owned()))))
            }
        }
    }

    /// A bracket, a string with its quotes, or a bare word. At the end it is empty.
    fn word(&mut self) -> Parsed<&'a str> {
        let mut rest = self.rest.trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
        }
        if !rest.is_empty() {
            self.line = self.counter.line_of(rest);
        }
        let length = match rest.as_bytes() {
            [b'[' | b']', ..] => 1,
            [b'"', ..] => match rest[1..].find('"') {
                Some(inside) => inside + 2,
                None => refuse!(at self.line, "a quote is never closed. Add the missing `\"`."),
            },
            _ => rest.find(|c: char| c.is_whitespace() || "[]\"".contains(c)).unwrap_or(rest.len()),
        };
        self.rest = &rest[length..];
        Ok(&rest[..length])
    }
}
