//! `--shard` and `verify merge`.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use graph_shuffle::Error;

use super::args::OutputFlags;
use super::console::{self, CONTROL, tell};
use super::exit::Exit;
use super::given::Given;
use super::present::{CensusWriter, Destination, ResultLines, labelled};
use super::signals;
use base::error::reject;
use base::options::Options;
use base::verdict::Method;
use batch::census;
use batch::job::Recipe;
use batch::statement::{self, StreamHash};
use batch::target::Target;
use engine::blocks::Share;
use read::graph::Inputs;
use render::shuffle::json;
use shuffle::problem::Problem;
use shuffle::result::ShuffleResult;
use shuffle::sample::{self, Tally};
use store::shard::v1::JobV1;
use store::shard::{self, Shard, ShardWriter};

/// The options of a run that can be divided, with the seed that its shards share.
pub(crate) fn options(
    given: &Given,
    options: Options,
    seed: Option<u64>,
) -> Result<Options, Error> {
    let samples = options.checked_method()? == Some(Method::Sample);
    if samples && seed.is_none() {
        reject!("shards of sampled trials must share a seed. Give each the same `--seed`.");
    }
    if !samples && matches!(given, Given::One(_)) {
        reject!(
            "`--shard` divides trials or a stream of graphs, and this is one proof. Add \
             `--trials`, or leave it out."
        );
    }
    Ok(options.seed(seed.unwrap_or(0)))
}

/// Prints the hash of the problem, by which a merge can tell this job's shards from any others.
pub(crate) fn identify(
    recipe: &Recipe,
    given: Given,
    options: &Options,
    share: Share,
    folder: &Path,
) -> Result<Exit, Error> {
    let mut stream = StreamHash::default();
    let job = match given {
        Given::One(target) => job_of_trials(recipe, &target, options)?.1,
        Given::Many { inputs, name, arguments } => {
            inputs.for_each(|item| stream.add(&item));
            statement::of_stream(recipe, options, &name, &arguments)
        }
    };
    let id = statement::hash(&job, &stream);
    shard::check_only_of(folder, &id, share.count)?;
    console::say(&id).map(|_| Exit::Sound)
}

fn job_of_trials(
    recipe: &Recipe,
    target: &Target,
    options: &Options,
) -> Result<(Problem, JobV1), Error> {
    let problem = recipe.problem(target)?;
    let options = options.clone().trials(sample::trials(&problem, options));
    let job = statement::of_trials(recipe, &options, target);
    Ok((problem, job))
}

/// Runs a share and saves it. A shard has no verdict: the merge gives that.
pub(crate) fn run(
    recipe: &Recipe,
    given: Given,
    options: &Options,
    share: Share,
    folder: &Path,
    json: bool,
) -> Result<Exit, Error> {
    std::fs::create_dir_all(folder).map_err(|e| {
        Error::new(format!("cannot make {}: {e}. Choose another `--out`.", folder.display()))
    })?;
    let path = folder.join(shard::file_name(share));
    let state = match given {
        Given::One(target) => trials(recipe, &target, options, share, &path)?,
        Given::Many { inputs, name, arguments } => stream(
            recipe,
            inputs,
            statement::of_stream(recipe, options, &name, &arguments),
            share,
            &path,
        )?,
    };
    tell(
        json,
        &labelled(
            &format!("shard {}/{}", share.index, share.count),
            &format!("{state}: {}", path.display()),
        ),
    )?;
    Ok(Exit::Sound)
}

const DONE_BEFORE: &str = "already finished";
const SAVED: &str = "saved";
const INTERRUPTED: &str = "interrupted, and not saved";

/// The finished shard at `path`, if there is one. A damaged one of ours is run again.
fn finished(path: &Path, share: Share) -> Result<Option<Shard>, Error> {
    match Shard::open(path) {
        Ok(shard) if shard.share == share => Ok(Some(shard)),
        Err(_) if path.symlink_metadata().is_err() || Shard::is_ours(path) => Ok(None),
        _ => Err(occupied(path)),
    }
}

