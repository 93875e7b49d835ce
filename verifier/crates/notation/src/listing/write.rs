//! The text of a protocol that a search has found.
//!
//! The longest way on from a turn stands below its arms, so most steps are not indented. Arms that join
//! again fall through, and a step has a label only if a `goto` needs it.

use std::cmp::Reverse;

use itertools::Itertools;
use num_rational::Ratio;

use super::question::AskedHead;
use function::listing::{Face, WrittenShuffle, spelt};
use function::search::{Protocol, Step};

/// A turn within more arms than this moves out, under a label.
const DEEPEST: usize = 2;

#[derive(Clone, PartialEq)]
enum Item {
    Plain(String),
    /// The place of a step, which is a label if anything jumps there.
    Place(usize),
    Goto(usize),
    Turn(String, Vec<(String, Vec<Item>)>),
}

struct Writer<'a> {
    steps: &'a [Step],
    /// How many ways lead to each step.
    ways_in: Vec<usize>,
    is_placed: Vec<bool>,
    /// The steps that are jumped to, in the order of the first jump to each.
    labels: Vec<usize>,
}

pub fn text(head: &AskedHead, protocol: &Protocol) -> String {
    let steps = &protocol.steps[..];
    let mut ways_in = vec![0; steps.len()];
    ways_in[0] = 1;
    for to in steps.iter().flat_map(|step| step.successors().into_iter().unique()) {
        ways_in[to] += 1;
    }
    let mut writer =
        Writer { steps, ways_in, is_placed: vec![false; steps.len()], labels: Vec::new() };
    let mut blocks = vec![writer.block(0, None, 0)];
    while let Some(&step) = writer.labels.iter().find(|&&step| !writer.is_placed[step]) {
        blocks.push(writer.block(step, None, 0));
    }
    let places = blocks.iter().flatten().filter_map(|item| match item {
        Item::Place(step) if writer.labels.contains(step) => Some(*step),
        _ => None,
    });
    let labels = Vec::from_iter(places);
    let body = blocks.iter().flat_map(|block| lines(block, &labels)).join("\n");
    format!("row     {}\ncompute {}\n\n{}\n", head.row, head.compute, body.trim_start())
}

impl Writer<'_> {
    /// Whether it is written once, and jumped to. A result is shorter than a jump.
    fn is_shared(&self, step: usize) -> bool {
        self.ways_in[step] > 1 && !matches!(self.steps[step], Step::Result(_))
    }

    /// The steps from `step` on, within so many arms. A run that falls off their end comes to `below`.
    fn block(&mut self, mut step: usize, below: Option<usize>, depth: usize) -> Vec<Item> {
        let mut block = Vec::new();
        while Some(step) != below {
            let is_turn = matches!(self.steps[step], Step::Turn(..));
            let belongs_outside = self.is_shared(step) || (is_turn && depth > DEEPEST);
            if self.is_placed[step] || (depth > 0 && belongs_outside) {
                if !self.labels.contains(&step) {
                    self.labels.push(step);
                }
                block.push(Item::Goto(step));
                break;
            }
            if depth == 0 && !matches!(self.steps[step], Step::Result(_)) {
                self.is_placed[step] = true;
                block.push(Item::Place(step));
            }
            let (item, next) = match &self.steps[step] {
                Step::Perm(perm, next) => (Item::Plain(format!("perm {perm}")), Some(*next)),
                Step::Shuffle(written, next) => (Item::Plain(shuffle(written)), Some(*next)),
                Step::Result(pairs) => {
                    let pairs = pairs.iter().map(|pair| positions(pair)).join(", ");
                    (Item::Plain(format!("result {pairs}")), None)
                }
                Step::Turn(turned, arms) => {
                    let next = self.way_on(arms, depth);
                    let arms = self.arms(arms, next.or(below), depth + 1);
                    (Item::Turn(format!("turn {}", positions(turned)), arms), next)
                }
            };
            block.push(item);
            let Some(next) = next else { break };
            step = next;
        }
        block
    }

    /// The first step from here that is shared, a turn or a result.
    fn end_of_the_straight(&self, step: usize) -> usize {
        match self.steps[step] {
            Step::Perm(_, next) | Step::Shuffle(_, next) if !self.is_shared(step) => {
                self.end_of_the_straight(next)
            }
            _ => step,
        }
    }

    /// The step to write below the arms of a turn: where most of them join, or else the one long arm.
    fn way_on(&self, arms: &[(Vec<Face>, usize)], depth: usize) -> Option<usize> {
        let firsts = Vec::from_iter(arms.iter().map(|arm| arm.1).sorted().dedup());
        let ends = Vec::from_iter(firsts.iter().map(|&step| self.end_of_the_straight(step)));
        let joins =
            ends.iter().filter(|&&end| depth == 0 && self.is_shared(end) && !self.is_placed[end]);
        let arms_to = |end| ends.iter().filter(|&other| other == end).count();
        let join = joins.max_by_key(|&end| (arms_to(end), Reverse(end)));
        let is_long = |&(_, &end): &(_, &usize)| {
            !self.is_shared(end) && matches!(self.steps[end], Step::Turn(..))
        };
        let only_long =
            firsts.iter().zip(&ends).filter(is_long).exactly_one().ok().map(|arm| arm.0);
        let only = firsts.iter().exactly_one().ok();
        join.or(only_long).or(only).copied()
    }

    /// Arms with nothing to do are left out. If there are none such, the commonest arm becomes `else`.
    fn arms(
        &mut self,
        arms: &[(Vec<Face>, usize)],
        below: Option<usize>,
        depth: usize,
    ) -> Vec<(String, Vec<Item>)> {
        let arm = |(faces, next): &(Vec<Face>, usize)| {
            let space = if faces.iter().any(|face| face.is_number()) { " " } else { "" };
            (faces.iter().join(space), self.block(*next, below, depth))
        };
        let mut arms = Vec::from_iter(arms.iter().map(arm));
        let count = |body: &Vec<Item>| arms.iter().filter(|arm| arm.1 == *body).count();
        let commonest = arms.iter().map(|arm| &arm.1).max_by_key(|body| count(body));
        if let Some(body) = commonest.cloned()
            && count(&body) > 1
            && count(&Vec::new()) == 0
        {
            arms.retain(|arm| arm.1 != body);
            arms.push(("else".into(), body));
        }
        arms.retain(|arm| !arm.1.is_empty());
        arms
    }
}

