//! Graphs whose nodes are declared with ids, and whose edges refer to them: GraphML and GML.

use std::collections::BTreeSet;

use graph_shuffle::machine::vertex_order;
use hashbrown::{HashMap, HashSet};

use super::draft::{Draft, Link, check_room};
use crate::complaint::{AtLine, Parsed, refuse};
use crate::wording::quoted;

pub struct Edge {
    pub line: usize,
    pub source: String,
    pub target: String,
    /// Its own direction, if it has one.
    pub directed: Option<bool>,
}

#[derive(Default)]
pub struct Records {
    pub title: Option<String>,
    /// The direction of edges without their own, if the file gives one.
    pub directed: Option<bool>,
    pub edges: Vec<Edge>,
    /// The names of the attributes that were skipped.
    pub attributes: BTreeSet<String>,
    pub notes: Vec<String>,
    ids: Vec<String>,
    labels: HashMap<String, String>,
}

impl Records {
    pub fn node(&mut self, id: &str, line: usize) -> Parsed<()> {
        if self.ids.iter().any(|known| known == id) {
            refuse!(at line, "a second node has the id {}. Give each its own.", quoted(id));
        }
        check_room(self.ids.len(), id).at(line)?;
        self.ids.push(id.into());
        Ok(())
    }

    /// A node keeps its first label that is not blank.
    pub fn label(&mut self, id: &str, label: &str) {
        if !label.trim().is_empty() {
            self.labels.entry(id.into()).or_insert_with(|| label.trim().into());
        }
    }

    /// The ids fix the order. The labels are the names if they tell all nodes apart.
    pub fn into_draft(self, format: &'static str) -> Parsed<Draft> {
        let mut draft = Draft::new(format);
        draft.title = self.title;
        draft.notes = self.notes;
        draft.directed = self.directed == Some(true);
        draft.keeps_order = true;
        let ids = vertex_order(self.ids.iter().map(String::as_str));
        let labels = ids.iter().map(|&id| self.labels.get(id).map(String::as_str));
        let labels = labels.collect::<Option<Vec<_>>>().filter(|labels| are_distinct(labels));
        if labels.is_none() && !self.labels.is_empty() {
            draft.note("Vertices go by their ids, since labels repeat or are missing.");
        }
        let mut index = HashMap::new();
        for (&id, name) in ids.iter().zip(labels.as_ref().unwrap_or(&ids)) {
            index.insert(id, draft.vertex(name)?);
        }
        for edge in &self.edges {
            let end = |id: &str| match index.get(id) {
                Some(&vertex) => Ok(vertex),
                None => refuse!(at edge.line, "no node has the id {}. Declare it.", quoted(id)),
            };
            let link = match edge.directed.or(self.directed) {
                Some(true) => Link::Arc,
                Some(false) => Link::Edge,
                None => Link::Unstated,
            };
            let (source, target) = (end(&edge.source)?, end(&edge.target)?);
            draft.link(link, source, target, 1).at(edge.line)?;
        }
        draft.note_attributes(&self.attributes);
        Ok(draft)
    }
}

pub(crate) fn are_distinct(names: &[&str]) -> bool {
    names.iter().collect::<HashSet<_>>().len() == names.len()
}
