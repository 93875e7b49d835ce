//! Condition S9: lower bounds on the expected shuffles, by value iteration from below.

use super::graph::{Edge, GameGraph, expectation};
use super::state::Abstraction;
use math::exact::Fraction;

/// Exact bounds are multiples of one over this. It has every small factor, so that the true value is
/// nearly always such a multiple, and rounding down loses nothing.
const SCALE: u64 = 5_354_228_880 * 720;

/// How far a value in floating point may be from its limit, and still be taken for it.
pub(super) const SLACK: f64 = 1e-6;

/// Raises the bound of each node to that of its cheapest move, until the start's stands still, or
/// every node's if it `is_last`. Gives the work.
pub(super) fn value_iteration(
    graph: &mut GameGraph,
    abstraction: Abstraction,
    is_last: bool,
) -> u64 {
    let mut lower = std::mem::take(&mut graph.lower);
    let most_sweeps = if is_last { 200 } else { 40 };
    let mut sweeps = 0;
    while sweeps < most_sweeps {
        let start = lower[0];
        let mut rise = 0f64;
        for &node in graph.expanded.iter().rev() {
            let cost = |branches: &[Edge]| {
                if abstraction.is_exact() {
                    return expectation(branches, &lower);
                }
                // The weights are not known, and the cheapest branch may be nearly certain.
                let each = branches.iter().map(|edge| lower[edge.to as usize]);
                f64::from(branches[0].shuffles) + each.fold(f64::INFINITY, f64::min)
            };
            let cheapest = graph.moves(node).map(cost).fold(f64::INFINITY, f64::min);
            rise = rise.max(cheapest - lower[node as usize]);
            lower[node as usize] = lower[node as usize].max(cheapest);
        }
        sweeps += 1;
        if rise < 1e-10 || (!is_last && sweeps >= 4 && lower[0] - start < 1e-10) {
            break;
        }
    }
    graph.lower = lower;
    sweeps * graph.edge_count as u64 / 2
}

/// A bound for the start that owes nothing to floating point, which only makes the first guess. Values
/// are lowered until each is at most the heuristic of its node, or at most the cost of every move from it.
pub(super) fn certified(graph: &GameGraph, abstraction: Abstraction) -> Fraction {
    if !abstraction.is_exact() {
        // These are small whole numbers, and so exact.
        return Fraction::from_integer((graph.lower[0] as u64).into());
    }
    let heuristic = |node: usize| u64::from(graph.nodes[node].heuristic) * SCALE;
    let mut values = Vec::from_iter((0..graph.nodes.len()).map(heuristic));
    for &node in &graph.expanded {
        let guess = (graph.lower[node as usize].min(1e6) + SLACK) * SCALE as f64;
        values[node as usize] = guess as u64;
    }
    for _ in 0..200 {
        let mut holds = true;
        for &node in graph.expanded.iter().rev() {
            let cost = |branches| expectation_rounded_down(branches, &values);
            let most = graph.moves(node).map(cost).min().unwrap_or(0).max(heuristic(node as usize));
            holds &= values[node as usize] <= most;
            values[node as usize] = values[node as usize].min(most);
        }
        if holds {
            return Fraction::new(values[0].into(), SCALE.into());
        }
    }
    Fraction::from_integer(graph.nodes[0].heuristic.into())
}

/// In units of one over `SCALE`. It is rounded down, so that a lower bound stays one.
fn expectation_rounded_down(branches: &[Edge], values: &[u64]) -> u64 {
    let cost = u64::from(branches[0].shuffles) * SCALE;
    if let [only] = branches {
        return cost + values[only.to as usize];
    }
    let (mut sum, mut total) = (0, 0);
    for edge in branches {
        sum += u128::from(edge.weight) * u128::from(values[edge.to as usize]);
        total += u128::from(edge.weight);
    }
    cost + (sum / total) as u64
}
