//! The shards of one run, and no others.

use std::path::{Path, PathBuf};

use graph_shuffle::Error;

use super::file::Shard;
use base::error::reject;

/// Every shard of one run, in order, from these folders and files. If the hash of its problem is
/// `expected`, no other run will do.
pub fn collect(places: &[PathBuf], expected: Option<&str>) -> Result<Vec<Shard>, Error> {
    let mut shards = Vec::new();
    for place in places {
        for path in files_in(place)? {
            shards.push(Shard::open(&path)?);
        }
    }
    if let Some(other) = shards.iter().find(|shard| expected.is_some_and(|id| id != shard.problem))
    {
        return Err(of_another_job(other));
    }
    // The run is the one that most shards belong to, so that the stray one is the one named.
    let run = |shard: &Shard| (shard.problem.clone(), shard.share.count);
    let mut votes = hashbrown::HashMap::new();
    shards.iter().for_each(|shard| *votes.entry(run(shard)).or_insert(0) += 1);
    let Some(typical) = shards.iter().rev().max_by_key(|shard| votes[&run(shard)]) else {
        reject!(
            "there are no shard files (shard-I-of-N.jsonl) there. Name the `--out` folders of the shards."
        );
    };
    if let Some(foreign) = shards.iter().find(|shard| run(shard) != run(typical)) {
        reject!(
            "{} is foreign: its graph, protocol, options or number of shards differ from those of {}. Leave it out.",
            foreign.path.display(),
            typical.path.display()
        );
    }
    let count = typical.share.count;
    shards.sort_by_key(|shard| shard.share.index);
    if let Some([first, second]) = shards.windows(2).find(|two| two[0].share == two[1].share) {
        let (index, first, second) =
            (first.share.index, first.path.display(), second.path.display());
        reject!("shard {index}/{count} is repeated, as {first} and {second}. Leave one out.");
    }
    let absent =
        |&index: &u64| shards.binary_search_by_key(&index, |shard| shard.share.index).is_err();
    let missing = Vec::from_iter((0..count).filter(absent).map(|index| format!("{index}/{count}")));
    if let Some(first) = missing.first() {
        let all = base::words::clipped(&missing.join(", "), 200);
        reject!("missing: shard {all}. Run the command again with `--shard {first}`, and so on.");
    }
    Ok(shards)
}

/// Checks that a job of `count` shards can be run into this folder, and merged from it.
pub fn check_only_of(folder: &Path, problem: &str, count: u64) -> Result<(), Error> {
    let paths = if folder.exists() { files_in(folder)? } else { Vec::new() };
    // A damaged shard is run again, or named by the merge.
    let mut shards = paths.iter().filter_map(|path| Shard::open(path).ok());
    let other = shards.find(|shard| shard.problem != problem || shard.share.count != count);
    other.map_or(Ok(()), |other| Err(of_another_job(&other)))
}

fn of_another_job(shard: &Shard) -> Error {
    Error::new(format!(
        "{} is of another job: the script, the graph, the options or the number of shards have changed. Run this job into another folder.",
        shard.path.display()
    ))
}

fn files_in(place: &Path) -> Result<Vec<PathBuf>, Error> {
    if place.is_file() {
        return Ok(vec![place.into()]);
    }
    let unreadable = |error| {
        Error::new(format!(
            "cannot read {}: {error}. Name the `--out` folders of the shards.",
            place.display()
        ))
    };
    let entries = std::fs::read_dir(place).map_err(unreadable)?;
    let mut paths: Vec<PathBuf> = entries
        .map(|entry| entry.map(|e| e.path()))
        .collect::<Result<_, _>>()
        .map_err(unreadable)?;
    let is_shard = |name: &str| name.starts_with("shard-") && name.ends_with(".jsonl");
    paths.retain(|path| path.file_name().and_then(|name| name.to_str()).is_some_and(is_shard));
    paths.sort();
    Ok(paths)
}
