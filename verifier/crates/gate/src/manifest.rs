//! The manifest of a corpus. `docs/gate.md` describes the format.

use std::path::Path;

use graph_shuffle::Error;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use base::error::{about, reject};
use base::options::Options;
use base::verdict::{Check, Method, Verdict};
use batch::listing::needs_a_graph;
use read::graph::Format;

pub const FILE: &str = "manifest.toml";
const VERSION: i64 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Manifest {
    #[serde(rename = "version")]
    _version: i64,
    #[serde(default)]
    pub seed: u64,
    /// For the whole corpus.
    #[serde(default = "default_alpha")]
    pub alpha: f64,
    #[serde(default, deserialize_with = "count")]
    pub trials: Option<u64>,
    #[serde(default, rename = "entry")]
    pub entries: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Entry {
    name: Option<String>,
    pub graph: Option<String>,
    pub hypergraph: Option<String>,
    pub group: Option<String>,
    pub target: Option<String>,
    pub points: Option<usize>,
    #[serde(default, deserialize_with = "format")]
    pub format: Option<Format>,
    #[serde(default)]
    pub directed: bool,
    #[serde(default)]
    pub simple: bool,
    pub encoding: Option<String>,
    pub protocol: Option<String>,
    pub flaw: Option<String>,
    pub pile_size: Option<usize>,
    /// Empty for the default choice.
    #[serde(default)]
    pub methods: Vec<Method>,
    #[serde(default, deserialize_with = "count")]
    pub trials: Option<u64>,
    pub verdict: Verdict,
    /// Checks that must fail.
    #[serde(default)]
    pub fails: Vec<Check>,
    #[serde(default, deserialize_with = "digits")]
    pub group_order: Option<String>,
    pub cards: Option<usize>,
    pub shuffles: Option<usize>,
    #[serde(default, deserialize_with = "digits")]
    pub expected_shuffles: Option<String>,
    pub runtime: Option<String>,
}

fn default_alpha() -> f64 {
    Options::DEFAULT_ALPHA
}

/// A number, or a string for one that TOML cannot hold.
fn digits<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    match toml::Value::deserialize(deserializer)? {
        toml::Value::Integer(number) => Ok(Some(number.to_string())),
        toml::Value::Float(number) => Ok(Some(number.to_string())),
        toml::Value::String(text) => Ok(Some(text.replace([',', '_'], ""))),
        other => Err(D::Error::custom(format!("expected a number, not a {}", other.type_str()))),
    }
}

fn count<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u64>, D::Error> {
    digits(deserializer)?
        .map(|text| base::options::parse_trials(&text))
        .transpose()
        .map_err(D::Error::custom)
}

fn format<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Format>, D::Error> {
    clap::ValueEnum::from_str(&String::deserialize(deserializer)?, true)
        .map(Some)
        .map_err(D::Error::custom)
}

impl Manifest {
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::parse(&read::source::read_text(path)?).map_err(|error| about(path.display(), &error))
    }

    fn parse(text: &str) -> Result<Self, Error> {
        let malformed = |error: toml::de::Error| Error::new(error.to_string().trim_end());
        let table: toml::Table = toml::from_str(text).map_err(malformed)?;
        let Some(version) = table.get("version").and_then(toml::Value::as_integer) else {
            reject!("it has no format version. Start it with `version = {VERSION}`.");
        };
        if version != VERSION {
            reject!("it has format {version}, and this `verify` reads {VERSION}. Upgrade it.");
        }
        let manifest: Self = toml::from_str(text).map_err(malformed)?;
        Options { alpha: manifest.alpha, ..Options::default() }.checked_method()?;
        if manifest.entries.is_empty() {
            reject!("the corpus is empty, so nothing would be checked. Add an `[[entry]]`.");
        }
        for (number, entry) in (1..).zip(&manifest.entries) {
            if let Some(fault) = entry.misplaced_key().or(entry.vain_expectation()) {
                reject!("entry {number} ({}) {fault}", entry.name());
            }
        }
        Ok(manifest)
    }

    /// A name for each entry, and no two alike: a JUnit viewer keeps only one test of a name.
    pub fn names(&self) -> Vec<String> {
        let mut names = Vec::from_iter(self.entries.iter().map(Entry::name));
        extend_shared(&mut names, |index| self.entries[index].settings());
        while extend_shared(&mut names, |index| format!(" (entry {})", index + 1)) {}
        names
    }
}

