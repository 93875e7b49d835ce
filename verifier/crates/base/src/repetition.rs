//! What the reader of a script tells the methods about its loops.

/// Whether a protocol may start again. It chooses the method and the hints. No verdict rests on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    None,
    /// By a jump back.
    Again,
    /// By a loop of its script, which unrolls into ever more steps.
    LoopOnLooks,
}
