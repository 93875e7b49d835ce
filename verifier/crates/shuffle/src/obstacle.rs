//! Why a proof does not apply. The conditions are numbered as in `docs/symmetry.md` and `docs/rounds.md`.

/// A condition that a protocol does not meet, and the index of the step at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Obstacle {
    pub step: usize,
    pub kind: ObstacleKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObstacleKind {
    /// The theorem is about groups.
    OtherTarget,
    // Condition 1.
    Branches,
    TurnsAtRandom,
    Aborts,
    SecondRound,
    ShufflesFaceUp,
    // Condition 2.
    OddPile,
    LeavesCardOut,
    // Condition 3.
    MovesInputs,
    MixesColours,
    // Condition 4.
    TurnsInput,
    MayTurnInput,
    TurnsBack,
    TurnsByOtherPile,
    OpenedUnalike,
    StillFaceDown,
    // Condition 5.
    NeverCloses,
    OtherClosing,
    FollowsSort,
    SortsBeforeChain,
    SortsOtherPiles,
    NoPiles,
    NotOnePileEach,
    OtherEnding,
    // Condition 6.
    OtherLaw,
    NoGroup,
    ScrambledUnalike,
    // Conditions 7 and 9.
    UnknownMatch,
    DependsOnMatch,
    // Condition 13.
    MixesPointsWithEdges,
    // Condition R1.
    NotStraight,
    OneRound,
    // Condition R2.
    RoundEndsUnalike,
    LargeRound,
    // Conditions R4 and R5.
    UnknownProduct,
    /// No condition: symmetry refutes the protocol, and exact mode is quick and tells more.
    NoFigures,
}

impl ObstacleKind {
    pub fn at(self, step: usize) -> Obstacle {
        Obstacle { step, kind: self }
    }
}
