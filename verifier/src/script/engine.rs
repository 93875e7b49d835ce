//! Rhai, shut off from files, the clock and chance, and held to limits.

use std::cell::{Cell, RefCell};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use graph_shuffle::__private::suggestion;
use graph_shuffle::Error;
use rhai::{AST, Dynamic, Engine, EvalAltResult, NativeCallContext, Position};

use super::recorder::Recorder;
use super::vocabulary;

const MAX_OPERATIONS: u64 = 20_000_000;
const MAX_ITEMS: usize = 1_000_000;

/// Rhai measures an array each time that it changes, so a loop that grows one is slow long before
/// it has used its operations. This ends it.
const MAX_TIME: Duration = Duration::from_secs(5);

thread_local! {
    /// The recording in progress on this thread, and when it began.
    static RECORDER: RefCell<Option<Recorder>> = const { RefCell::new(None) };
    static STARTED: Cell<Option<Instant>> = const { Cell::new(None) };
    /// The first mistake of that recording. It is kept here so that no script can catch it.
    static MISTAKE: RefCell<Option<(Position, String)>> = const { RefCell::new(None) };
}

static ENGINE: LazyLock<Engine> = LazyLock::new(|| {
    let mut engine = Engine::new();
    engine
        .set_max_operations(MAX_OPERATIONS)
        .set_max_array_size(MAX_ITEMS)
        .set_max_map_size(MAX_ITEMS);
    engine.set_max_string_size(MAX_ITEMS).set_max_call_levels(32).set_max_expr_depths(64, 64);
    engine
        .set_optimization_level(rhai::OptimizationLevel::None)
        .set_fail_on_invalid_map_property(true);
    engine.disable_symbol("eval");
    engine.on_progress(|operations| {
        let late = || STARTED.get().is_some_and(|started| started.elapsed() > MAX_TIME);
        (operations % 64 == 0 && late()).then_some(Dynamic::UNIT)
    });
    engine.on_print(print).on_debug(|text, _, _| print(text));
    let no_clock = |context: NativeCallContext| {
        with_recorder(&context, |_| {
            Err::<(), _>(Error::new("a script has no clock. Leave `sleep` out."))
        })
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
        let _ = writeln!(std::io::stderr(), "{}", crate::render::terminal::harmless(text));
    }
}

pub(super) type Answer<T> = Result<T, Box<EvalAltResult>>;

/// Does what a function of the vocabulary does. A mistake stops the script, as does a look at a new card.
pub(super) fn with_recorder<T>(
    context: &NativeCallContext,
    action: impl FnOnce(&mut Recorder) -> Result<T, Error>,
) -> Answer<T> {
    let position = context.call_position();
    let stop = || Box::new(EvalAltResult::ErrorTerminated(Dynamic::UNIT, position));
    RECORDER.with_borrow_mut(|recorder| {
        let recorder =
            recorder.as_mut().filter(|recorder| !recorder.has_stopped()).ok_or_else(stop)?;
        match action(recorder) {
            Ok(_) if recorder.has_stopped() => Err(stop()),
            Ok(value) => Ok(value),
            Err(error) => {
                MISTAKE.set(
                    MISTAKE.take().or(Some((position, format!("{}: {error}", context.fn_name())))),
                );
                Err(stop())
            }
        }
    })
}

fn located(name: &str, position: Position, cause: &str) -> Error {
    let line = position.line().map(|line| format!(":{line}")).unwrap_or_default();
    Error::new(format!("{name}{line}: {cause}"))
}

pub(super) fn compile(name: &str, text: &str) -> Result<AST, Error> {
    ENGINE
        .compile(text)
        .map_err(|error| located(name, error.1, &format!("this is not valid Rhai: {}.", error.0)))
}

pub(super) fn run(name: &str, ast: &AST, recorder: Recorder) -> Result<Recorder, Error> {
    RECORDER.set(Some(recorder));
    STARTED.set(Some(Instant::now()));
    let result = ENGINE.run_ast(ast);
    let recorder = RECORDER.take().expect("it was set above");
    match (MISTAKE.take(), result) {
        (Some((position, cause)), _) => Err(located(name, position, &cause)),
        (None, Err(error)) if !recorder.has_stopped() => Err(explain(name, *error)),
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
        EvalAltResult::ErrorTooManyOperations(_) => {
            format!(
                "the script met the limit of {} operations. Look for an endless loop.",
                crate::words::number(MAX_OPERATIONS)
            )
        }
        EvalAltResult::ErrorTerminated(..) => format!(
            "the script met the limit of {} seconds. Look for an endless loop.",
            MAX_TIME.as_secs()
        ),
        EvalAltResult::ErrorStackOverflow(_) => {
            "the script met the limit of 32 nested calls. Look for an endless recursion.".into()
        }
        EvalAltResult::ErrorDataTooLarge(..) => {
            format!(
                "a value met the limit of {} items. Look for an endless loop.",
                crate::words::number(MAX_ITEMS)
            )
        }
        EvalAltResult::ErrorDataRace(..) => {
            "a closure uses the very array that it is mapped over. Map over `vertices()` or a copy."
                .into()
        }
        EvalAltResult::ErrorFunctionNotFound(call, _) => {
            let function = call.split([' ', '(']).next().unwrap_or(call);
            match vocabulary::FORMS.iter().find(|form| form.split('(').next() == Some(function)) {
                Some(form) => format!("`{call}` has the wrong arguments. Write `{form}`."),
                None => {
                    let names = vocabulary::FORMS.iter().filter_map(|form| form.split('(').next());
                    format!("there is no function `{call}`.{}", suggestion(function, names))
                }
            }
        }
        other => format!("{other}."),
    };
    located(name, position, &cause)
}
