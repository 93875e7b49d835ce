//! A file that the user names, and that never replaces another.

use std::path::Path;

use graph_shuffle::Error;

use super::console;
use super::present::labelled;
use base::error::reject;
use store::folder::PendingFile;

/// Writes `text` at the path that `flag` gave, and says so. A file that has this text already may stay.
pub(crate) fn save(path: &Path, text: &str, flag: &str, json: bool) -> Result<(), Error> {
    if std::fs::read(path).ok().as_deref() != Some(text.as_bytes()) {
        check_is_free(path, "choose another name")?;
        let advice = format!("Give `{flag}` another path.");
        if let Err(error) = std::fs::create_dir_all(path.parent().unwrap_or(path)) {
            reject!("cannot write {}: {error}. {advice}", path.display());
        }
        if PendingFile::new(path.into(), text).and_then(|draft| draft.finish(false)).is_err() {
            reject!("cannot write {}: its folder does not take it. {advice}", path.display());
        }
    }
    console::tell(json, &labelled("saved", &path.to_string_lossy()))
}

pub(crate) fn check_is_free(path: &Path, remedy: &str) -> Result<(), Error> {
    if path.symlink_metadata().is_ok() {
        reject!("{} exists, and will not be overwritten. Remove it, or {remedy}.", path.display());
    }
    Ok(())
}
