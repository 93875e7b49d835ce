//! What keeps a mistaken script from running for ever, or from filling the memory.

use std::cell::Cell;
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;
use graph_shuffle::Error;
use rhai::{Dynamic, Engine, EvalAltResult, ImmutableString, NativeCallContext};

use super::current::{Answer, changing, refuse};

pub(crate) const MAX_OPERATIONS: u64 = 20_000_000;
pub(crate) const MAX_ITEMS: usize = 1_000_000;
pub(crate) const MAX_CALLS: usize = 32;

/// Rhai measures an array each time that it changes, so a loop that grows one is slow long before
/// it has used its operations. This ends it. It is processor time: a script that was suspended, or
/// that waits its turn on a busy machine, has done no wrong.
pub(crate) const MAX_TIME: Duration = Duration::from_secs(5);

#[derive(Clone, Copy)]
struct Spent {
    began: (Instant, ThreadTime),
    operations: u64,
}

thread_local! {
    /// By the recording on this thread.
    static SPENT: Cell<Option<Spent>> = const { Cell::new(None) };
}

/// Runs a script, and says whether it met the limit of operations or of time.
pub(crate) fn metered<T>(run: impl FnOnce() -> T) -> (T, bool) {
    SPENT.set(Some(Spent { began: (Instant::now(), ThreadTime::now()), operations: 0 }));
    let result = run();
    (result, SPENT.take().is_some_and(|spent| spent.operations >= MAX_OPERATIONS))
}

/// Ends the script once it has met a limit. The count is kept here since Rhai's own restarts in a callback.
fn spend_an_operation() -> Option<Dynamic> {
    let Spent { began, operations } = SPENT.get()?;
    // The wall clock is the cheaper to read, and is never behind.
    let late = operations % 64 == 0 && began.0.elapsed() > MAX_TIME && began.1.elapsed() > MAX_TIME;
    // No later operation may succeed, or a script could tell the time by how far it got.
    let operations = if late { MAX_OPERATIONS } else { operations };
    SPENT.set(Some(Spent { began, operations: operations + 1 }));
    (operations >= MAX_OPERATIONS).then_some(Dynamic::UNIT)
}

pub(crate) fn impose(engine: &mut Engine) {
    engine.set_max_array_size(MAX_ITEMS).set_max_map_size(MAX_ITEMS);
    engine.set_max_string_size(MAX_ITEMS);
    engine.set_max_call_levels(MAX_CALLS).set_max_expr_depths(64, 64);
    engine.on_progress(|_| spend_an_operation());

    // Rhai checks its limits between calls. These two could outrun them within one.
    changing("pad").register_into_engine(engine, pad);
    changing("replace").register_into_engine(engine, replace);
    changing("replace")
        .register_into_engine(engine, |text: &mut ImmutableString, old: char, new: &str| {
            replace(text, &old.to_string(), new)
        });
}

fn check_length(bytes: usize) -> Answer<()> {
    if bytes > MAX_ITEMS {
        return Err(EvalAltResult::ErrorDataTooLarge(String::new(), rhai::Position::NONE).into());
    }
    Ok(())
}

fn pad(
    context: NativeCallContext,
    text: &mut ImmutableString,
    length: i64,
    padding: &str,
) -> Answer<()> {
    let missing = usize::try_from(length).unwrap_or(0).saturating_sub(text.chars().count());
    if missing > 0 && padding.is_empty() {
        return refuse(&context, Error::new("an empty string fills nothing. Pad with another."));
    }
    check_length(missing)?;
    text.make_mut().extend(padding.chars().cycle().take(missing));
    Ok(())
}

fn replace(text: &mut ImmutableString, old: &str, new: &str) -> Answer<()> {
    if !text.is_empty() {
        check_length(text.matches(old).count().saturating_mul(new.len()))?;
        *text = text.replace(old, new).into();
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_in_which_a_script_did_not_run_is_not_counted() {
        let (stopped, exhausted) = metered(|| {
            let mut spent = SPENT.get().unwrap();
            spent.began.0 -= 2 * MAX_TIME;
            SPENT.set(Some(spent));
            (0..1000).any(|_| spend_an_operation().is_some())
        });
        assert_eq!((stopped, exhausted), (false, false));
    }
}