fn lines(block: &[Item], labels: &[usize]) -> Vec<String> {
    let label = |step: &usize| {
        let index = labels.iter().position(|labelled| labelled == step)?;
        // C and H could be taken for suits.
        const LETTERS: &str = "ABDEFGJKLMNPQRSTUVWXYZ";
        Some(if labels.len() <= LETTERS.len() {
            LETTERS[index..=index].to_string()
        } else {
            format!("S{}", index + 1)
        })
    };
    let mut all = Vec::new();
    for item in block {
        match item {
            Item::Plain(text) => all.push(text.clone()),
            Item::Place(step) => {
                if let Some(name) = label(step) {
                    all.extend([String::new(), format!("label {name}")]);
                }
            }
            Item::Goto(step) => {
                all.push(format!("goto {}", label(step).expect("it has been placed")))
            }
            Item::Turn(text, arms) => {
                all.push(text.clone());
                for (pattern, body) in arms {
                    let inner = lines(body, labels);
                    if body.iter().any(|item| matches!(item, Item::Turn(..))) {
                        all.push(format!("  {pattern}:"));
                        all.extend(inner.iter().map(|line| format!("    {line}")));
                    } else {
                        all.push(format!("  {pattern}: {}", inner.join("; ")));
                    }
                }
            }
        }
    }
    all
}

fn positions(positions: &[usize]) -> String {
    match positions {
        [first, _, _, .., last] if positions.iter().copied().eq(*first..=*last) => {
            format!("{}..{}", first + 1, last + 1)
        }
        _ => positions.iter().map(|at| at + 1).join(" "),
    }
}

fn shuffle(shuffle: &WrittenShuffle) -> String {
    let piles = |piles: &[Vec<usize>]| match piles[0].len() {
        1 => positions(&piles.concat()),
        _ => piles.iter().map(|pile| positions(pile)).join(" | "),
    };
    match shuffle {
        WrittenShuffle::Cut(shuffled) => format!("cut {}", piles(shuffled)),
        WrittenShuffle::Scramble(shuffled) => format!("scramble {}", piles(shuffled)),
        WrittenShuffle::Generated(perms) => {
            format!("shuffle <{}>", perms.iter().map(spelt).join(", "))
        }
        WrittenShuffle::List(list) => {
            let weights = || list.iter().map(|&(_, weight)| weight);
            let is_uniform = weights().all_equal();
            let total = weights().sum();
            let item = |(perm, weight): &(_, u64)| {
                if is_uniform {
                    return spelt(perm);
                }
                format!("{}: {}", spelt(perm), Ratio::new(*weight, total))
            };
            format!("shuffle {{{}}}", list.iter().map(item).join(", "))
        }
    }
}
