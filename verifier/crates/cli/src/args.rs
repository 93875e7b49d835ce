//! The flags.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};

use super::search_flags::{parse_effort, parse_memory};
use base::options::parse_trials;
use base::simd::SimdLevel;
use base::verdict::{Method, method_name};
use engine::blocks::Share;
use read::graph::{Format, ReadOptions};
use store::shard::MAX_SHARDS;

const EXAMPLES: &str = "\
Examples:
  verify --graph petersen --trials 1e7            sample ten million runs
  verify --graph higman-sims                      a proof where one fits
  verify --graph paper-example --method exact     enumerate every outcome
  verify --graph cube --flaw cut-final            what does a sloppy shuffle cost?
  verify --graph '1->2,2->3,3--4,5'               a graph of your own
  verify --group '(1 2)(3 4 5 6)'                 build a graph for a group
  verify --group M11 --protocol any-group         a group that no graph has
  verify --hypergraph '1 2 3, 3 4 5'              shuffle the points of a hypergraph
  verify --graph cycle:5 --protocol mine.rhai     a protocol of your own
  verify --target derangements:6 --protocol mine.rhai
                                                  a shuffle that is no group
  nauty-geng 8 | verify --graph - --json          a census
  verify explain --graph paper-example --seed 1   follow one run
  verify --protocol five-card-trick               a published protocol for a function
  verify --protocol and.cards                     a listing of your own
  verify search --help                            find a protocol, or prove that there is none

Exit codes: 0 proved or passed, 1 refuted, 2 bad usage or input, 3 inconclusive,
70 a bug in `verify`, 130 interrupted.";

