//! How the program keeps within a limit on its memory, besides the claims that the methods make.

use std::time::Duration;

use graph_shuffle::Error;

use super::console::complain;
use super::exit::Exit;
use base::memory::{self, MIB};
use store::litter;

/// Starts the program anew with allocators that reserve only what they need, if that counts.
///
/// Otherwise mimalloc reserves a gibibyte at a time and never gives it back, and glibc 64 MiB for
/// each thread. Without `unsafe`, both take their settings only from the environment, at the start.
#[cfg(unix)]
pub(crate) fn restart_if_reserving_counts() {
    use std::os::unix::process::CommandExt;

    const SETTINGS: [(&str, &str); 2] =
        [("MIMALLOC_ARENA_RESERVE", "0"), ("MALLOC_ARENA_MAX", "1")];
    // What is set stays, so there is no second restart.
    let unset =
        Vec::from_iter(SETTINGS.into_iter().filter(|(name, _)| std::env::var_os(name).is_none()));
    if unset.is_empty() || memory::nearest_limit_on_reserving().is_none() {
        return;
    }
    let mut arguments = std::env::args_os();
    if let (Ok(program), Some(name)) = (std::env::current_exe(), arguments.next()) {
        // This returns only if it fails, and the job may well fit all the same.
        let _ = std::process::Command::new(program).arg0(name).args(arguments).envs(unset).exec();
    }
}

/// Ends the program with a message just before the system would end it without one. This is for
/// growth that makes no claim.
pub(crate) fn watch() {
    let watch = || {
        while let Some((limit, room)) = memory::nearest_limit() {
            if room < limit.margin() / 2 {
                complain(Error::from(limit));
                litter::sweep_and_exit(Exit::BadInput.code());
            }
            // No job fills 8 MiB in a millisecond.
            std::thread::sleep(Duration::from_millis((room / (8 * MIB)).clamp(1, 1000) as u64));
        }
    };
    if memory::nearest_limit().is_some() {
        let _ = std::thread::Builder::new().stack_size(MIB / 4).spawn(watch);
    }
}
