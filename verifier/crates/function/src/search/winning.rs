//! Condition S7: the winning region, which is the nodes from which the players can win.
//!
//! A finite protocol must win whatever a turn shows. That is a reachability game, and its winning region
//! is the attractor of the goals: the least set that has them, and each node with a move wholly into it.
//!
//! A Las Vegas protocol must win with probability 1. That is almost-sure reachability in a Markov decision
//! process, and takes the classical nested fixed point: find the positive attractor of the goals by moves
//! that stay among the allowed nodes, allow only those, and repeat until no node drops out.

use super::graph::{Edge, GameGraph, Status};

pub(super) struct WinningRegion<'a> {
    pub is_won: Vec<bool>,
    /// A move for each won node that is no goal. Together they win, and each has a branch that is a goal
    /// or stands earlier here. In a finite game, all its branches do.
    pub moves: Vec<(u32, &'a [Edge])>,
    pub work: u64,
}

/// The goals are the nodes with one of these statuses.
///
/// A finite game is won if every branch comes to a goal. A Las Vegas game is won if the players can
/// stay for ever among nodes from which a goal can be reached.
pub(super) fn winning_region<'a>(
    graph: &'a GameGraph,
    is_finite: bool,
    goals: &[Status],
) -> WinningRegion<'a> {
    let goals = Vec::from_iter(graph.status.iter().map(|status| goals.contains(status)));
    let mut allowed = goals.clone();
    graph.expanded.iter().for_each(|&node| allowed[node as usize] = true);
    let mut work = 0;
    loop {
        let mut is_won = goals.clone();
        let mut moves = Vec::new();
        // Later nodes are mostly nearer to the goals.
        let mut pending = Vec::from_iter(graph.expanded.iter().rev().copied());
        pending.retain(|&node| allowed[node as usize]);
        // The attractor grows until a pass adds nothing.
        loop {
            let before = moves.len();
            pending.retain(|&node| {
                let winning = graph.moves(node).find(|branches| {
                    work += 1;
                    let mut targets = branches.iter().map(|edge| edge.to as usize);
                    if is_finite {
                        targets.all(|to| is_won[to])
                    } else {
                        targets.clone().any(|to| is_won[to]) && targets.all(|to| allowed[to])
                    }
                });
                is_won[node as usize] = winning.is_some();
                moves.extend(winning.map(|branches| (node, branches)));
                winning.is_none()
            });
            if moves.len() == before {
                break;
            }
        }
        if is_finite || pending.is_empty() {
            return WinningRegion { is_won, moves, work: work / 2 };
        }
        // A move that risks a node with no way to a goal does not win with probability 1.
        allowed = is_won;
    }
}

/// Condition S8: marks the nodes that are lost even if all that was not explored is won. Gives the work.
pub(super) fn mark_lost(graph: &mut GameGraph, is_finite: bool) -> u64 {
    let may_win = [Status::Result, Status::Open, Status::TooManyMoves];
    let WinningRegion { is_won, work, .. } = winning_region(graph, is_finite, &may_win);
    let lost = graph.status.iter_mut().zip(is_won).filter(|(_, is_won)| !is_won);
    lost.for_each(|(status, _)| *status = Status::Lost);
    graph.drop_lost_moves();
    work + graph.edge_count as u64 / 2
}
