//! Recognises the symmetric and alternating groups, whose chains take longest to find by sifting.

use super::Perm;
use super::chain::Images;
use super::schreier_sims::ProductReplacement;

/// About one element in ten of such a group shows what it is. A miss costs time and nothing else.
const TRIES: usize = 400;

/// Strong generators, if `generators` move one orbit and are found to give all its even permutations.
///
/// Let an element have a cycle of prime length p, with n/2 < p < n − 2. Its other cycles are shorter,
/// so a power of it is a p-cycle. That fits in no block and permutes no blocks, so the group is
/// primitive, and by Jordan's theorem a primitive group with such a p-cycle contains Aₙ.
pub(super) fn strong_generators(
    generators: &[Images],
    orbits: &[Vec<usize>],
    has_odd: bool,
) -> Option<Vec<Images>> {
    let moved = Vec::from_iter(orbits.iter().filter(|orbit| orbit.len() > 1));
    let [orbit] = moved[..] else { return None };
    let n = orbit.len();
    // On fewer points there is no such prime.
    if n < 8 {
        return None;
    }
    let tells = |p: usize| n < 2 * p && p < n - 2 && (2..p).all(|d| !p.is_multiple_of(d));
    let mut source = ProductReplacement::new(generators);
    let mut cycles = (0..TRIES).flat_map(|_| Perm::widened(&source.next()).cycles());
    cycles.find(|cycle| tells(cycle.len()))?;
    // Each point in a cycle with the last one, or the last two, keeps the trees shallow.
    let (others, last) = orbit.split_at(n - if has_odd { 1 } else { 2 });
    let cycle = |&point: &usize| {
        let mut images: Images = (0..generators[0].len() as u16).collect();
        last.iter().for_each(|&end| images.swap(point, end));
        images
    };
    Some(others.iter().map(cycle).collect())
}
