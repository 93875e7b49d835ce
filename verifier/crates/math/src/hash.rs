//! Hashes of words. Shards store their values, so they must never change.

/// A bijection of words that leaves no linear structure, so that sums of its values make good hashes.
#[inline]
pub fn mix(word: u64) -> u64 {
    let word = word.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let word = (word ^ word >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    word ^ word >> 29
}

/// An odd multiplier for each index, to make a sum of hashes depend on their places.
pub fn salt(index: usize) -> u64 {
    mix(mix(index as u64 + 1)) | 1
}
