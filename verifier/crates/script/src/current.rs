//! The recording in progress on this thread, which the functions of a script write to.

use std::cell::RefCell;

use graph_shuffle::Error;
use rhai::{Dynamic, EvalAltResult, FuncRegistration, NativeCallContext, Position};

use super::recorder::Recorder;
use base::error::about;

thread_local! {
    pub(crate) static RECORDER: RefCell<Option<Recorder>> = const { RefCell::new(None) };
    /// The first mistake of that recording. It is kept here so that no script can catch it.
    pub(crate) static MISTAKE: RefCell<Option<(Position, Error)>> = const { RefCell::new(None) };
}

pub(crate) type Answer<T> = Result<T, Box<EvalAltResult>>;

/// Does what a function of the vocabulary does. A mistake stops the script, as does a look at a new card.
pub(crate) fn with_recorder<T>(
    context: &NativeCallContext,
    action: impl FnOnce(&mut Recorder) -> Result<T, Error>,
) -> Answer<T> {
    let position = context.call_position();
    RECORDER.with_borrow_mut(|recorder| {
        let recorder = recorder.as_mut().filter(|recorder| !recorder.has_stopped());
        let recorder = recorder.ok_or_else(|| ended(position))?;
        recorder.line = position.line();
        match action(recorder) {
            Ok(_) if recorder.has_stopped() => Err(ended(position)),
            Ok(value) => Ok(value),
            Err(error) => Err(stop(position, about(context.fn_name(), &error))),
        }
    })
}

pub(crate) fn ended(position: Position) -> Box<EvalAltResult> {
    Box::new(EvalAltResult::ErrorTerminated(Dynamic::UNIT, position))
}

/// Notes a mistake, and gives the error that ends the script.
pub(crate) fn stop(position: Position, mistake: Error) -> Box<EvalAltResult> {
    MISTAKE.set(MISTAKE.take().or(Some((position, mistake))));
    ended(position)
}

/// Stops the script with this mistake.
pub(crate) fn refuse<T>(context: &NativeCallContext, mistake: Error) -> Answer<T> {
    with_recorder(context, |_| Err(mistake))
}

/// To register a function that changes its first argument, which Rhai then denies to a constant.
pub(crate) fn changing(name: &str) -> FuncRegistration {
    FuncRegistration::new(name).with_purity(false)
}
