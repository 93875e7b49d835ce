//! Why a proof does not apply, in words that name the step.

use graph_shuffle::Step;
use graph_shuffle::machine::{Op, SourceLine};

use super::cards;
use shuffle::obstacle::{Obstacle, ObstacleKind};

pub(crate) fn clause(steps: &[Step], Obstacle { step, kind }: Obstacle) -> String {
    let name = || step_name(steps, step);
    let what = match kind {
        ObstacleKind::Branches => "branches on what it sees",
        ObstacleKind::TurnsAtRandom => "turns cards at random",
        ObstacleKind::Aborts => "aborts",
        ObstacleKind::SecondRound => "starts a second round, after cards were opened",
        ObstacleKind::ShufflesFaceUp => "shuffles a face-up card",
        ObstacleKind::OddPile => {
            "has a pile with no helping card, or with other than one whole input"
        }
        ObstacleKind::LeavesCardOut => "leaves out an input or a shuffled card",
        ObstacleKind::MovesInputs => {
            "moves inputs, but is not the last shuffle of the piles that are opened"
        }
        ObstacleKind::MixesColours => "exchanges red cards with black ones",
        ObstacleKind::TurnsInput => "turns an input card",
        ObstacleKind::MayTurnInput => "can turn an input card",
        ObstacleKind::TurnsBack => "turns an opened card face down again",
        ObstacleKind::TurnsByOtherPile => "turns a card by what another pile shows",
        ObstacleKind::OtherClosing => "closes the protocol without a match or a chain",
        ObstacleKind::FollowsSort => "follows a sort, and is no match",
        ObstacleKind::SortsBeforeChain => "sorts the piles before a chain",
        ObstacleKind::SortsOtherPiles => "sorts other piles than those that are matched",
        ObstacleKind::NoPiles => "has no piles",
        ObstacleKind::NotOnePileEach => "does not get one pile for each input, as they were opened",
        ObstacleKind::NoGroup => {
            "neither relabels the symbols nor rearranges the opened piles as a group"
        }
        ObstacleKind::ScrambledUnalike => {
            "exchanges piles that were scrambled within in different ways"
        }
        ObstacleKind::MixesPointsWithEdges => {
            "exchanges the number of a point with that of an edge"
        }
        ObstacleKind::UnknownMatch => {
            "closes by a rule of unknown kind, which is no isomorphism from G to G′"
        }
        ObstacleKind::OtherLaw => match Op::of(&steps[step]) {
            Op::Shuffle(_, law) => &format!("is {}, not a PSS or a random cut", cards::law(law)),
            _ => "is not a PSS or a random cut",
        },
        ObstacleKind::OpenedUnalike => {
            return format!("the piles of {} are not all opened in the same way", name());
        }
        ObstacleKind::StillFaceDown => {
            return format!("a helping card is still face down at {}", name());
        }
        ObstacleKind::NeverCloses => {
            return "no step closes the protocol by matching a graph or following a chain".into();
        }
        ObstacleKind::OtherEnding => {
            return format!(
                "the steps after {} do not just take the outputs and put the helping cards back",
                name()
            );
        }
        ObstacleKind::NotStraight => return "it looks at a card, or starts again".into(),
        ObstacleKind::OneRound => {
            return "nowhere between two shuffles do all helping cards lie face up, in the same way in every run".into();
        }
        ObstacleKind::RoundEndsUnalike => {
            "ends a round, and the visible row there is not always the same"
        }
        ObstacleKind::LargeRound => "ends a round that is too large to enumerate",
        ObstacleKind::UnknownProduct => {
            return "its rounds do not build the group up by cosets, and no fault was found".into();
        }
        ObstacleKind::OtherTarget => return "the target is not uniform on a group".into(),
        ObstacleKind::NoFigures => {
            return "it refutes the protocol, but has no figures for these lazy shuffles".into();
        }
        ObstacleKind::DependsOnMatch => {
            return format!("the verdict depends on which isomorphism {} picks", name());
        }
    };
    format!("{} {what}", name())
}

/// A step by the label that it stands under and by its line in a script, or else by its number.
fn step_name(steps: &[Step], index: usize) -> String {
    // A bounded search keeps a long unlabelled protocol cheap to read.
    let label = steps[..=index].iter().rev().take(64).find_map(Step::label);
    match (label, SourceLine::of(&steps[index])) {
        (Some(label), Some(line)) => format!("the step \"{label}\" on line {line}"),
        (Some(label), None) => format!("the step \"{label}\""),
        (None, Some(line)) => format!("line {line}"),
        (None, None) => format!("step {}", index + 1),
    }
}
