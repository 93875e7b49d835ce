//! One run as a series of scenes, for the terminal and for the page.

use graph_shuffle::machine::{Card, Lying, Op, RowChange, Rule, StepRef};
use graph_shuffle::{Colour, Fault, Symbol};
use itertools::Itertools;

use super::cards;
use base::words;
use shuffle::problem::{Problem, Trial};

/// The row after some steps that share a label.
pub(crate) struct Scene {
    pub title: String,
    /// The first cards of the row, cut into piles.
    pub piles: Vec<Vec<Lying>>,
    /// How many cards of the whole row lie face up.
    pub face_up: usize,
}

/// Each scene has at most `most_cards` cards.
pub(crate) fn scenes(problem: &Problem, run: &Trial, most_cards: usize) -> Vec<Scene> {
    let frames = &run.frames;
    let shown = run.first_row.len().min(most_cards);
    let inputs = shown.min(problem.protocol.inputs() * problem.protocol.pile_size());
    let deck = |row: &[Lying]| {
        let parts = [&row[..inputs], &row[inputs..shown]];
        parts.into_iter().filter(|part| !part.is_empty()).map(Vec::from).collect()
    };
    let face_up = |row: &[Lying]| row.iter().filter(|lying| lying.face_up).count();
    let title = format!(
        "{}Lay the inputs face down, and the helping cards face up",
        if problem.numbered { "(1) " } else { "" }
    );
    let mut scenes =
        vec![Scene { title, piles: deck(&run.first_row), face_up: face_up(&run.first_row) }];
    let mut labelled = false;
    for ((index, (step, _)), row) in frames.iter().enumerate().zip(run.rows()) {
        // A jump has a scene of its own, so that each round has its own too.
        let continues = match step.label() {
            _ if matches!(step.op(), Op::Jump { .. }) => false,
            Some(label) => scenes.last().is_some_and(|scene| scene.title == label),
            None => labelled || matches!(step.op(), Op::Branch(_)),
        };
        labelled |= step.label().is_some();
        let gathers = |(step, _): &Frame| matches!(step.op(), Op::Rule(Rule::Gather { .. }));
        let gathered = frames[index.saturating_sub(1)..=index].iter().any(gathers);
        let piles = if gathered {
            deck(&row)
        } else {
            cut(&row[..shown], &frames[start_of_layout(frames, index)..])
        };
        let title = match (step.label(), step.line()) {
            _ if continues => scenes.pop().expect("the first row has a scene").title,
            (Some(label), _) => label.into(),
            (None, Some(line)) => format!("Line {line}: {}", describe(step.op())),
            (None, None) => describe(step.op()),
        };
        scenes.push(Scene { title, piles, face_up: face_up(&row) });
    }
    scenes
}

type Frame = (StepRef, RowChange);

/// The first step since the row was last laid out anew.
fn start_of_layout(frames: &[Frame], index: usize) -> usize {
    let earliest = (index + 1).saturating_sub(64);
    let last = (earliest..=index).rfind(|&step| matches!(frames[step].0.op(), Op::Permute(_)));
    last.map_or(index.saturating_sub(64), |step| step + 1)
}

/// Cuts the first cards of a row into the piles that the steps name, up to the next new layout.
fn cut(row: &[Lying], frames: &[Frame]) -> Vec<Vec<Lying>> {
    let mut starts = vec![false; row.len() + 1];
    for (step, _) in
        frames.iter().take(2048).take_while(|(step, _)| !matches!(step.op(), Op::Permute(_)))
    {
        let side_by_side = |pile: &&Vec<usize>| pile.windows(2).all(|two| two[0] + 1 == two[1]);
        for pile in step.op().piles().iter().filter(|pile| pile[0] < row.len()).filter(side_by_side)
        {
            starts[pile[0]] = true;
            starts[row.len().min(pile[0] + pile.len())] = true;
        }
    }
    let mut at = 0;
    let joined = |_: &Lying, _: &Lying| {
        at += 1;
        !starts[at]
    };
    row.chunk_by(joined).map(Vec::from).collect()
}

