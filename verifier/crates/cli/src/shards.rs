//! `--shard` and `verify merge`.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use graph_shuffle::Error;

use super::args::{OutputFlags, RunFlags};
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

const DONE_BEFORE: &str = "already finished";
const SAVED: &str = "saved";
const INTERRUPTED: &str = "interrupted, and not saved";

/// One share of a run, and the folder that it is saved in.
pub(crate) struct ShardJob<'a> {
    pub recipe: Recipe,
    /// With the seed that all shards of the run have.
    pub options: Options,
    pub share: Share,
    pub folder: &'a Path,
}

impl ShardJob<'_> {
    /// Runs the share and saves it. A shard has no verdict: the merge gives that.
    pub fn run(&self, given: Given, flags: &RunFlags, json: bool) -> Result<Exit, Error> {
        let samples = self.options.checked_method()? == Some(Method::Sample);
        if samples && flags.seed.is_none() {
            reject!("shards of sampled trials must share a seed. Give each the same `--seed`.");
        }
        if !samples && matches!(given, Given::One(_)) {
            reject!(
                "`--shard` divides trials or a stream of graphs, and this is one proof. Add \
                 `--trials`, or leave it out."
            );
        }
        if flags.job_id {
            return self.identify(given);
        }
        if let Err(error) = std::fs::create_dir_all(self.folder) {
            reject!("cannot make {}: {error}. Choose another `--out`.", self.folder.display());
        }
        let path = self.folder.join(shard::file_name(self.share));
        let state = match given {
            Given::One(target) => self.trials(&target, &path)?,
            Given::Many { inputs, name, arguments } => {
                let job = statement::of_stream(&self.recipe, &self.options, &name, &arguments);
                self.stream(inputs, job, &path)?
            }
        };
        let label = format!("shard {}/{}", self.share.index, self.share.count);
        tell(json, &labelled(&label, &format!("{state}: {}", path.display())))?;
        Ok(Exit::Sound)
    }

    /// Prints the hash of the problem, by which a merge can tell this job's shards from any others.
    fn identify(&self, given: Given) -> Result<Exit, Error> {
        let mut stream = StreamHash::default();
        let job = match given {
            Given::One(target) => self.job_of_trials(&target)?.1,
            Given::Many { inputs, name, arguments } => {
                inputs.for_each(|item| stream.add(&item));
                statement::of_stream(&self.recipe, &self.options, &name, &arguments)
            }
        };
        let id = statement::hash(&job, &stream);
        shard::check_only_of(self.folder, &id, self.share.count)?;
        console::say(&id).map(|_| Exit::Sound)
    }

    fn job_of_trials(&self, target: &Target) -> Result<(Problem, JobV1), Error> {
        let problem = self.recipe.problem(target)?;
        let options = self.options.clone().trials(sample::trials(&problem, &self.options));
        Ok((problem, statement::of_trials(&self.recipe, &options, target)))
    }

    /// Whether `path` has this share of the problem with that hash. A damaged shard of ours is run again.
    fn is_finished(&self, path: &Path, hash: impl FnOnce() -> String) -> Result<bool, Error> {
        match Shard::open(path) {
            Ok(shard) if shard.share == self.share && shard.problem == hash() => Ok(true),
            Err(_) if path.symlink_metadata().is_err() || Shard::is_ours(path) => Ok(false),
            _ => reject!(
                "{} holds something else than this shard, and will not be overwritten. Choose another `--out`.",
                path.display()
            ),
        }
    }

    fn trials(&self, target: &Target, path: &Path) -> Result<&'static str, Error> {
        let started = Instant::now();
        let (problem, job) = self.job_of_trials(target)?;
        let hash = statement::hash(&job, &StreamHash::default());
        if self.is_finished(path, || hash.clone())? {
            return Ok(DONE_BEFORE);
        }
        let mut writer = ShardWriter::new(path.into(), self.share, job)?;
        let tally =
            console::with_progress(|| sample::play(&problem, &self.options, self.share, &CONTROL))?;
        if CONTROL.interrupted() {
            return Ok(INTERRUPTED);
        }
        writer.counts(tally, started.elapsed().as_secs_f64())?;
        writer.finish(hash).map(|()| SAVED)
    }

    fn stream(&self, inputs: Inputs, job: JobV1, path: &Path) -> Result<&'static str, Error> {
        let hash = Arc::new(Mutex::new(StreamHash::default()));
        let shared = hash.clone();
        let mut hashed = inputs
            .inspect(move |item| shared.lock().unwrap_or_else(PoisonError::into_inner).add(item));
        let problem =
            || statement::hash(&job, &hash.lock().unwrap_or_else(PoisonError::into_inner));
        let read_to_the_end = || {
            hashed.by_ref().for_each(drop);
            problem()
        };
        if self.is_finished(path, read_to_the_end)? {
            return Ok(DONE_BEFORE);
        }
        let inputs =
            Box::new(hashed.skip(self.share.index as usize).step_by(self.share.count as usize));
        let mut writer = ShardWriter::new(path.into(), self.share, job.clone())?;
        let counter = console::counter(false);
        signals::stop_between_graphs();
        let save = |item| {
            counter.inc(1);
            writer.item(item).map(|()| true)
        };
        let options = statement::options(&job);
        if !census::run(inputs, &self.recipe, &options, &CONTROL, json::document, save)? {
            return Ok(INTERRUPTED);
        }
        writer.finish(problem()).map(|()| SAVED)
    }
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
    let finding = match shuffle::choice::never_ending(&problem, &CONTROL)? {
        Some(refutation) => refutation,
        None => sample::judge(&problem, &options, &total.expect("a run has at least one shard"))?,
    };
    let result = ShuffleResult::new(&problem, finding, seconds)?;
    destination.present(&recipe.sign(result, &target, &options))
}
