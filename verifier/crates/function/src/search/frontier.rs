//! Which open nodes to expand next. No answer rests on this order, only on whether any is left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::bounds::SLACK;
use super::graph::{GameGraph, Status, expectation};
use super::state::total;

/// Up to `count` open nodes that the start can reach, breadth first.
pub(super) fn breadth_first(graph: &GameGraph, count: usize) -> Vec<u32> {
    let mut order = vec![0];
    let mut is_met = vec![false; graph.nodes.len()];
    let mut done = 0;
    is_met[0] = true;
    while let Some(&node) = order.get(done) {
        let targets = graph.moves(node).flatten().map(|edge| edge.to);
        order.extend(targets.filter(|&to| !std::mem::replace(&mut is_met[to as usize], true)));
        done += 1;
    }
    order.into_iter().filter(|&node| graph.is(node, Status::Open)).take(count).collect()
}

/// The most promising path to a node.
#[derive(Clone, Copy)]
struct Path {
    /// A guess at the cheapest protocol that goes this way.
    cost: f64,
    /// The probability that a run goes this way.
    chance: f32,
    /// The shuffles on the way, those that join others included.
    depth: u16,
}

/// Up to `count` open exact nodes through which a protocol may take fewer shuffles than `best`.
///
/// Three orders take turns. The cheapest first raises the lower bound, but can lose itself in unlikely
/// branches. The shallowest first finds short protocols. The simplest first finds long ones, since the
/// states of good protocols have few rows and small weights.
pub(super) fn best_first(graph: &GameGraph, count: usize, best: f64) -> Vec<u32> {
    let paths = shortest_paths(graph, best);
    let is_open = |&node: &u32| graph.is(node, Status::Open) && paths[node as usize].cost < best;
    let open = Vec::from_iter((0..graph.nodes.len() as u32).filter(is_open));
    let first = |order: usize| {
        let key = |&node: &u32| {
            let path = paths[node as usize];
            let open = &graph.nodes[node as usize];
            let depth = u64::from(path.depth) + u64::from(open.heuristic);
            let cost = (path.cost * 1024.0) as u64;
            let size = open.state.len() as u64 + 2 * u64::from(total(&open.state).ilog2());
            ([[cost, depth, size], [depth, cost, size], [size + 4 * depth, cost, 0]][order], node)
        };
        open.iter().map(key).k_smallest_relaxed(count).map(|(_, node)| node).collect_vec()
    };
    let orders = [0, 1, 2].map(first);
    let mut chosen = hashbrown::HashSet::new();
    let in_turn = (0..orders[0].len()).flat_map(|rank| orders.each_ref().map(|order| order[rank]));
    in_turn.filter(|&node| chosen.insert(node)).take(count).collect()
}

/// Dijkstra's algorithm, in which a move costs what it adds to the bound of its node, times its chance.
fn shortest_paths(graph: &GameGraph, best: f64) -> Vec<Path> {
    let mut paths = vec![Path { cost: f64::INFINITY, chance: 0.0, depth: 0 }; graph.nodes.len()];
    paths[0] = Path { cost: graph.lower[0], chance: 1.0, depth: 0 };
    // The bits of a float that is not negative sort as it does.
    let mut heap = BinaryHeap::from([Reverse((paths[0].cost.to_bits(), 0, 0u32))]);
    while let Some(Reverse((cost, depth, node))) = heap.pop() {
        let path = paths[node as usize];
        if (cost, depth) != (path.cost.to_bits(), path.depth) {
            continue;
        }
        let costs = graph.moves(node).map(|branches| expectation(branches, &graph.lower));
        let cheapest = costs.fold(f64::INFINITY, f64::min);
        for branches in graph.moves(node) {
            let cost = path.cost
                + f64::from(path.chance) * (expectation(branches, &graph.lower) - cheapest);
            if cost > best - SLACK / 2.0 {
                continue;
            }
            let total: f32 = branches.iter().map(|edge| edge.weight as f32).sum();
            for edge in branches {
                let joins = graph.nodes[node as usize].phase.joins && edge.difficulty > 0;
                let depth = depth.saturating_add(u16::from(edge.shuffles > 0 || joins));
                let known = &mut paths[edge.to as usize];
                if (cost, depth) < (known.cost, known.depth) {
                    *known = Path { cost, chance: path.chance * edge.weight as f32 / total, depth };
                    if graph.is(edge.to, Status::Expanded) {
                        heap.push(Reverse((cost.to_bits(), depth, edge.to)));
                    }
                }
            }
        }
    }
    paths
}