/// Adds to each name that is not the only one of its kind. True if there was one.
fn extend_shared(names: &mut [String], addition: impl Fn(usize) -> String) -> bool {
    let mut uses = hashbrown::HashMap::new();
    names.iter().for_each(|name| *uses.entry(name.clone()).or_insert(0) += 1);
    for (index, name) in names.iter_mut().enumerate().filter(|(_, name)| uses[name.as_str()] > 1) {
        name.push_str(&addition(index));
    }
    uses.len() < names.len()
}

impl Entry {
    fn name(&self) -> String {
        let parts = self.targets().chain(&self.protocol).chain(&self.flaw);
        self.name.clone().unwrap_or_else(|| parts.cloned().collect::<Vec<_>>().join(" "))
    }

    /// The values of its keys that give a target.
    fn targets(&self) -> impl Iterator<Item = &String> {
        [&self.graph, &self.hypergraph, &self.group, &self.target].into_iter().flatten()
    }

    /// The protocol, if it is a listing.
    pub fn listing(&self) -> Option<&str> {
        let is_alone = self.targets().count() == 0;
        self.protocol.as_deref().filter(|protocol| is_alone && !needs_a_graph(protocol))
    }

    /// A key that would check nothing is refused, like one that is misspelt.
    fn misplaced_key(&self) -> Option<&'static str> {
        let has_exact_figures = self.expected_shuffles.is_some() || self.runtime.is_some();
        let is_for_graphs = self.format.is_some() || self.directed || self.simple;
        let is_for_shuffles =
            [self.points, self.pile_size, self.shuffles].iter().any(Option::is_some)
                || is_for_graphs
                || (self.flaw.is_some() || self.group_order.is_some());
        let may_be_exact = self.runs().iter().any(|run| matches!(run, None | Some(Method::Exact)));
        let is_sampled = self.runs().iter().all(|&run| run == Some(Method::Sample));
        match self.listing() {
            None if self.targets().count() != 1 => Some(
                "needs either `graph` or `group` or `target` or `hypergraph`, or a listing as its `protocol`. Give one.",
            ),
            None if self.target.is_some() && (is_for_graphs || self.encoding.is_some()) => Some(
                "has `format`, `directed`, `simple` or `encoding`, which a `target` does not take. Leave it out.",
            ),
            None if self.hypergraph.is_some() && is_for_graphs => {
                Some("has `format`, `directed` or `simple`, which only a graph has. Leave it out.")
            }
            None if has_exact_figures && !may_be_exact => {
                Some("expects a figure that only exact mode gives. Add `exact` to its `methods`.")
            }
            Some(_) if is_for_shuffles => Some(
                "is a listing, and has a key for shuffle protocols. Its figures are `cards`, \
                 `expected_shuffles` and `runtime`.",
            ),
            Some(_) if has_exact_figures && is_sampled => {
                Some("expects a figure that sampling cannot give. Add `exact` to its `methods`.")
            }
            _ => None,
        }
    }

    /// The keys that change the problem, and are not in the name.
    fn settings(&self) -> String {
        let mut settings = String::new();
        if self.directed {
            settings += " directed";
        }
        if self.simple {
            settings += " simple";
        }
        settings.extend(self.points.map(|points| format!(" points={points}")));
        settings.extend(self.pile_size.map(|size| format!(" pile_size={size}")));
        settings
    }

    /// The method of each run, or `None` for the default choice.
    pub fn runs(&self) -> Vec<Option<Method>> {
        let mut runs = Vec::from_iter(self.methods.iter().copied().map(Some));
        // `trials` asks for sampling, as the flag does. Sampling alone could never meet `proved`.
        if runs.is_empty() && (self.trials.is_none() || self.verdict == Verdict::Proved) {
            runs.push(None);
        }
        if self.trials.is_some() && !self.methods.contains(&Method::Sample) {
            runs.push(Some(Method::Sample));
        }
        runs
    }

    /// What is wrong with a verdict that no run could meet, or that would check nothing.
    fn vain_expectation(&self) -> Option<&'static str> {
        let can_prove =
            self.methods.is_empty() || self.methods.iter().any(|&method| method != Method::Sample);
        match self.verdict {
            Verdict::Inconclusive => Some(
                "expects `inconclusive`, which checks nothing. Expect proved, passed or refuted.",
            ),
            Verdict::Proved if !can_prove => Some(
                "expects `proved` from sampling alone. Add a proof method, or expect `passed`.",
            ),
            Verdict::Proved | Verdict::Passed if !self.fails.is_empty() => {
                Some("expects a check to fail. Expect `refuted`.")
            }
            _ => None,
        }
    }
}