fn occupied(path: &Path) -> Error {
    Error::new(format!(
        "{} holds something else than this shard, and will not be overwritten. Choose another `--out`.",
        path.display()
    ))
}

fn trials(
    recipe: &Recipe,
    target: &Target,
    options: &Options,
    share: Share,
    path: &Path,
) -> Result<&'static str, Error> {
    let started = Instant::now();
    let (problem, job) = job_of_trials(recipe, target, options)?;
    let hash = statement::hash(&job, &StreamHash::default());
    if let Some(shard) = finished(path, share)? {
        return if shard.problem == hash { Ok(DONE_BEFORE) } else { Err(occupied(path)) };
    }
    let mut writer = ShardWriter::new(path.into(), share, job)?;
    let tally = console::with_progress(|| sample::play(&problem, options, share, &CONTROL))?;
    if CONTROL.interrupted() {
        return Ok(INTERRUPTED);
    }
    writer.counts(tally, started.elapsed().as_secs_f64())?;
    writer.finish(hash).map(|()| SAVED)
}

fn stream(
    recipe: &Recipe,
    inputs: Inputs,
    job: JobV1,
    share: Share,
    path: &Path,
) -> Result<&'static str, Error> {
    let hash = Arc::new(Mutex::new(StreamHash::default()));
    let shared = hash.clone();
    let hashed =
        inputs.inspect(move |item| shared.lock().unwrap_or_else(PoisonError::into_inner).add(item));
    let problem = || statement::hash(&job, &hash.lock().unwrap_or_else(PoisonError::into_inner));
    if let Some(shard) = finished(path, share)? {
        hashed.for_each(drop);
        return if shard.problem == problem() { Ok(DONE_BEFORE) } else { Err(occupied(path)) };
    }
    let of_this_shard = hashed.skip(share.index as usize).step_by(share.count as usize);
    let mut writer = ShardWriter::new(path.into(), share, job.clone())?;
    let counter = console::counter(false);
    signals::stop_between_graphs();
    let save = |item| {
        counter.inc(1);
        writer.item(item).map(|()| true)
    };
    if !census::run(
        Box::new(of_this_shard),
        recipe,
        &statement::options(&job),
        &CONTROL,
        json::document,
        save,
    )? {
        return Ok(INTERRUPTED);
    }
    writer.finish(problem()).map(|()| SAVED)
}

pub(crate) fn merge(
    places: &[PathBuf],
    expected: Option<&str>,
    output: &OutputFlags,
) -> Result<Exit, Error> {
    let mut shards = shard::collect(places, expected)?;
    let job = shards[0].job.clone();
    let (recipe, options) = (statement::recipe(&job)?, statement::options(&job));
    let Some(target) = statement::target(&job)? else {
        let mut stream = CensusWriter::new(output, &job.name, &job.arguments, &recipe, &options)?;
        let count = shards.len();
        for turn in (0..count).cycle() {
            let Some(item) = shards[turn].item()? else { break };
            if !stream.take(item.map(|document| ResultLines::new(document, output)))? {
                return stream.finish(false);
            }
        }
        return stream.finish(true);
    };
    let destination = Destination::for_run(output, &target.name, &recipe, &options)?;
    let problem = recipe.problem(&target)?;
    let (mut total, mut seconds) = (None::<Tally>, 0.0);
    for shard in &mut shards {
        let counts = shard.counts()?.filter(|(tally, _)| sample::fits(&problem, &options, tally));
        let (tally, taken) =
            counts.ok_or_else(|| shard.complain("its counts do not fit its problem"))?;
        let tally = sample::completed(&problem, &options, shard.share, tally, &CONTROL)?;
        seconds += taken;
        total = total.into_iter().chain([tally]).reduce(Tally::merged);
    }
    let finding = sample::judge(&problem, &options, &total.expect("a run has at least one shard"))?;
    destination.present(&recipe.sign(
        ShuffleResult::new(&problem, finding, seconds)?,
        &target,
        &options,
    ))
}
