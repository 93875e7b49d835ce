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
        if path.symlink_metadata().is_ok() {
            reject!(
                "{} exists, and will not be overwritten. Remove it, or choose another name.",
                path.display()
            );
        }
        let refuse = |cause: String| {
            Error::new(format!(
                "cannot write {}: {cause}. Give `{flag}` another path.",
                path.display()
            ))
        };
        std::fs::create_dir_all(path.parent().unwrap_or(path))
            .map_err(|error| refuse(error.to_string()))?;
        let write = |mut draft: PendingFile| draft.append(text).and_then(|()| draft.finish(false));
        PendingFile::new(path.into())
            .and_then(write)
            .map_err(|_| refuse("its folder does not take it".into()))?;
    }
    console::tell(json, &labelled("saved", &path.to_string_lossy()))
}
