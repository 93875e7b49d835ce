//! The shard file: a header line, body lines, and a trailer with the hash of all before it.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use graph_shuffle::Error;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use super::counts;
use super::v1::{HeaderV1, ItemV1, JobV1, ShareV1, TrailerV1};
use super::v2::{CountsV2, ItemV2};
use crate::folder::{PendingFile, hex};
use crate::shuffle_result::ShuffleDocument;
use base::error::reject;
use engine::blocks::Share;
use shuffle::sample::Tally;

/// Every version of the format starts with this, and then its number.
const MAGIC: &str = r#"{"format":"graph-shuffle-shard","version":"#;
const VERSION: u32 = 2;

/// The most shards of one run.
pub const MAX_SHARDS: u64 = 100_000;

/// What became of one graph of a stream: its result, or the message of its error.
pub type Item<T = ShuffleDocument> = Result<T, String>;

pub fn file_name(share: Share) -> String {
    format!("shard-{}-of-{}.jsonl", share.index, share.count)
}

fn seal(lines_hash: &str, problem: &str) -> String {
    hex(Sha256::new().chain_update(lines_hash).chain_update(problem))
}

fn line(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("a shard has only string keys") + "\n"
}

pub struct ShardWriter(PendingFile);

impl ShardWriter {
    pub fn new(path: PathBuf, Share { index, count }: Share, job: JobV1) -> Result<Self, Error> {
        let shard = ShareV1 { index, count };
        let header =
            HeaderV1 { format: "graph-shuffle-shard".into(), version: VERSION, shard, job };
        PendingFile::new(path, &line(&header)).map(Self)
    }

    pub fn counts(&mut self, tally: Tally, seconds: f64) -> Result<(), Error> {
        self.0.append(&line(&counts::stored(tally, seconds)))
    }

    pub fn item(&mut self, item: Item) -> Result<(), Error> {
        let item = item.map_or_else(ItemV2::Error, |document| ItemV2::Result(document.into()));
        self.0.append(&line(&item))
    }

    /// Only now does the file get its name.
    pub fn finish(mut self, problem: String) -> Result<(), Error> {
        self.0.append(&line(&TrailerV1 { sha256: seal(&self.0.hash(), &problem), problem }))?;
        self.0.finish(true)
    }
}

/// A whole, undamaged shard. It holds no file open, since a merge may have thousands.
pub struct Shard {
    pub path: PathBuf,
    version: u32,
    pub share: Share,
    pub job: JobV1,
    pub problem: String,
    /// The bytes of the body that have not been read.
    body: std::ops::Range<u64>,
    ahead: VecDeque<String>,
}

fn damaged(path: &Path, how: impl std::fmt::Display) -> Error {
    Error::new(format!("{} is damaged: {how}. Run that shard again.", path.display()))
}

impl Shard {
    /// Whether the file began as a shard of a format that this version reads.
    pub fn is_ours(path: &Path) -> bool {
        let mut start = Vec::new();
        let read = File::open(path)
            .and_then(|file| file.take(MAGIC.len() as u64 + 2).read_to_end(&mut start));
        read.is_ok()
            && (1..=VERSION)
                .any(|version| format!("{MAGIC}{version},").as_bytes().starts_with(&start))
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
        let header: HeaderV1 = serde_json::from_str(&first)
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
        let trailer: TrailerV1 =
            serde_json::from_str(&last).map_err(|_| damaged(path, "it is cut off"))?;
        let ShareV1 { index, count } = header.shard;
        if trailer.sha256 != seal(&hex(hasher), &trailer.problem)
            || index >= count
            || count > MAX_SHARDS
        {
            return Err(damaged(path, "its contents do not match its hash"));
        }
        Ok(Self {
            path: path.into(),
            version: header.version,
            share: Share { index, count },
            job: header.job,
            problem: trailer.problem,
            body,
            ahead: VecDeque::new(),
        })
    }

    /// For a shard of trials: its tally, and the seconds that it took.
    pub fn counts(&mut self) -> Result<Option<(Tally, f64)>, Error> {
        Ok(self.next()?.map(|line @ CountsV2 { seconds, .. }| (counts::restored(line), seconds)))
    }

    /// For a shard of a stream: its next item.
    pub fn item(&mut self) -> Result<Option<Item>, Error> {
        if self.version > 1 {
            return Ok(self.next()?.map(|item| match item {
                ItemV2::Result(document) => Ok(*document),
                ItemV2::Error(message) => Err(message),
            }));
        }
        let migrate = |item| match item {
            ItemV1::Result { json } => serde_json::from_str(&json).map(Ok),
            ItemV1::Error(message) => Ok(Err(message)),
        };
        self.next()?.map(migrate).transpose().map_err(|error| damaged(&self.path, error))
    }

    /// The next body line.
    fn next<T: DeserializeOwned>(&mut self) -> Result<Option<T>, Error> {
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
