//! The flags of `verify search`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use base::options::WorkLimits;
use function::search::{Runtime, ShuffleClass};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verify search --row 'a b ♣ ♥' --compute 'a & b' --shuffles cuts --runtime finite
  verify search --row 'a b' --compute 'a & b' --shuffles any --runtime finite
  verify search --row 'a(1 2) b(3 4)' --compute 'a & b' --shuffles cuts --runtime las-vegas

Exit codes: 0 found, 1 impossible, 2 bad usage or input, 3 unknown, 70 a bug in `verify`,
130 interrupted.";

const LEAST_MEBIBYTES: f64 = 16.0;

#[derive(Args)]
#[command(next_help_heading = "What to search for")]
pub(crate) struct SearchFlags {
    /// The face-down row, as in a listing: 'a b ♣ ♥', 'a b C H' or 'a(1 2) b(3 4)'
    #[arg(long, value_name = "ROW")]
    pub row: String,
    /// The output bits, which stay face down: 'a & b', or 'a, a' for a copy
    #[arg(long, value_name = "OUTPUTS")]
    pub compute: String,
    /// The shuffles that the protocol may use
    #[arg(long, value_name = "S", ignore_case = true)]
    pub shuffles: ShuffleClass,
    /// Whether the protocol may have loops
    #[arg(long, value_name = "R", ignore_case = true)]
    pub runtime: Runtime,
    /// The most shuffles of any run [default: no bound]
    #[arg(long, value_name = "K", value_parser = parse_most, allow_negative_numbers = true)]
    pub most_shuffles: Option<u32>,
    /// A multiple of the work that may be done. 1 is a minute or two of one core
    #[arg(long, value_name = "E", default_value_t = WorkLimits::default().effort, value_parser = parse_effort)]
    #[arg(allow_negative_numbers = true, help_heading = "How to search")]
    pub effort: f64,
    /// The most memory for the search, in MiB, or with a unit: 512M, 8G
    #[arg(long, value_name = "SIZE", default_value_t = WorkLimits::default().mebibytes, value_parser = parse_memory)]
    #[arg(allow_negative_numbers = true, help_heading = "How to search")]
    pub memory: usize,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "T", allow_negative_numbers = true, help_heading = "How to search")]
    pub threads: Option<usize>,
    /// Save the listing that is found. No file is ever overwritten
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Output")]
    pub save: Option<PathBuf>,
}

fn parse_most(text: &str) -> Result<u32, String> {
    text.parse()
        .map_err(|_| "give a whole number from 0, such as 2, or leave it out for no bound.".into())
}

pub(crate) fn parse_effort(text: &str) -> Result<f64, String> {
    let effort = text.parse().ok().filter(|effort| (1e-6..=1e6).contains(effort));
    effort.ok_or_else(|| "give a number from 1e-6 to 1e6, such as 10 or 0.1.".into())
}

pub(crate) fn parse_memory(text: &str) -> Result<usize, String> {
    let text = text.to_lowercase();
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let scale = match unit {
        "" | "m" | "mb" | "mib" => 1.0,
        "g" | "gb" | "gib" => 1024.0,
        _ => f64::NAN,
    };
    let size = digits.trim().parse().ok().map(|count: f64| count * scale);
    let size = size.filter(|size| (LEAST_MEBIBYTES..=524_288.0).contains(size));
    size.map(|size| size as usize)
        .ok_or_else(|| format!("give from {LEAST_MEBIBYTES}M to 512G, such as 8G."))
}
