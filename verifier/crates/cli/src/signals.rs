//! Ctrl-C, and the signals with which a cluster, a CI or a closed terminal ends a job.
//!
//! Each asks the running method to stop. It ends the program at once if there is no result to wait
//! for, or if it comes again a second or more later.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::console::CONTROL;
use super::exit::Exit;
use base::progress::Progress;
use store::litter;

/// Set while the work at hand looks at [`CONTROL`] between graphs.
static BETWEEN_GRAPHS: AtomicBool = AtomicBool::new(false);

pub(crate) fn stop_between_graphs() {
    BETWEEN_GRAPHS.store(true, Relaxed);
}

fn stop() {
    let listening = CONTROL.progress() != Progress::NotBegun || BETWEEN_GRAPHS.load(Relaxed);
    if CONTROL.interrupt() || !listening {
        litter::sweep_and_exit(Exit::Interrupted.code());
    }
}

/// If a handler cannot be set, its signal still ends the program.
pub(crate) fn catch() {
    #[cfg(unix)]
    let _ = listen();
    #[cfg(not(unix))]
    let _ = ctrlc::set_handler(stop);
}

#[cfg(unix)]
fn listen() -> std::io::Result<()> {
    use std::io::IsTerminal;
    use std::time::{Duration, Instant};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    /// `timeout` and shells send one request twice: to the program, and to its group. Signals that
    /// come within this time count as one.
    const ECHO: Duration = Duration::from_secs(1);

    // A job under `nohup` is to outlive its terminal. Where the system does not tell, the sign of
    // that is output which goes elsewhere.
    let ignored = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
        Some(u128::from_str_radix(mask.trim(), 16).ok()? >> (SIGHUP - 1) & 1 == 1)
    };
    let detached = ignored().unwrap_or_else(|| !std::io::stdout().is_terminal());
    let wanted = if detached { &[SIGINT, SIGTERM][..] } else { &[SIGINT, SIGTERM, SIGHUP] };
    let mut signals = signal_hook::iterator::Signals::new(wanted)?;
    let heed = move || {
        let mut latest = None::<Instant>;
        for _ in &mut signals {
            if latest.is_none_or(|latest| latest.elapsed() >= ECHO) {
                latest = Some(Instant::now());
                stop();
            }
        }
    };
    std::thread::Builder::new().spawn(heed).map(drop)
}