fn describe(op: &Op) -> String {
    match op {
        Op::Permute(_) => "Rearrange".into(),
        Op::Shuffle(piles, law) => {
            format!("Apply {} to {}", cards::law(law), words::counted(piles.len(), "pile"))
        }
        Op::Turn(positions) => format!("Turn {}", words::counted(positions.len(), "card")),
        Op::RandomTurn(_) => "Turn a random set of cards".into(),
        Op::Rule(Rule::TurnIf(..)) => "Turn cards by the colour that shows".into(),
        Op::Rule(Rule::Sort(_) | Rule::Couple(..)) => "Sort the piles by what they show".into(),
        Op::Rule(Rule::Chain(_)) => "Follow the chain".into(),
        Op::Rule(Rule::Match { .. }) => "Match the opened graph".into(),
        Op::Rule(Rule::Gather { .. }) => "Take the outputs, and put the helping cards back".into(),
        Op::Rule(Rule::Cover) => "Turn the cards down".into(),
        Op::Branch(_) | Op::Rule(Rule::Expect(..)) => "Look".into(),
        Op::Toss(_) | Op::Private(_) => "Act in private".into(),
        Op::End(_) => "End".into(),
        Op::Restart | Op::Jump { .. } => "Start again".into(),
        Op::Abort(_) => "Abort".into(),
    }
}

/// What is written on a card, and its colour unless it is an input card.
pub(crate) fn front(problem: &Problem, card: Card) -> (String, Option<Colour>) {
    let size = problem.protocol.pile_size();
    match card {
        Card::Marked(Symbol::Red(number)) => (format!("R{number}"), Some(Colour::Red)),
        Card::Marked(Symbol::Black(number)) => (number.to_string(), Some(Colour::Black)),
        Card::Opaque(card) if size == 1 => (format!("x{}", card + 1), None),
        Card::Opaque(card) => {
            (format!("x{}.{}", card as usize / size + 1, card as usize % size + 1), None)
        }
    }
}

/// How the run ends, in a sentence.
pub(crate) fn ending(problem: &Problem, run: &Trial) -> String {
    match run.ending.as_ref() {
        Ok(output) => {
            let not = if problem.wanted().contains(output) { "" } else { "not " };
            format!(
                "The output is σ = {}, which is {not}in the {}.",
                cards::output(problem, output),
                cards::noun(problem)
            )
        }
        Err(Fault::InputTurned(input)) => {
            format!(
                "The run breaks the model: input {} is turned face up.",
                cards::input_name(problem, *input)
            )
        }
        Err(Fault::GoesRound) => "The run goes round again, and is not followed further.".into(),
        Err(fault) => format!("There is no output: {fault}."),
    }
}

/// What the numbers on the cards stand for, where that is not plain.
pub(crate) fn legend(problem: &Problem) -> Option<String> {
    let mut sentences = Vec::from_iter(vertex_legend(problem));
    // Only the paper's protocols number cards by the vertices of an incidence graph.
    if let Some(hypergraph) = &problem.hypergraph
        && problem.protocol.builtin().is_some()
    {
        sentences.push(format!(
            "G is the incidence graph, with an arc from each point to each of its edges. The edges \
             are numbered from {}, and have no red card and no input.",
            hypergraph.points() + 1
        ));
    }
    if sentences.is_empty() { None } else { Some(sentences.join(" ")) }
}

/// Which vertex each number stands for, if the vertices have other names.
fn vertex_legend(problem: &Problem) -> Option<String> {
    let names =
        (0..problem.group.degree()).map(|input| (input + 1, cards::input_name(problem, input)));
    if names.clone().all(|(number, name)| name == number.to_string()) {
        return None;
    }
    // A helping card stands for a vertex if a step reads a graph or a chain off the cards.
    let reads_cards = |step| matches!(Op::of(step), Op::Rule(Rule::Match { .. } | Rule::Chain(_)));
    let what = if problem.protocol.steps().iter().any(reads_cards) { "cards" } else { "inputs" };
    let pairs = names.map(|(number, name)| format!("{number} = {name}")).join(", ");
    Some(words::clipped(&format!("The {what} number the vertices: {pairs}."), 600))
}
