//! Rhai, shut off from files, the clock and chance, and held to limits.

use std::sync::LazyLock;

use graph_shuffle::Error;
use graph_shuffle::machine::nearest_name;
use rhai::{AST, Engine, EvalAltResult, NativeCallContext, Position};

use super::current::{MISTAKE, RECORDER, ended, refuse};
use super::limits::{self, MAX_CALLS, MAX_ITEMS, MAX_OPERATIONS, MAX_TIME};
use super::recorder::Recorder;
use super::{traps, vocabulary};
use base::error::about;
use base::words::{harmless, number};

static ENGINE: LazyLock<Engine> = LazyLock::new(|| {
    let mut engine = Engine::new();
    limits::impose(&mut engine);
    engine
        .set_optimization_level(rhai::OptimizationLevel::None)
        .set_fail_on_invalid_map_property(true);
    engine.disable_symbol("eval");
    traps::guard(&mut engine);
    engine.on_print(print).on_debug(|text, _, _| print(text));
    let no_clock = |context: NativeCallContext| {
        refuse::<()>(&context, Error::new("a script has no clock. Leave `sleep` out."))
    };
    engine.register_fn("sleep", move |context: NativeCallContext, _: i64| no_clock(context));
    engine.register_fn("sleep", move |context: NativeCallContext, _: f64| no_clock(context));
    vocabulary::register(&mut engine);
    engine
});

/// To standard error, and only from the part of the script that has not run before.
fn print(text: &str) {
    use std::io::Write;
    if RECORDER.with_borrow(|recorder| recorder.as_ref().is_some_and(Recorder::is_on_new_ground)) {
        let _ = writeln!(std::io::stderr(), "{}", harmless(text));
    }
}

/// `name:line`, or the name alone where Rhai has no line.
fn place(name: &str, position: Position) -> String {
    position.line().map_or(name.into(), |line| format!("{name}:{line}"))
}

fn located(name: &str, position: Position, cause: &str) -> Error {
    Error::new(format!("{}: {cause}", place(name, position)))
}

pub(crate) fn compile(name: &str, text: &str) -> Result<AST, Error> {
    let parse = |text: &str| {
        ENGINE.compile(text).map_err(|error| {
            located(name, error.1, &format!("this is not valid Rhai: {}.", error.0))
        })
    };
    parse(text)?;
    let checked = traps::source::guarded(text);
    parse(&checked.map_err(|(position, cause)| located(name, position, &cause))?)
}

pub(crate) fn run(name: &str, ast: &AST, recorder: Recorder) -> Result<Recorder, Error> {
    RECORDER.set(Some(recorder));
    traps::rounding::begin_recording();
    let (result, exhausted) = limits::metered(|| ENGINE.run_ast(ast));
    let recorder = RECORDER.take().expect("it was set above");
    // A callback may have swallowed the error that a limit raised.
    let result = match result {
        Ok(()) if exhausted => Err(ended(Position::NONE)),
        result => result,
    };
    match (MISTAKE.take(), result) {
        (Some((position, mistake)), _) => Err(about(place(name, position), &mistake)),
        (None, Err(error)) if exhausted || !recorder.has_stopped() => Err(explain(name, *error)),
        (None, _) => Ok(recorder),
    }
}

/// Rhai's error, in the script's terms, at the innermost line that it names.
fn explain(name: &str, mut error: EvalAltResult) -> Error {
    let mut position = error.take_position();
    while let EvalAltResult::ErrorInFunctionCall(_, _, inner, _) = error {
        error = *inner;
        position = error.take_position().or_else(position);
    }
    let cause = match &error {
        EvalAltResult::ErrorTerminated(..) => format!(
            "the script met the limit of {} operations or {} seconds. Look for an endless loop.",
            number(MAX_OPERATIONS),
            MAX_TIME.as_secs()
        ),
        EvalAltResult::ErrorStackOverflow(_) => {
            format!(
                "the script met the limit of {MAX_CALLS} nested calls. Look for an endless recursion."
            )
        }
        EvalAltResult::ErrorDataTooLarge(..) => {
            format!(
                "a value met the limit of {} items. Look for an endless loop.",
                number(MAX_ITEMS)
            )
        }
        EvalAltResult::ErrorDataRace(..) => {
            "a closure uses the very array that it is mapped over. Map over `vertices()` or a copy."
                .into()
        }
        EvalAltResult::ErrorFunctionNotFound(call, _) => not_found(call),
        other => format!("{other}."),
    };
    located(name, position, &cause)
}

/// Rhai does not tell a function that it lacks from one that got the wrong arguments.
fn not_found(call: &str) -> String {
    let function = call.split([' ', '(']).next().unwrap_or(call);
    let name = |form: &'static str| form.split('(').next().unwrap_or(form);
    if let Some(form) = vocabulary::FORMS.into_iter().find(|form| name(form) == function) {
        return format!("`{call}` has the wrong arguments. Write `{form}`.");
    }
    match nearest_name(function, vocabulary::FORMS.map(name)) {
        Some(near) => format!("there is no function `{call}`. Did you mean `{near}`?"),
        None => format!("there is no function `{call}`."),
    }
}
