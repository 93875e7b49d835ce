//! The head of a listing that is yet to be found, from `--row` and `--compute`.

use graph_shuffle::Error;

use super::head::Heading;
use super::lines::{is_invisible, plain};
use base::error::reject;
use function::listing::{Specification, Written};
use read::complaint::Complaint;

/// A row and its outputs, in one spelling of each sign.
#[derive(Clone, Debug)]
pub struct AskedHead {
    pub row: String,
    pub compute: String,
    /// What may be a slip, though it has a meaning.
    pub doubts: Vec<String>,
}

pub fn read(row: &str, compute: &str) -> Result<(AskedHead, Specification), Error> {
    let [row, compute] =
        [row, compute].map(|text| plain(&text.replace(is_invisible, "")).trim().to_string());
    // The reader places a complaint by its line, and here a line stands for a flag.
    let of_its_flag = |complaint: Complaint| {
        let flag = if complaint.line == Some(1) { "--row" } else { "--compute" };
        Error::new(format!("`{flag}`: {}", complaint.message))
    };
    let (mut heading, mut doubts) = (Heading::default(), Vec::new());
    for (line, keyword, text) in [(1, "row", &row), (2, "compute", &compute)] {
        heading.add(keyword, Written { line, text: text.clone() }).map_err(of_its_flag)?;
    }
    let specification = heading.specification(&mut doubts).map_err(of_its_flag)?;
    for input in 0..specification.domain.len() {
        let fault = match specification.outputs_of(input) {
            None => "this divides by 0 or overflows 64 bits".into(),
            Some(values) => match values.iter().find(|value| !matches!(value, 0 | 1)) {
                Some(value) => format!("an output is {value}"),
                None => continue,
            },
        };
        reject!(
            "`--compute`: if {}, {fault}. A search takes only outputs that are bits, so give each bit of \
             a number on its own, as in `a & b, a ^ b`.",
            specification.domain.show(input)
        );
    }
    let doubts = doubts.into_iter().map(|doubt| doubt.text).collect();
    Ok((AskedHead { row, compute, doubts }, specification))
}
