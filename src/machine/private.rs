//! What one player does behind their back.

use std::fmt::Debug;

use super::card::Lying;
use super::effect::Halt;

/// The one kind of move that may depend on face-down cards. It must leave the visible row as it is, so
/// that the others see only that it was made, and no public decision can depend on what it did.
pub trait PrivateMove: Debug + Send + Sync {
    fn make(&self, row: &mut [Lying]) -> Result<(), Halt>;

    /// The positions that its player looks at, before the move.
    fn seen(&self) -> &[usize];
}
