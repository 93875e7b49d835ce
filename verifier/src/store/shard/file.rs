//! The shard file: a header line, body lines, and a trailer with the hash of all before it.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use graph_shuffle::Error;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{MAX_SHARDS, Statement};
use crate::base::error::reject;
use crate::engine::blocks::Share;
use crate::store::folder::{PendingFile, hex};

/// Every version of the format starts with this, and then its number.
const MAGIC: &str = r#"{"format":"graph-shuffle-shard","version":"#;
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct ShardHeader {
    format: String,
    version: u32,
    pub shard: Share,
    pub job: Statement,
}

#[derive(Serialize, Deserialize)]
struct Trailer {
    /// The hash of the problem, which all shards of a run share.
    problem: String,
    /// The hash of the lines before this one, and then of `problem`.
    sha256: String,
}

fn seal(lines_hash: &str, problem: &str) -> String {
    hex(Sha256::new().chain_update(lines_hash).chain_update(problem))
}

pub(crate) struct ShardWriter(PendingFile);

impl ShardWriter {
    pub fn new(path: PathBuf, shard: Share, job: Statement) -> Result<Self, Error> {
        let mut writer = Self(PendingFile::new(path)?);
        writer.line(&ShardHeader {
            format: "graph-shuffle-shard".into(),
            version: VERSION,
            shard,
            job,
        })?;
        Ok(writer)
    }

    pub fn line(&mut self, value: &impl Serialize) -> Result<(), Error> {
        let line = serde_json::to_string(value).map_err(|error| Error::new(error.to_string()))?;
        self.0.append(&(line + "\n"))
    }

    /// Only now does the file get its name.
    pub fn finish(mut self, problem: String) -> Result<(), Error> {
        self.line(&Trailer { sha256: seal(&self.0.hash(), &problem), problem })?;
        self.0.finish(true)
    }
}

/// A whole, undamaged shard. It holds no file open, since a merge may have thousands.
pub(crate) struct Shard {
    pub path: PathBuf,
    pub header: ShardHeader,
    pub problem: String,
    /// The bytes of the body that have not been read.
    body: std::ops::Range<u64>,
    ahead: VecDeque<String>,
}

fn damaged(path: &Path, how: impl std::fmt::Display) -> Error {
    Error::new(format!("{} is damaged: {how}. Run that shard again.", path.display()))
}

impl Shard {
    /// Whether the file began as a shard that this version could have written.
    pub fn is_own(path: &Path) -> bool {
        let expected = format!("{MAGIC}{VERSION},");
        let mut start = Vec::new();
        let read = File::open(path)
            .and_then(|file| file.take(expected.len() as u64).read_to_end(&mut start));
        read.is_ok() && expected.as_bytes().starts_with(&start)
    }

    pub fn open(path: &Path) -> Result<Self, Error> {
        let mut reader = BufReader::new(File::open(path).map_err(|error| damaged(path, error))?);
        let mut next = || {
            let mut line = String::new();
            reader.read_line(&mut line).map(|_| line).map_err(|error| damaged(path, error))
        };
        let first = next()?;
        let version =
            first.strip_prefix(MAGIC).and_then(|rest| rest.split(',').next()?.parse::<u32>().ok());
        if let Some(newer) = version.filter(|&version| version > VERSION) {
            let path = path.display();
            reject!(
                "{path} has shard format {newer}, and this `verify` reads up to {VERSION}. Upgrade it."
            );
        }
        let header: ShardHeader = serde_json::from_str(&first)
            .map_err(|_| damaged(path, "its first line is no shard header"))?;
        let mut hasher = Sha256::new().chain_update(&first);
        let mut body = first.len() as u64..first.len() as u64;
        let mut last = next()?;
        loop {
            let line = next()?;
            if line.is_empty() {
                break;
            }
            hasher.update(&last);
            body.end += last.len() as u64;
            last = line;
        }
        let trailer: Trailer =
            serde_json::from_str(&last).map_err(|_| damaged(path, "it is cut off"))?;
        let Share { index, count } = header.shard;
        if trailer.sha256 != seal(&hex(hasher), &trailer.problem)
            || index >= count
            || count > MAX_SHARDS
        {
            return Err(damaged(path, "its contents do not match its hash"));
        }
        Ok(Self {
            path: path.into(),
            header,
            problem: trailer.problem,
            body,
            ahead: VecDeque::new(),
        })
    }

    /// The next body line.
    pub fn next<T: DeserializeOwned>(&mut self) -> Result<Option<T>, Error> {
        if self.ahead.is_empty() && !self.body.is_empty() {
            self.read_ahead().map_err(|error| damaged(&self.path, error))?;
        }
        let parse =
            |line: String| serde_json::from_str(&line).map_err(|error| damaged(&self.path, error));
        self.ahead.pop_front().map(parse).transpose()
    }

    fn read_ahead(&mut self) -> std::io::Result<()> {
        let mut file = File::open(&self.path)?;
        file.seek(SeekFrom::Start(self.body.start))?;
        for line in BufReader::new(file.take(self.body.end - self.body.start)).lines().take(32) {
            let line = line?;
            self.body.start += line.len() as u64 + 1;
            self.ahead.push_back(line);
        }
        Ok(())
    }

    pub fn complain(&self, how: &str) -> Error {
        damaged(&self.path, how)
    }
}
