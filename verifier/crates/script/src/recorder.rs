//! What one run of a script has laid out and done.

use std::sync::Arc;

use graph_shuffle::machine::{Op, Program, SourceLine, nearest_name};
use graph_shuffle::{Deck, Error, Graph, Perm, Shown, Step, Symbol};
use hashbrown::HashMap;

use base::error::{out_of_reach, reject};
use base::words::clipped;

const MAX_CARDS: usize = Program::MAX_CARDS;
const MAX_NESTING: usize = Program::MAX_NESTING;
const MAX_NUMBER: u16 = Program::MAX_NUMBER;
const MAX_STEPS: usize = Program::MAX_STEPS;

/// The most steps times cards of one run, which bounds the memory and the time that they take.
const MAX_SIZE: usize = 50_000_000;

/// A spot on the table, named after the card first laid there. A shuffle changes what it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Spot(pub usize);

/// What a script is given.
#[derive(Default)]
pub(crate) struct Setting {
    pub inputs: usize,
    graph: Option<Graph>,
    pub pile_size: usize,
    /// The in-degree and the out-degree of each vertex.
    degrees: Vec<(usize, usize)>,
}

pub(crate) enum Stop {
    /// By `output`, `abort` or `again`.
    Finished,
    /// At a look whose answer is not known, at this position.
    Looking(usize, Heading),
}

/// What a step bears, for reports and messages.
pub(crate) struct Heading {
    label: Option<String>,
    line: Option<usize>,
}

/// A `step(label)` that the run has passed.
#[derive(Clone)]
struct Passed {
    /// The looks before it, and the steps since the last of them.
    looks: usize,
    steps: usize,
    positions: Arc<[usize]>,
}

#[derive(Default)]
pub(crate) struct Recorder {
    pub setting: Arc<Setting>,
    helping: Vec<Symbol>,
    /// The position of each spot in the row, once one has been moved.
    positions: Arc<[usize]>,
    /// What the looks still to come will find, the next one last.
    answers: Vec<Shown>,
    looks: usize,
    /// The steps since the last answered look.
    steps: Vec<Step>,
    steps_in_all: usize,
    label: Option<String>,
    /// The latest with each label.
    passed: HashMap<String, Passed>,
    /// The line of the call that is being recorded.
    pub line: Option<usize>,
    ending: Option<Stop>,
    has_left: bool,
}

impl Heading {
    pub fn attach_to(self, step: Step) -> Step {
        let step = SourceLine::attach(step, self.line);
        if let Some(label) = self.label { step.labelled(label) } else { step }
    }
}

/// Until the first `arrange` there is no table, and each spot lies where it was laid.
fn position(positions: &[usize], Spot(laid): Spot) -> usize {
    positions.get(laid).copied().unwrap_or(laid)
}

impl Setting {
    pub fn new(inputs: usize, graph: Option<Graph>, pile_size: usize) -> Self {
        let mut degrees = vec![(0, 0); inputs];
        for &(source, target) in graph.iter().flat_map(Graph::arcs) {
            degrees[target].0 += 1;
            degrees[source].1 += 1;
        }
        Self { inputs, graph, pile_size, degrees }
    }

    pub fn graph(&self) -> Result<&Graph, Error> {
        let Some(graph) = &self.graph else {
            reject!(
                "no graph has the target group, so there are vertices but no arcs. Give `--graph`, or do without them."
            );
        };
        Ok(graph)
    }

    /// The index of a vertex, which scripts count from 1.
    pub fn vertex(&self, number: i64) -> Result<usize, Error> {
        match usize::try_from(number) {
            Ok(number @ 1..) if number <= self.inputs => Ok(number - 1),
            _ => reject!("there is no vertex {number}. The vertices are 1 to {}.", self.inputs),
        }
    }

    pub fn degrees(&self, vertex: i64) -> Result<(i64, i64), Error> {
        self.graph()?;
        let (into, out_of) = self.degrees[self.vertex(vertex)?];
        Ok((into as i64, out_of as i64))
    }
}

impl Recorder {
    pub fn new(setting: Arc<Setting>, mut answers: Vec<Shown>) -> Self {
        answers.reverse();
        Self { setting, answers, ..Self::default() }
    }

    pub fn finish(self) -> (Deck, Vec<Step>, Option<Stop>) {
        let deck =
            Deck::new(self.setting.inputs, self.helping).with_pile_size(self.setting.pile_size);
        (deck, self.steps, self.ending)
    }

    /// Whether the rest of the script must not run.
    pub fn has_stopped(&self) -> bool {
        self.has_left || matches!(self.ending, Some(Stop::Looking(..)))
    }

    pub fn is_on_new_ground(&self) -> bool {
        self.answers.is_empty() && !self.has_stopped()
    }

    pub fn cards(&self) -> usize {
        self.setting.inputs * self.setting.pile_size + self.helping.len()
    }

