//! What a reader returns.

use graph_shuffle::{Error, Graph};

/// A graph, and how it was read.
#[derive(Clone, Debug)]
pub struct Input {
    /// As typed, with `:LINE` or `#ID` for one of several graphs in a file.
    pub name: String,
    pub graph: Graph,
    pub format: &'static str,
    /// Whether anything was read as an arc, and not as an edge.
    pub directed: bool,
    /// A sentence for each thing that was merged, ignored or assumed.
    pub notes: Vec<String>,
}

/// The graphs of one source, in order. Those after a bad one still follow.
pub type Inputs = Box<dyn Iterator<Item = Result<Input, Error>> + Send>;
