//! What a search found out, as figures and reasons.

use num_traits::Zero;

use super::protocol::Protocol;
use super::state::Abstraction;
use base::memory::MemoryLimit;
use math::exact::Fraction;

#[derive(Clone, Debug)]
pub struct SearchFinding {
    pub conclusion: Conclusion,
    /// The states that were met, in all the games.
    pub states: usize,
    /// No protocol of the model takes fewer expected shuffles.
    pub lower_bound: Fraction,
    /// What ended the search before it had settled everything.
    pub stop: Option<Stop>,
    /// Whether the class has shuffles that were not tried on exact states.
    pub is_class_sampled: bool,
    /// The system's limit and the mebibytes that it left, if those are fewer than were asked for.
    pub memory_left: Option<(MemoryLimit, usize)>,
}

impl SearchFinding {
    /// What is known before the first state.
    pub(super) fn unknown() -> Self {
        Self {
            conclusion: Conclusion::Unknown { is_won_on_rows: false },
            states: 0,
            lower_bound: Fraction::zero(),
            stop: None,
            is_class_sampled: false,
            memory_left: None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Conclusion {
    /// The cheapest protocol that was met. It is yet to be proved.
    Found(Protocol),
    Impossible(Impossibility),
    Unknown {
        /// Whether the game on possible rows was won, so that only weights could rule a protocol out.
        is_won_on_rows: bool,
    },
}

/// Why there is no protocol.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Impossibility {
    /// The cards do not make a pair for each output.
    TooFewCards,
    /// Two inputs with different outputs are laid as one row.
    SameRow,
    /// The game is lost on so many states of this abstraction.
    Lost(Abstraction, usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Interrupted,
    Effort,
    Memory,
    /// Nothing is left of what the search can try.
    Exhausted,
}
