//! The head of a listing that is yet to be found, from `--row` and `--compute`.

use graph_shuffle::Error;

use super::cursor::Cursor;
use super::lines::{is_invisible, plain};
use super::{cards, expression, head};
use base::error::reject;
use function::listing::Specification;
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
    let domain = cards::row(Cursor::new(&row)).map_err(|complaint| complaint.in_file("`--row`"))?;
    let of_compute = |complaint: Complaint| complaint.in_file("`--compute`");
    let (outputs, of_sums) =
        expression::outputs(&compute, &domain.variables).map_err(of_compute)?;
    let of_unused = head::check_expressions(&outputs, &domain).map_err(of_compute)?;
    let specification = Specification::new(domain, outputs);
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
    let doubts = of_sums.into_iter().chain(of_unused).collect();
    Ok((AskedHead { row, compute, doubts }, specification))
}
