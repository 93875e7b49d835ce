//! How a graph is to be read.

/// A file format for graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Graph6,
    Sparse6,
    Digraph6,
    Edgelist,
    Csv,
    Matrix,
    Adjlist,
    Dimacs,
    Dot,
    Graphml,
    Gml,
}

/// The flags that bear on reading.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// Overrules the file's name and content.
    pub format: Option<Format>,
    /// Pairs are arcs, where the file does not say.
    pub directed: bool,
    /// Parallel edges and arcs are merged.
    pub simple: bool,
    /// The label of the file's encoding, such as `shift_jis`.
    pub encoding: Option<String>,
}
