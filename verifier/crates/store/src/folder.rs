//! A folder of results, written whole or not at all.
//!
//! A ledger in the folder has the hash of each file written there. Only a file that still has its
//! hash is ever replaced or removed.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use graph_shuffle::Error;
use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use super::litter::Litter;

const LEDGER: &str = ".verify-files";
const LEDGER_HEADER: &str = "# Files that verify wrote here, by SHA-256. Format 1.\n";

/// Files that earlier releases did not write. A user may keep one of that name beside an older report,
/// where runs must go on working. So it is passed over, and is no error.
const LATER_FILES: [&str; 1] = ["tree-figure.tex"];

pub struct Folder {
    path: PathBuf,
    /// The files that may be written.
    names: Vec<&'static str>,
    /// The folders made for it, deepest first. They are removed again if they stay empty.
    made: Vec<Litter>,
}

/// A file on its way into a folder, under a hidden name.
pub struct PendingFile {
    target: PathBuf,
    file: BufWriter<NamedTempFile>,
    hasher: Sha256,
    _litter: Option<Litter>,
}

pub fn hex(hasher: Sha256) -> String {
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::new(format!(
        "cannot write {}: {error}. Choose another folder with `--out`, or use `--no-report`.",
        path.display()
    ))
}

impl PendingFile {
    /// It begins with `text`.
    pub fn new(target: PathBuf, text: &str) -> Result<Self, Error> {
        let folder = target.parent().unwrap_or(Path::new("."));
        let mut litter = None;
        let create = |path: &Path| {
            let (file, noted) = Litter::make(path, || File::create_new(path))?;
            litter = Some(noted);
            Ok(file)
        };
        let file = tempfile::Builder::new()
            .prefix(".unfinished-")
            .make_in(folder, create)
            .map_err(|e| cannot_write(folder, &e))?;
        let file = BufWriter::with_capacity(1 << 16, file);
        let mut pending = Self { target, file, hasher: Sha256::new(), _litter: litter };
        pending.append(text)?;
        Ok(pending)
    }

    pub fn append(&mut self, text: &str) -> Result<(), Error> {
        self.hasher.update(text);
        self.file.write_all(text.as_bytes()).map_err(|error| cannot_write(&self.target, &error))
    }

    /// The hash of all that was appended.
    pub fn hash(&self) -> String {
        hex(self.hasher.clone())
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.file.flush().map_err(|error| cannot_write(&self.target, &error))
    }

    /// Gives the file its name, in one step. Without `replace`, an existing file is an error.
    pub fn finish(self, replace: bool) -> Result<(), Error> {
        let fail = |error: io::Error| cannot_write(&self.target, &error);
        let file = self.file.into_inner().map_err(|error| fail(error.into_error()))?;
        let kept =
            if replace { file.persist(&self.target) } else { file.persist_noclobber(&self.target) };
        kept.map(drop).map_err(|error| fail(error.error))
    }
}

