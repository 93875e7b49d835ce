//! Condition S7: the nodes from which the players can win.

use super::graph::{GameEdge, GameGraph, Standing};

pub(super) struct Wins<'a> {
    pub is_won: Vec<bool>,
    /// A move for each won node that is no goal. Together they win, and each has a branch that is a goal
    /// or stands earlier here. In a finite game, all its branches do.
    pub moves: Vec<(u32, &'a [GameEdge])>,
    pub work: u64,
}

/// A finite game is won if every branch comes to a goal. A Las Vegas game is won if the players can
/// stay for ever among nodes from which a goal can be reached.
pub(super) fn wins(
    graph: &GameGraph,
    is_finite: bool,
    is_goal: impl Fn(Standing) -> bool,
) -> Wins<'_> {
    let goals = Vec::from_iter(graph.standing.iter().map(|&own| is_goal(own)));
    let mut allowed = goals.clone();
    graph.expanded.iter().for_each(|&node| allowed[node as usize] = true);
    let mut work = 0;
    loop {
        let (mut is_won, mut moves) = (goals.clone(), Vec::new());
        // Later nodes are mostly nearer to the goals.
        let mut pending = Vec::from_iter(graph.expanded.iter().rev().copied());
        pending.retain(|&node| allowed[node as usize]);
        loop {
            let before = moves.len();
            pending.retain(|&node| {
                let winning = graph.moves(node).find(|branches| {
                    work += 1;
                    let mut targets = branches.iter().map(|edge| edge.to as usize);
                    match is_finite {
                        true => targets.all(|to| is_won[to]),
                        false => {
                            targets.clone().any(|to| is_won[to]) && targets.all(|to| allowed[to])
                        }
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
            return Wins { is_won, moves, work: work / 2 };
        }
        allowed = is_won;
    }
}

/// Condition S8: marks the nodes that are lost even if all that was not explored is won. Gives the work.
pub(super) fn mark_lost(graph: &mut GameGraph, is_finite: bool) -> u64 {
    let may_win = |own| matches!(own, Standing::Result | Standing::Open | Standing::Stuck);
    let Wins { is_won, work, .. } = wins(graph, is_finite, may_win);
    let lost = graph.standing.iter_mut().zip(is_won).filter(|(_, is_won)| !is_won);
    lost.for_each(|(standing, _)| *standing = Standing::Lost);
    graph.drop_lost_moves();
    work + graph.edge_count as u64 / 2
}
