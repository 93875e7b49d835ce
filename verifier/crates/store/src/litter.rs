//! Files and folders that must not outlast the program: it may have to end without unwinding.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn paths() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// While this lives, [`sweep_and_exit`] removes its file, or its folder if that is empty.
pub(crate) struct Litter(PathBuf);

impl Litter {
    /// Notes the path and makes it, with no sweep in between.
    pub fn make<T>(
        path: &Path,
        make: impl FnOnce() -> std::io::Result<T>,
    ) -> std::io::Result<(T, Self)> {
        let mut paths = paths();
        let made = make()?;
        paths.push(path.into());
        Ok((made, Self(path.into())))
    }

    pub fn note(path: &Path) -> Self {
        paths().push(path.into());
        Self(path.into())
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Litter {
    fn drop(&mut self) {
        paths().retain(|path| *path != self.0);
    }
}

pub fn sweep_and_exit(code: u8) -> ! {
    // The lock is never given back, so no other thread makes more.
    let mut paths = paths();
    paths.sort();
    for path in paths.iter().rev() {
        let _ = std::fs::remove_file(path).or_else(|_| std::fs::remove_dir(path));
    }
    std::process::exit(code.into())
}