impl Folder {
    /// Makes the folder if need be, and checks that the files `names` can be written there.
    pub fn open(path: &Path, names: &[&'static str]) -> Result<Self, Error> {
        let missing =
            path.ancestors().take_while(|above| !above.as_os_str().is_empty() && !above.exists());
        let folder = Self {
            path: path.into(),
            names: names.into(),
            made: missing.map(Litter::note).collect(),
        };
        let _probe = folder.draft(LEDGER, "")?;
        let _lock = folder.lock();
        folder.ledger()?;
        Ok(folder)
    }

    /// A new folder `parent/name`, or `parent/name-2` and so on.
    pub fn fresh(parent: &Path, name: &str, names: &[&'static str]) -> Result<Self, Error> {
        let mut above = Self::open(parent, &[])?;
        for number in 1.. {
            let path =
                parent.join(if number == 1 { name.into() } else { format!("{name}-{number}") });
            match fs::create_dir(&path) {
                Ok(()) => {
                    let made =
                        std::iter::once(Litter::note(&path)).chain(above.made.drain(..)).collect();
                    return Ok(Self { path, names: names.into(), made });
                }
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) => return Err(cannot_write(&path, &error)),
            }
        }
        unreachable!("some number is free")
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn draft(&self, name: &str, text: &str) -> Result<PendingFile, Error> {
        // Another run may have made this folder too, and removes it if it leaves it empty.
        let attempt = || {
            fs::create_dir_all(&self.path).map_err(|error| cannot_write(&self.path, &error))?;
            PendingFile::new(self.path.join(name), text)
        };
        attempt().or_else(|_| attempt())
    }

    /// Waits until no other run reads or replaces the files here, and keeps them out meanwhile. A
    /// file system without locks must do without.
    fn lock(&self) -> Option<File> {
        File::open(&self.path).ok().filter(|folder| folder.lock().is_ok())
    }

    /// The ledger's lines, after a check that it covers every file that would be replaced.
    fn ledger(&self) -> Result<String, Error> {
        let foreign = |path: &Path| {
            let path = path.display();
            Error::new(format!(
                "{path} is not as `verify` wrote it, and will not be overwritten. Move it, or choose another `--out`."
            ))
        };
        let path = self.path.join(LEDGER);
        let lines = match fs::read_to_string(&path) {
            Ok(text) => text.strip_prefix(LEDGER_HEADER).ok_or_else(|| foreign(&path))?.to_string(),
            Err(error) if error.kind() == ErrorKind::NotFound => String::new(),
            Err(_) => return Err(foreign(&path)),
        };
        for name in &self.names {
            if !LATER_FILES.contains(name) && self.is_foreign(name, &lines) {
                return Err(foreign(&self.path.join(name)));
            }
        }
        Ok(lines)
    }

    /// Whether there is a file of this name that the ledger does not cover.
    fn is_foreign(&self, name: &str, ledger: &str) -> bool {
        let path = self.path.join(name);
        let listed = |hash: String| ledger.lines().any(|line| line == format!("{hash}  {name}"));
        path.symlink_metadata().is_ok() && !has_hash(&path, listed)
    }

    /// Whether a file of the user's has this name, and will be left in its place.
    pub fn passes_over(&self, name: &str) -> bool {
        let _lock = self.lock();
        LATER_FILES.contains(&name)
            && self.ledger().is_ok_and(|ledger| self.is_foreign(name, &ledger))
    }

    pub fn write(&self, files: &[(&str, String)]) -> Result<(), Error> {
        let drafts = files.iter().map(|(name, text)| self.draft(name, text));
        self.commit(drafts.collect::<Result<_, _>>()?)
    }

    /// Replaces the folder's files by these. Nothing is replaced until all are written out.
    pub fn commit(&self, mut drafts: Vec<PendingFile>) -> Result<(), Error> {
        drafts.iter_mut().try_for_each(PendingFile::flush)?;
        let _lock = self.lock();
        let before = self.ledger()?;
        let name = |draft: &PendingFile| {
            draft.target.file_name().unwrap_or_default().to_string_lossy().into_owned()
        };
        drafts.retain(|draft| {
            let name = name(draft);
            !(LATER_FILES.contains(&name.as_str()) && self.is_foreign(&name, &before))
        });
        let added: String =
            drafts.iter().map(|draft| format!("{}  {}\n", draft.hash(), name(draft))).collect();
        let written: Vec<String> = drafts.iter().map(name).collect();
        // While both the old and the new files are listed, a crash leaves none that looks foreign.
        self.write_ledger(&format!("{before}{added}"))?;
        drafts.into_iter().try_for_each(|draft| draft.finish(true))?;
        // An earlier run's other files would pass for this run's.
        for (hash, name) in before.lines().filter_map(|line| line.split_once("  ")) {
            let path = self.path.join(name);
            let is_stale =
                !written.iter().any(|fresh| fresh == name) && !name.contains(['/', '\\']);
            if is_stale && has_hash(&path, |found| found == hash) {
                fs::remove_file(&path).map_err(|error| cannot_write(&path, &error))?;
            }
        }
        self.write_ledger(&added)
    }

    fn write_ledger(&self, lines: &str) -> Result<(), Error> {
        self.draft(LEDGER, &format!("{LEDGER_HEADER}{lines}"))?.finish(true)
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        // This fails, as it should, for a folder with something in it.
        let _ = self.made.iter().map(Litter::path).try_for_each(fs::remove_dir);
    }
}

/// Whether `path` is a plain file whose hash is `wanted`.
fn has_hash(path: &Path, wanted: impl FnOnce(String) -> bool) -> bool {
    path.symlink_metadata().is_ok_and(|metadata| metadata.is_file())
        && hash_of(path).is_ok_and(wanted)
}

fn hash_of(path: &Path) -> io::Result<String> {
    let (mut file, mut hasher, mut buffer) = (File::open(path)?, Sha256::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(hex(hasher)),
            read => hasher.update(&buffer[..read]),
        }
    }
}

/// `text` as part of a file name: letters, digits and dashes.
pub fn slug(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let slug: String =
        words.collect::<Vec<_>>().join("-").to_lowercase().chars().take(48).collect();
    if slug.is_empty() { "graph".into() } else { slug.trim_end_matches('-').into() }
}