    /// Lays `count` helping cards face up at the end of the row.
    pub fn lay(
        &mut self,
        symbol: fn(u16) -> Symbol,
        number: i64,
        count: i64,
    ) -> Result<Vec<Spot>, Error> {
        let Some(number) =
            u16::try_from(number).ok().filter(|number| (1..=MAX_NUMBER).contains(number))
        else {
            reject!("there is no card {number}. Use numbers from 1 to {MAX_NUMBER}.");
        };
        if self.steps_in_all > 0 {
            reject!("the protocol has begun. Lay all helping cards before the first step.");
        }
        let first = self.cards();
        let Some(count) = usize::try_from(count).ok().filter(|&count| count <= MAX_CARDS - first)
        else {
            reject!(
                "{count} more cards cannot be laid: the limit is {MAX_CARDS} cards in all. Lay fewer."
            );
        };
        self.helping.resize(self.helping.len() + count, symbol(number));
        Ok((first..first + count).map(Spot).collect())
    }

    pub fn locate(&self, spots: &[Spot]) -> Vec<usize> {
        spots.iter().map(|&spot| position(&self.positions, spot)).collect()
    }

    fn count_a_step(&mut self) -> Result<(), Error> {
        self.steps_in_all += 1;
        if self.ending.is_some() {
            reject!("the output has been named. Make `output` the last step.");
        }
        if self.steps_in_all > MAX_STEPS || self.steps_in_all * self.cards() > MAX_SIZE {
            let most = MAX_STEPS.min(MAX_SIZE / self.cards());
            let message =
                format!("the script met the limit of {most} steps. Look for an endless loop.");
            // After a look, other runs may be short enough to sample.
            return Err(if self.looks > 0 { out_of_reach(message) } else { Error::new(message) });
        }
        Ok(())
    }

    fn heading(&mut self) -> Heading {
        Heading { label: self.label.take(), line: self.line }
    }

    pub fn push(&mut self, step: Step) -> Result<(), Error> {
        self.count_a_step()?;
        Op::of(&step).check(self.cards())?;
        let step = self.heading().attach_to(step);
        self.steps.push(step);
        Ok(())
    }

    /// Lays these spots first, and the others after them in their order. Each keeps its card.
    pub fn arrange(&mut self, spots: &[Spot]) -> Result<(), Error> {
        let mut from = self.locate(spots);
        let mut named = vec![false; self.cards()];
        if let Some(twice) =
            from.iter().find(|&&position| std::mem::replace(&mut named[position], true))
        {
            reject!("card {} is named twice. Name each card once.", twice + 1);
        }
        from.extend((0..named.len()).filter(|&position| !named[position]));
        let moves = Perm::new(from)?.inverse();
        let spots = (0..self.cards()).map(Spot);
        self.positions =
            spots.map(|spot| moves.images()[position(&self.positions, spot)]).collect();
        self.push(Step::permute(moves))
    }

    /// Names the next step, and marks the place for `again`.
    pub fn step(&mut self, label: &str) {
        self.label = Some(clipped(label, 200));
        let positions = self.positions.clone();
        self.passed
            .insert(label.into(), Passed { looks: self.looks, steps: self.steps.len(), positions });
    }

    /// Goes back to a label. The steps from there on were recorded with the script's variables as
    /// they were then, so the jump alone restores those.
    pub fn again(&mut self, label: &str) -> Result<(), Error> {
        let Some(Passed { looks, steps, positions }) = self.passed.get(label).cloned() else {
            let label = clipped(label, 60);
            let nearest = nearest_name(&label, self.passed.keys().map(String::as_str));
            let hint = nearest.map(|near| format!(" Did you mean \"{}\"?", clipped(near, 60)));
            reject!(
                "this run has passed no `step(\"{label}\")`. Put one where the run is to start again.{}",
                hint.unwrap_or_default()
            );
        };
        // A variable names a spot, so the spots go back to where they lay, each with its card.
        if positions != self.positions {
            let mut then = Vec::from_iter((0..self.cards()).map(Spot));
            then.sort_by_key(|&spot| position(&positions, spot));
            self.arrange(&then)?;
        }
        // Each look opens an arm within the last, so the looks before a step are its depth.
        self.leave(Op::Jump { when: Vec::new(), depth: looks, to: steps }.into())
    }

    /// What the card shows. If that is not known yet, the recording ends here, and the value is not used.
    pub fn look(&mut self, spot: Spot) -> Result<Symbol, Error> {
        self.count_a_step()?;
        self.looks += 1;
        if self.looks >= MAX_NESTING {
            return Err(out_of_reach(format!(
                "the script met the limit of {MAX_NESTING} looks in one run. If it starts again on what it \
                 sees, write that with `step(label)` and `again(label)`, and not as a loop."
            )));
        }
        let heading = self.heading();
        let Some(answer) = self.answers.pop() else {
            self.ending = Some(Stop::Looking(position(&self.positions, spot), heading));
            return Ok(Symbol::Black(0));
        };
        self.steps.clear();
        let Some(symbol) = answer else {
            reject!("this card lies face down, and nobody may look at it. Turn it first.");
        };
        Ok(symbol)
    }

    pub fn output(&mut self, gather: Step) -> Result<(), Error> {
        self.push(gather)?;
        self.ending = Some(Stop::Finished);
        Ok(())
    }

    /// Records a step after which the rest of the script must not run.
    pub fn leave(&mut self, step: Step) -> Result<(), Error> {
        self.push(step)?;
        self.ending = Some(Stop::Finished);
        self.has_left = true;
        Ok(())
    }
}
