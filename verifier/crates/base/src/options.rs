//! How to verify.

use graph_shuffle::Error;

use super::error::reject;
use super::simd::SimdLevel;
use super::verdict::{Method, method_name};

/// The most trials of one run.
pub(crate) const MAX_TRIALS: u64 = 1_000_000_000_000_000;

/// The most threads of one run.
pub(crate) const MAX_THREADS: usize = 1024;

/// How to verify. The default takes a proof where one fits, and samples otherwise.
#[derive(Clone, Debug)]
pub struct Options {
    pub method: Option<Method>,
    pub trials: Option<u64>,
    /// The trials if it comes to sampling. Unlike `trials`, this does not ask for it.
    pub default_trials: Option<u64>,
    pub seed: u64,
    pub alpha: f64,
    pub threads: Option<usize>,
    /// The level to sample on, where the best is not wanted. The processor has it.
    pub simd: Option<SimdLevel>,
    pub reduce: bool,
    /// For the exact method on listings.
    pub limits: WorkLimits,
    pub detail: Detail,
}

/// What a search, or the exact method on a listing, may spend.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WorkLimits {
    /// A multiple of the default work, which is counted and not timed.
    pub effort: f64,
    pub mebibytes: usize,
}

impl Default for WorkLimits {
    fn default() -> Self {
        Self { effort: 1.0, mebibytes: 2048 }
    }
}

/// How much a result keeps for the report files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// No tables and no plots.
    Summary,
    /// Tables up to their size limits.
    Report,
    /// The joint table at any size.
    FullJoint,
}

impl Detail {
    /// The most rows of the joint table, for a deck of this size.
    pub fn joint_rows(self, cards: usize) -> usize {
        match self {
            Self::Summary => 0,
            Self::Report => (2_000_000 / cards).min(20_000),
            Self::FullJoint => usize::MAX,
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: None,
            trials: None,
            default_trials: None,
            // 48 bits stay exact in a spreadsheet and in any JSON reader.
            seed: getrandom::u64().unwrap_or_default() >> 16,
            alpha: Self::DEFAULT_ALPHA,
            threads: None,
            simd: None,
            reduce: true,
            limits: WorkLimits::default(),
            detail: Detail::Summary,
        }
    }
}

impl Options {
    pub const DEFAULT_ALPHA: f64 = 0.001;

    /// Uses this method and no other.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Samples this many trials.
    #[must_use]
    pub fn trials(self, trials: u64) -> Self {
        Self { trials: Some(trials), ..self }
    }

    /// Fixes the result of sampling. The default is a fresh seed.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Whether exact mode may count, and not play, what cannot matter. The default is true.
    #[must_use]
    pub fn reduce(self, reduce: bool) -> Self {
        Self { reduce, ..self }
    }

    /// The method that the options ask for, if they leave no choice.
    pub fn checked_method(&self) -> Result<Option<Method>, Error> {
        if !(self.alpha > 0.0 && self.alpha < 1.0) {
            reject!("alpha is {}. Give a chance between 0 and 1, such as 0.001.", self.alpha);
        }
        if let Some(trials) = self.trials.filter(|trials| !(1..=MAX_TRIALS).contains(trials)) {
            reject!("{trials} trials cannot be run. Give 1 to 1e15, such as 1e6.");
        }
        if let Some(threads) = self.threads.filter(|threads| !(1..=MAX_THREADS).contains(threads)) {
            reject!("{threads} threads cannot be used. Give 1 to {MAX_THREADS}.");
        }
        match (self.method, self.trials, self.reduce) {
            (Some(proof @ (Method::Exact | Method::Symmetry | Method::Rounds)), Some(_), _) => {
                reject!(
                    "`--method {}` runs no trials. Leave out `--trials`, or use `--method sample`.",
                    method_name(proof)
                )
            }
            (None | Some(Method::Exact), None, false) => Ok(Some(Method::Exact)),
            (_, _, false) => reject!(
                "`--no-reduce` belongs to exact mode. Leave it out, or use `--method exact`."
            ),
            (_, Some(_), true) => Ok(Some(Method::Sample)),
            (method, None, true) => Ok(method),
        }
    }
}

/// A number of trials as people write it, read exactly, with no float in between.
pub fn parse_trials(text: &str) -> Result<u64, String> {
    let parse = || {
        let lower = text.trim().to_lowercase().replace('_', "");
        let scaled = [('k', "e3"), ('m', "e6"), ('g', "e9"), ('b', "e9")].into_iter();
        let spelt = scaled.fold(lower, |text, (suffix, power)| {
            text.strip_suffix(suffix).map(|lead| lead.to_owned() + power).unwrap_or(text)
        });
        let (digits, exponent) = spelt.split_once('e').unwrap_or((&spelt, "0"));
        let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
        // A comma must part thousands: 1,5 could be a decimal. And 1.000 could be a thousand.
        if !whole.split(',').skip(1).all(|group| group.len() == 3)
            || (decimals.len() == 3 && exponent == "0")
        {
            return None;
        }
        let decimals = decimals.trim_end_matches('0');
        let shift = exponent.parse::<u32>().ok()?.checked_sub(decimals.len() as u32)?;
        (whole.replace(',', "") + decimals)
            .parse::<u64>()
            .ok()?
            .checked_mul(10u64.checked_pow(shift)?)
    };
    let refusal = "the number of trials must be a whole number from 1 to 1e15. Write it like 1e7, 10_000_000 or 10M.";
    parse().filter(|trials| (1..=MAX_TRIALS).contains(trials)).ok_or_else(|| refusal.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trials_parse_as_people_write_them() {
        for text in [
            "1e7",
            "1E7",
            "10_000_000",
            "10,000,000",
            "10M",
            "10m",
            "10000k",
            "0.01G",
            "1.0e7",
            "1e+7",
        ] {
            assert_eq!(parse_trials(text), Ok(10_000_000), "{text}");
        }
        assert_eq!(parse_trials("2.5k"), Ok(2500));
        for text in
            ["0", "-5", "1e30", "1e16", "1.5", "1,5", "1.000", "1e-3", "", "M", "ten", "inf", "nan"]
        {
            assert!(parse_trials(text).is_err(), "{text}");
        }
    }
}
