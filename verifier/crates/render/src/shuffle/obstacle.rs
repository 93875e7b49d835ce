//! Why the proof by symmetry does not apply, in words that name the step.

use graph_shuffle::Step;
use graph_shuffle::machine::{Op, SourceLine};

use super::cards;
use shuffle::obstacle::{Obstacle, Unmet};

pub(crate) fn clause(steps: &[Step], Obstacle { step, unmet }: Obstacle) -> String {
    let name = || step_name(steps, step);
    let what = match unmet {
        Unmet::Branches => "branches on what it sees",
        Unmet::TurnsAtRandom => "turns cards at random",
        Unmet::Aborts => "aborts",
        Unmet::SecondRound => "starts a second round, after cards were opened",
        Unmet::ShufflesFaceUp => "shuffles a face-up card",
        Unmet::OddPile => "has a pile with no helping card, or with other than one whole input",
        Unmet::LeavesCardOut => "leaves out an input or a shuffled card",
        Unmet::MovesInputs => {
            "moves inputs, but is not the last shuffle of the piles that are opened"
        }
        Unmet::MixesColours => "exchanges red cards with black ones",
        Unmet::TurnsInput => "turns an input card",
        Unmet::MayTurnInput => "can turn an input card",
        Unmet::TurnsBack => "turns an opened card face down again",
        Unmet::TurnsByOtherPile => "turns a card by what another pile shows",
        Unmet::OtherClosing => "closes the protocol without a match or a chain",
        Unmet::FollowsSort => "follows a sort, and is no match",
        Unmet::SortsBeforeChain => "sorts the piles before a chain",
        Unmet::SortsOtherPiles => "sorts other piles than those that are matched",
        Unmet::NoPiles => "has no piles",
        Unmet::NotOnePileEach => "does not get one pile for each input, as they were opened",
        Unmet::NoGroup => "neither relabels the symbols nor rearranges the opened piles as a group",
        Unmet::ScrambledUnalike => "exchanges piles that were scrambled within in different ways",
        Unmet::MixesPointsWithEdges => "exchanges the number of a point with that of an edge",
        Unmet::UnknownMatch => {
            "closes by a rule of unknown kind, which is no isomorphism from G to G′"
        }
        Unmet::OtherLaw => match Op::of(&steps[step]) {
            Op::Shuffle(_, law) => &format!("is {}, not a PSS or a random cut", cards::law(law)),
            _ => "is not a PSS or a random cut",
        },
        Unmet::OpenedUnalike => {
            return format!("the piles of {} are not all opened in the same way", name());
        }
        Unmet::StillFaceDown => return format!("a helping card is still face down at {}", name()),
        Unmet::NeverCloses => {
            return "no step closes the protocol by matching a graph or following a chain".into();
        }
        Unmet::OtherEnding => {
            return format!(
                "the steps after {} do not just take the outputs and put the helping cards back",
                name()
            );
        }
        Unmet::OtherTarget => return "the target is not uniform on a group".into(),
        Unmet::NoFigures => {
            return "it refutes the protocol, but has no figures for these lazy shuffles".into();
        }
        Unmet::DependsOnMatch => {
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