/// Checks that a card-based protocol shuffles uniformly on Aut₀(G), or computes its function, and that
/// the players learn nothing.
#[derive(Parser)]
#[command(name = "verify", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub subject: SubjectFlags,
    #[command(flatten)]
    pub run: RunFlags,
    #[command(flatten)]
    pub output: OutputFlags,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Show one run, step by step
    Explain {
        #[command(flatten)]
        subject: SubjectFlags,
        #[command(flatten)]
        run: ExplainFlags,
    },
    /// Find a protocol with the fewest shuffles, or prove that there is none
    #[command(after_help = super::search_flags::EXAMPLES)]
    Search {
        #[command(flatten)]
        flags: super::search_flags::SearchFlags,
        #[command(flatten)]
        output: OutputFlags,
    },
    /// List the named graphs, the protocols, the flaws and the published listings
    List,
    /// Check a corpus against its manifest
    Gate {
        /// The folder that has manifest.toml
        #[arg(default_value = "fixtures", value_hint = ValueHint::DirPath)]
        dir: PathBuf,
        /// The number of threads [default: all cores]
        #[arg(long, value_name = "T")]
        threads: Option<usize>,
        #[command(flatten)]
        output: OutputFlags,
    },
    /// Join the shards of a run into its result and report
    Merge {
        /// The folders that the shards were saved in, or the shard files
        #[arg(required = true, value_hint = ValueHint::DirPath)]
        dirs: Vec<PathBuf>,
        /// Refuse the shards unless they are of this job, as --job-id printed it
        #[arg(long, value_name = "ID")]
        expect: Option<String>,
        #[command(flatten)]
        output: OutputFlags,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
#[command(next_help_heading = "What to verify")]
pub(crate) struct SubjectFlags {
    /// A name (see `verify list`), a file, - for standard input, or inline: '1->2,2->3,3--4,5'
    #[arg(long, value_name = "G", required_unless_present_any = ["group", "hypergraph", "target", "protocol"], value_hint = ValueHint::FilePath)]
    pub graph: Option<String>,
    /// Generators, instead of a graph: '(1 2)(3 4 5 6)'
    #[arg(long, value_name = "GENS", conflicts_with_all = ["graph", "format", "directed", "simple", "encoding"])]
    pub group: Option<String>,
    /// Any shuffle, instead of a graph: derangements:6, 'conjugates:(1 2)(3 4)', '{id: 2/3, (1 2): 1/3}',
    /// or a file that holds one of these
    #[arg(long, value_name = "T", conflicts_with_all = ["graph", "group", "format", "directed", "simple", "encoding"], value_hint = ValueHint::FilePath)]
    pub target: Option<String>,
    /// Edges, instead of a graph: '1 2 3, 1 4 5', a file with an edge a line, or - for standard input
    #[arg(long, value_name = "H", conflicts_with_all = ["graph", "group", "target", "format", "directed", "simple"], value_hint = ValueHint::FilePath)]
    pub hypergraph: Option<String>,
    /// The number of points of the group, the target or the hypergraph [default: by the points named]
    #[arg(long, value_name = "N", conflicts_with = "graph")]
    pub points: Option<usize>,
    /// With a graph: general (the default), cycle, dihedral, any-group, or a script file. Without one,
    /// a listing: a name (see `verify list`), a file, or - for standard input
    #[arg(long, value_name = "P", value_hint = ValueHint::FilePath)]
    protocol: Option<String>,
    /// Break the protocol in a known way (see `verify list`)
    #[arg(long, value_name = "F")]
    pub flaw: Option<String>,
    /// Each input is a pile of K cards
    #[arg(long, value_name = "K", default_value_t = 1, allow_negative_numbers = true)]
    pub pile_size: usize,
    /// The graph's format [default: by name and content]
    #[arg(long, ignore_case = true, help_heading = "Reading graphs")]
    format: Option<Format>,
    /// Read a list of pairs as arcs, not as edges
    #[arg(long, help_heading = "Reading graphs")]
    directed: bool,
    /// Merge parallel edges
    #[arg(long, help_heading = "Reading graphs")]
    simple: bool,
    /// The file's text encoding, such as windows-1252 or shift_jis [default: by content]
    #[arg(long, value_name = "LABEL", help_heading = "Reading graphs")]
    pub encoding: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Which run")]
pub(crate) struct ExplainFlags {
    /// For a listing, the input: a=1,b=0 [default: a random one]
    #[arg(long, value_name = "VALUES", conflicts_with_all = ["graph", "group", "hypergraph", "target"])]
    pub input: Option<String>,
    /// The seed [default: a fresh one]
    #[arg(long, value_name = "S", value_parser = parse_seed, allow_hyphen_values = true)]
    pub seed: Option<u64>,
    /// Which of the seed's trials, from 0, as a witness gives it
    #[arg(long, value_name = "T", default_value_t = 0)]
    pub trial: u64,
    /// Instead of a seed, the outcome of each shuffle, as a witness gives them: '(1 2); (); (1 3 2)'
    #[arg(long, value_name = "LIST", conflicts_with_all = ["seed", "trial"])]
    pub outcomes: Option<String>,
    /// Also show what lies face down
    #[arg(long)]
    pub hidden: bool,
    /// For a listing with players, show only what these see: Alice,Bob
    #[arg(long = "as", value_name = "NAMES", value_delimiter = ',', conflicts_with_all = ["hidden", "graph", "group", "hypergraph", "target"])]
    pub players: Vec<String>,
}

#[derive(Args)]
#[command(next_help_heading = "How to verify")]
pub(crate) struct RunFlags {
    /// The method [default: a proof where one fits, else sample]
    #[arg(long, value_name = "M", value_parser = method_parser())]
    pub method: Option<Method>,
    /// Sample so many trials: 1e7, 10_000_000, 10,000,000 or 10M
    #[arg(long, value_name = "N", value_parser = parse_trials, allow_hyphen_values = true)]
    pub trials: Option<u64>,
    /// The seed, which fixes the result [default: a fresh one, which is printed]
    #[arg(long, value_name = "S", value_parser = parse_seed, allow_hyphen_values = true)]
    pub seed: Option<u64>,
    /// The chance that sampling may refute a sound protocol
    #[arg(long, value_name = "A", default_value_t = base::options::Options::DEFAULT_ALPHA, allow_negative_numbers = true)]
    pub alpha: f64,
    /// In exact mode, play every permutation of every PSS. For a listing, keep dead cards, play every
    /// order of opened cards, and take each input by itself
    #[arg(long)]
    pub no_reduce: bool,
    /// For a listing, a multiple of the work that the exact method may do [default: 1]
    #[arg(long, value_name = "E", value_parser = parse_effort, allow_negative_numbers = true)]
    pub effort: Option<f64>,
    /// For a listing, the memory of the exact method, in MiB or with a unit: 512M, 8G [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = parse_memory, allow_negative_numbers = true)]
    pub memory: Option<usize>,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    pub threads: Option<usize>,
    /// The vector instructions for sampling. All give the same result [default: the best there are]
    #[arg(long, value_name = "LEVEL", ignore_case = true)]
    pub simd: Option<SimdLevel>,
    /// Take share I of N (from 0) of the trials or of a stream, and save it in --out for `verify merge`
    #[arg(long, value_name = "I/N", value_parser = parse_share, requires = "out", conflicts_with = "no_report")]
    pub shard: Option<Share>,
    /// With --shard: run nothing, check that --out has no other job's shards, and print the job's ID
    #[arg(long, requires = "shard")]
    pub job_id: bool,
    /// Write joint.csv at any size
    #[arg(long, conflicts_with = "no_report", help_heading = "Output")]
    pub full_joint: bool,
    /// Save the graph in a file that --graph reads back
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub save_graph: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputFlags {
    /// Print one JSON object a line, one for each graph, and nothing else
    #[arg(long)]
    pub json: bool,
    /// The folder for the report [default: one under reports/, named after the run]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out: Option<PathBuf>,
    /// Write no files
    #[arg(long, conflicts_with = "out")]
    pub no_report: bool,
}

impl SubjectFlags {
    pub fn protocol(&self) -> &str {
        self.protocol.as_deref().unwrap_or("general")
    }

    pub fn is_listing(&self) -> bool {
        self.graph.is_none()
            && self.group.is_none()
            && self.target.is_none()
            && self.hypergraph.is_none()
    }

    pub fn read_options(&self) -> ReadOptions {
        ReadOptions {
            format: self.format,
            directed: self.directed,
            simple: self.simple,
            encoding: self.encoding.clone(),
        }
    }
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    const ALL: [Method; 4] = [Method::Exact, Method::Symmetry, Method::Rounds, Method::Sample];
    let named = |name: String| {
        ALL.into_iter().find(|&method| method_name(method) == name).ok_or("no such method")
    };
    PossibleValuesParser::new(ALL.map(method_name)).try_map(named)
}

fn parse_seed(text: &str) -> Result<u64, String> {
    text.parse().map_err(|_| "a seed is a whole number from 0 to 2^64 - 1, such as 1.".into())
}

fn parse_share(text: &str) -> Result<Share, String> {
    let parse = |(index, count): (&str, &str)| {
        Some(Share { index: index.parse().ok()?, count: count.parse().ok()? })
    };
    let share = text
        .split_once('/')
        .and_then(parse)
        .filter(|share| share.index < share.count && share.count <= MAX_SHARDS);
    share.ok_or_else(|| format!("write I/N, with I from 0 to N - 1 and N at most {MAX_SHARDS}: 0/4 is the first of four."))
}
