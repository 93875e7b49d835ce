//! Graphviz's DOT language.

mod tokens;

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};

use super::draft::{Draft, Link};
use crate::complaint::{AtLine, Parsed, check_depth, check_graphs, refuse};
use tokens::{Token, Tokens};

type Vertices = BTreeSet<usize>;

/// Whether the text opens a graph, up to its `{`.
pub(crate) fn recognises(text: &str) -> bool {
    Tokens::new(text).is_ok_and(|mut tokens| {
        let is_digraph = tokens.is_at("digraph");
        is_digraph || (opening(&mut tokens).is_ok() && tokens.is_at("{"))
    })
}

pub fn parse(text: &str) -> Parsed<Vec<Draft>> {
    let mut tokens = Tokens::new(text)?;
    let mut drafts = Vec::new();
    while drafts.is_empty() || tokens.next != Token::End {
        check_graphs(drafts.len())?;
        let draft = opening(&mut tokens)?;
        let (scope, keyed, attributes) = Default::default();
        let mut parser = Parser { tokens: &mut tokens, draft, scope, keyed, attributes };
        parser.block(0).at(parser.tokens.line)?;
        let Parser { mut draft, attributes, .. } = parser;
        draft.note_attributes(&attributes);
        if attributes.contains("dir") {
            draft.note("`dir` changes only the drawing: `->` and `--` give direction.");
        }
        drafts.push(draft);
        tokens.eat(";")?;
    }
    Ok(drafts)
}

/// `[strict] (graph | digraph) [name]`
fn opening(tokens: &mut Tokens) -> Parsed<Draft> {
    let mut draft = Draft::new("DOT");
    draft.strict = tokens.eat("strict")?;
    draft.directed = tokens.eat("digraph")?;
    if !draft.directed && !tokens.eat("graph")? {
        return tokens.unexpected("`graph` or `digraph`");
    }
    draft.title = tokens.optional_name()?.filter(|title| !title.is_empty());
    Ok(draft)
}

/// A graph or a subgraph, which keeps all this if it is opened again.
#[derive(Default)]
struct Scope {
    vertices: Vertices,
    /// A subgraph's name means nothing outside its parent.
    subgraphs: HashMap<String, Scope>,
}

struct Parser<'a, 'text> {
    tokens: &'a mut Tokens<'text>,
    draft: Draft,
    scope: Scope,
    /// The ends and the `key` of each edge that has one. Naming them again adds no edge.
    keyed: HashSet<(usize, usize, String)>,
    attributes: BTreeSet<String>,
}

impl Parser<'_, '_> {
    /// `{ statement… }`, and the vertices in it.
    fn block(&mut self, depth: usize) -> Parsed<Vertices> {
        check_depth(depth, self.tokens.line)?;
        self.tokens.expect("{")?;
        let mut vertices = Vertices::new();
        while !self.tokens.eat("}")? {
            if self.tokens.next == Token::End {
                return self.tokens.unexpected("`}`");
            }
            if !self.tokens.eat(";")? {
                vertices.extend(self.statement(depth)?);
            }
        }
        Ok(vertices)
    }

    /// Default attributes, `name = value`, or a chain of one or more ends.
    fn statement(&mut self, depth: usize) -> Parsed<Vertices> {
        if self.tokens.eat("graph")? || self.tokens.eat("node")? || self.tokens.eat("edge")? {
            if !self.tokens.is_at("[") {
                return self.tokens.unexpected("`[`");
            }
            self.attribute_lists()?;
            return Ok(Vertices::new());
        }
        let name = self.tokens.optional_name()?;
        if name.is_some() && self.tokens.eat("=")? {
            self.tokens.name()?;
            self.attributes.extend(name);
            return Ok(Vertices::new());
        }
        let (mut ends, mut links) = (vec![self.end(name, depth)?], Vec::new());
        while let Some(link) = self.link()? {
            let name = self.tokens.optional_name()?;
            ends.push(self.end(name, depth)?);
            links.push(link);
        }
        let key = self.attribute_lists()?;
        for (link, pair) in links.into_iter().zip(ends.windows(2)) {
            for &tail in &pair[0] {
                pair[1].iter().try_for_each(|&head| self.join(link, tail, head, key.as_deref()))?;
            }
        }
        Ok(ends.into_iter().flatten().collect())
    }

    fn join(&mut self, link: Link, tail: usize, head: usize, key: Option<&str>) -> Parsed<()> {
        let (a, b) = if link == Link::Edge && tail > head { (head, tail) } else { (tail, head) };
        let is_new = key.is_none_or(|key| self.keyed.insert((a, b, key.into())));
        self.draft.link(link, tail, head, usize::from(is_new))
    }

    fn link(&mut self) -> Parsed<Option<Link>> {
        let (kind, sign, other, link) = if self.draft.directed {
            ("digraph", "->", "--", Link::Arc)
        } else {
            ("graph", "--", "->", Link::Edge)
        };
        if self.tokens.is_at(other) {
            refuse!(
                "a `{kind}` cannot have `{other}`. Write `{sign}`, or change the graph's kind."
            );
        }
        Ok(self.tokens.eat(sign)?.then_some(link))
    }

    /// The vertices `name[:port], name…` if the first name is given, and otherwise a subgraph.
    fn end(&mut self, name: Option<String>, depth: usize) -> Parsed<Vertices> {
        let Some(mut name) = name else { return self.subgraph(depth) };
        let mut vertices = Vertices::new();
        loop {
            vertices.insert(self.draft.vertex(&name)?);
            while self.tokens.eat(":")? {
                self.tokens.name()?;
                self.attributes.insert("port".into());
            }
            if !self.tokens.eat(",")? {
                return Ok(vertices);
            }
            name = self.tokens.name()?;
        }
    }

    fn subgraph(&mut self, depth: usize) -> Parsed<Vertices> {
        if !self.tokens.is_at("subgraph") && !self.tokens.is_at("{") {
            return self.tokens.unexpected("a vertex");
        }
        let name = if self.tokens.eat("subgraph")? { self.tokens.optional_name()? } else { None };
        let known = name.as_ref().and_then(|name| self.scope.subgraphs.remove(name));
        let parent = std::mem::replace(&mut self.scope, known.unwrap_or_default());
        let added = self.block(depth + 1)?;
        let mut scope = std::mem::replace(&mut self.scope, parent);
        scope.vertices.extend(added);
        let vertices = scope.vertices.clone();
        if let Some(name) = name {
            self.scope.subgraphs.insert(name, scope);
        }
        Ok(vertices)
    }

    /// `[name = value, …]…`, and the value of `key` if that is among them.
    fn attribute_lists(&mut self) -> Parsed<Option<String>> {
        let mut key = None;
        while self.tokens.eat("[")? {
            while !self.tokens.eat("]")? {
                let name = self.tokens.name()?;
                let value = if self.tokens.eat("=")? { Some(self.tokens.name()?) } else { None };
                if name == "key" {
                    key = value;
                } else {
                    self.attributes.insert(name);
                }
                if !self.tokens.eat(",")? {
                    self.tokens.eat(";")?;
                }
            }
        }
        Ok(key)
    }
}
