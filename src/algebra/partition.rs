//! The classes of an equivalence: the orbits of a group, or the components of a graph.

use petgraph::unionfind::UnionFind;

/// The finest classes of `0..points` that part none of the `pairs`. Each is sorted, and they come in
/// the order of their least points.
pub(crate) fn classes(
    points: usize,
    pairs: impl Iterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut sets = UnionFind::new(points);
    for (one, other) in pairs {
        sets.union(one, other);
    }
    let mut classes = vec![Vec::new(); points];
    for point in 0..points {
        classes[sets.find_mut(point)].push(point);
    }
    classes.retain(|class| !class.is_empty());
    classes.sort_unstable_by_key(|class| class[0]);
    classes
}
