//! Protocols written as Rhai scripts. `docs/protocols.md` is their manual.
//!
//! A script never runs beside the cards. It runs to *record* steps, and so has no face-down value
//! to find. When it looks at a card, the recording ends in a branch; each symbol that then turns up
//! there has the script run again from its start, with that symbol as the answer.

mod arguments;
mod current;
mod engine;
mod kinds;
mod limits;
mod recorder;
mod traps;
mod vocabulary;

use std::sync::Arc;

use graph_shuffle::{Deck, Error, Graph, Protocol, Shown, Step};
use rhai::AST;

use base::error::reject;
use base::repetition::Repetition;
use recorder::{Recorder, Setting, Stop};

/// A compiled script.
#[derive(Clone)]
pub struct Script(Arc<Compiled>);

struct Compiled {
    name: String,
    text: String,
    ast: AST,
    repetition: Repetition,
}

impl Script {
    pub fn compile(name: &str, text: &str) -> Result<Self, Error> {
        Ok(Self(Arc::new(Compiled {
            name: name.into(),
            text: text.into(),
            ast: engine::compile(name, text)?,
            repetition: traps::source::repetition(text),
        })))
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    pub fn repetition(&self) -> Repetition {
        self.0.repetition
    }

    /// The protocol for `inputs` inputs, which are the vertices of `graph` if there is one.
    pub fn protocol(
        &self,
        inputs: usize,
        graph: Option<&Graph>,
        pile_size: usize,
    ) -> Result<Protocol, Error> {
        let bare = Deck::new(inputs, []).with_pile_size(pile_size);
        Protocol::new(self.name(), bare, Vec::new())?;
        let setting = Arc::new(Setting::new(inputs, graph.cloned(), pile_size));
        let (deck, steps) = self.record(&setting, Vec::new())?;
        Protocol::new(self.name(), deck, steps)
    }

    /// The steps that follow the last of these answers.
    fn record(
        &self,
        setting: &Arc<Setting>,
        answers: Vec<Shown>,
    ) -> Result<(Deck, Vec<Step>), Error> {
        let recorder =
            engine::run(self.name(), &self.0.ast, Recorder::new(setting.clone(), answers.clone()))?;
        let (deck, mut steps, ending) = recorder.finish();
        match ending {
            Some(Stop::Finished) => {}
            Some(Stop::Looking(position, heading)) => {
                let (script, setting) = (self.clone(), setting.clone());
                let arm = move |shown: &[Shown]| {
                    Ok(script.record(&setting, [&answers, shown].concat())?.1)
                };
                steps.push(heading.attach_to(Step::branch([position], arm)));
            }
            None => {
                let (name, line) = (self.name(), self.text().lines().count().max(1));
                reject!(
                    "{name}:{line}: the script ends without naming its output. End it with `output()`."
                );
            }
        }
        Ok((deck, steps))
    }
}

/// Whether a script numbers its steps as the paper does. It then starts at (2), having laid its cards.
pub fn numbers_its_steps(protocol: &Protocol) -> bool {
    protocol.steps().first().and_then(Step::label).is_some_and(|label| label.starts_with("(2)"))
}

#[cfg(test)]
mod tests;
