//! Even parts of a range.

use std::ops::Range;

/// Splits `0..len` into at most `most` runs, whose lengths differ by at most one.
///
/// It picks the outputs that sampling watches, so it is part of the shard format.
pub fn runs(len: usize, most: usize) -> Vec<Range<usize>> {
    let parts = len.min(most);
    (0..parts).map(|part| part * len / parts..(part + 1) * len / parts).collect()
}
