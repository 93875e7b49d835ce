//! The players of a listing, and what they do in private, as it was written.

use graph_shuffle::Perm;

use super::domain::Interval;
use super::expression::Expression;

#[derive(Clone, Debug, PartialEq)]
pub struct Players {
    pub all: Vec<Player>,
    /// So many may pool what they see.
    pub largest_coalition: usize,
    /// The names of tosses and looks. A *note* is the value that its player keeps under such a name.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Player {
    pub name: String,
    /// The indices of input variables.
    pub knows: Vec<usize>,
    /// The indices of outputs.
    pub gets: Vec<usize>,
}

/// Notes are given by their indices. Each is set on every way to its use.
#[derive(Clone, Debug, PartialEq)]
pub enum PrivateStep {
    Toss {
        note: usize,
        range: Interval,
    },
    /// With a note for each position, or with none.
    Look {
        positions: Vec<usize>,
        notes: Vec<usize>,
    },
    Perm {
        perm: Perm,
        condition: Option<Expression>,
    },
}

impl Default for Players {
    fn default() -> Self {
        Self { all: Vec::new(), largest_coalition: 1, notes: Vec::new() }
    }
}

impl PrivateStep {
    /// A toss gives a value between this and its negative.
    pub const MAX_TOSSED: i64 = 9999;
}
