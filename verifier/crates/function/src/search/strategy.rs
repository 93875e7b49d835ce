//! The cheapest way to win on the exact states that have been explored.
//!
//! This is a stochastic shortest path problem, solved by Howard's policy iteration: evaluate the strategy,
//! switch each node to a move that is cheaper by those values, and repeat. Some moves cost nothing, and a
//! finite protocol may not loop at all, so a switch is made only if the strategy still wins.

use hashbrown::HashSet;

use super::graph::{Edge, GameGraph, Status, expectation};
use super::winning::{WinningRegion, winning_region};

/// What one point of difficulty counts as, in shuffles. It is only there to break ties.
const TIE_BREAK: f64 = 1e-8;
const MOST_ROUNDS: u32 = 30;

pub(super) struct Strategy<'a> {
    /// The move at each node. A result has none.
    pub moves: Vec<&'a [Edge]>,
    /// The expected shuffles from the start, and a trifle for the difficulty.
    pub cost: f64,
}

fn cost(branches: &[Edge], values: &[f64]) -> f64 {
    expectation(branches, values) + TIE_BREAK * f64::from(branches[0].difficulty)
}

/// Starts from any strategy that wins, and changes one move at a time for a cheaper one with which it
/// still wins. Also gives the work.
pub(super) fn policy_iteration(graph: &GameGraph, is_finite: bool) -> (Option<Strategy<'_>>, u64) {
    let WinningRegion { is_won, moves: first, mut work } =
        winning_region(graph, is_finite, &[Status::Result]);
    if !is_won[0] {
        return (None, work);
    }
    let mut strategy = Strategy { moves: vec![&[]; is_won.len()], cost: 0.0 };
    first.iter().for_each(|&(node, branches)| strategy.moves[node as usize] = branches);
    let mut values = Vec::from_iter(is_won.iter().map(|&is| if is { 0.0 } else { f64::INFINITY }));
    for round in 1.. {
        // Policy evaluation, by Gauss–Seidel sweeps.
        for _ in 0..500 {
            let mut change = 0f64;
            for &(node, _) in &first {
                let value = cost(strategy.moves[node as usize], &values);
                change = change.max((value - values[node as usize]).abs());
                values[node as usize] = value;
            }
            work += first.len() as u64;
            if change < 1e-12 {
                break;
            }
        }
        // Policy improvement. The last round only evaluates, so that the cost is that of the strategy.
        if round == MOST_ROUNDS {
            break;
        }
        let mut is_final = true;
        for &(node, _) in &first {
            for branches in graph.moves(node) {
                work += 1;
                let value = cost(branches, &values);
                if value < values[node as usize] - TIE_BREAK / 100.0
                    && strategy.still_wins(node, branches, is_finite, &mut work)
                {
                    strategy.moves[node as usize] = branches;
                    values[node as usize] = value;
                    is_final = false;
                }
            }
        }
        if is_final {
            break;
        }
    }
    strategy.cost = values[0];
    (Some(strategy), work)
}

impl Strategy<'_> {
    /// With this move at `node`, a finite protocol must never come back there, and a Las Vegas protocol
    /// must have a way to a result that does not.
    fn still_wins(&self, node: u32, branches: &[Edge], is_finite: bool, work: &mut u64) -> bool {
        let (mut pending, mut met) = (vec![branches], HashSet::new());
        while let Some(branches) = pending.pop() {
            for edge in branches.iter().filter(|edge| met.insert(edge.to)) {
                *work += 3;
                let next = self.moves[edge.to as usize];
                if edge.to == node {
                    if is_finite {
                        return false;
                    }
                } else if next.is_empty() && !is_finite {
                    return true;
                } else {
                    pending.push(next);
                }
            }
        }
        is_finite
    }
}
