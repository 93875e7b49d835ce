//! Enumeration by rows, for a chain that has no loop. Traces that lead to equal states count together.

use graph_shuffle::Error;
use num_bigint::BigUint;
use num_traits::One;

use super::distribution::{Distribution, Enumerated};
use super::joint::{Joint, MAX_OUTPUTS, Profile};
use super::judge::judge_with;
use super::rows::{ShuffleChain, ending, play};
use crate::finding::{Finding, Reduction};
use crate::problem::{Problem, Trial};
use crate::tables::Seen;
use base::options::Options;
use engine::budget::{Budget, Limit, Stop};
use engine::chain::{Account, Observer, State, Taken, Trails};
use engine::outcomes::Choices;
use math::exact::Fraction;

/// The most looks that are kept, of all traces together.
const MAX_LOOKS: usize = 1 << 24;

/// The traces that lead to one state.
struct Bundle {
    probability: Fraction,
    count: BigUint,
    example: u32,
    /// While the joint table is wanted: each by its looks that were news, with its probability.
    listed: Vec<(u32, Fraction)>,
}

struct Bundles<'a> {
    chain: &'a ShuffleChain,
    joint: Joint<'a, BigUint>,
    trails: Trails,
    traces: BigUint,
    reduction: Reduction,
    /// How many more listed traces may fork. A tree has fewer forks than twice its leaves.
    forks_left: usize,
}

impl Account for Bundles<'_> {
    type Traces = Bundle;

    fn extended(&mut self, bundle: &Bundle, taken: Taken, share: Fraction) -> Result<Bundle, Stop> {
        let look = taken.fork.look;
        let is_certain = share.numer() == share.denom();
        let scaled = |probability: &Fraction| {
            if is_certain { probability.clone() } else { probability * &share }
        };
        let news = if taken.is_news { look } else { None };
        match self.forks_left.checked_sub(news.map_or(0, |_| bundle.listed.len())) {
            Some(left) => self.forks_left = left,
            None => self.joint.rows = None,
        }
        let mut listed = Vec::new();
        if self.joint.rows.is_some() {
            for (trace, probability) in &bundle.listed {
                listed.push((self.trails.extended(*trace, news), scaled(probability)));
            }
        }
        if self.trails.size() > MAX_LOOKS {
            return Err(Stop::Beyond(Limit::Arithmetic));
        }
        let orders = self.chain.orders_counted(taken.from, look);
        Ok(Bundle {
            listed,
            probability: scaled(&bundle.probability),
            count: orders.map_or_else(|| bundle.count.clone(), |orders| orders * &bundle.count),
            example: self.trails.extended(bundle.example, look),
        })
    }

    fn join(&mut self, bundle: &mut Bundle, more: Bundle) {
        bundle.probability += more.probability;
        bundle.count += more.count;
        bundle.listed.extend(more.listed);
    }

    /// The example of a run is the node where it ends, and its trace.
    fn close(&mut self, bundle: Bundle, state: &State) -> Result<(), Stop> {
        let ends = state.weights().iter().map(|(node, weight)| {
            (ending(self.chain, *node), weight, || vec![*node, bundle.example])
        });
        let given = self.joint.profile(state.total(), ends);
        let profile = |probability: &Fraction| Profile {
            whole: &given.whole * probability.denom(),
            weights: given
                .weights
                .iter()
                .map(|(end, weight)| (*end, weight * probability.numer()))
                .collect(),
        };
        let likeliest = state.weights().iter().rev().max_by_key(|(_, weight)| weight);
        let example = || likeliest.map(|&(node, _)| vec![node, bundle.example]).unwrap_or_default();
        self.joint.count(&profile(&bundle.probability), 1, (0, 0), example);
        for (trace, probability) in &bundle.listed {
            if self.joint.rows.is_some() {
                let looks = self.trails.looks(*trace);
                let seen = match looks[..] {
                    [] if self.reduction != Reduction::None => Seen::AlwaysTheSame,
                    _ => Seen::Rows(
                        looks.into_iter().map(|look| self.chain.view(look).into()).collect(),
                    ),
                };
                self.joint.list(seen, profile(probability));
            }
        }
        self.traces += bundle.count;
        if self.joint.size > MAX_OUTPUTS { Err(Stop::Beyond(Limit::Arithmetic)) } else { Ok(()) }
    }
}

pub(super) fn judge(
    problem: &Problem,
    options: &Options,
    chain: &ShuffleChain,
    budget: &mut Budget,
) -> Result<Finding, Stop> {
    let most_cells = options.detail.joint_rows(problem.protocol.cards());
    let (enumerated, run_of) = enumerate(problem, most_cells, chain, budget)?;
    Ok(judge_with(problem, options, &enumerated, run_of)?)
}

type Replayed = Result<Trial, Error>;

/// With a function that plays the run of any of its examples.
pub(super) fn enumerate<'a>(
    problem: &'a Problem,
    most_cells: usize,
    chain: &'a ShuffleChain,
    budget: &mut Budget,
) -> Result<(Enumerated, impl Fn(&Choices) -> Replayed + use<'a>), Stop> {
    let combinations = chain.combinations(0);
    let reduction = if combinations.played == combinations.all {
        Reduction::None
    } else {
        Reduction::PileOrder
    };
    let mut bundles = Bundles {
        reduction,
        chain,
        joint: Joint::new(problem.wanted(), most_cells),
        trails: Trails::default(),
        traces: BigUint::ZERO,
        forks_left: most_cells.saturating_mul(2),
    };
    let listed = vec![(Trails::EMPTY, Fraction::one())];
    let empty = Bundle {
        probability: Fraction::one(),
        count: BigUint::one(),
        example: Trails::EMPTY,
        listed,
    };
    chain.sweep(Observer::PUBLIC, &mut bundles, empty, budget)?;
    let Bundles { joint, trails, traces, .. } = bundles;
    let enumerated = Enumerated {
        distribution: Distribution::new(joint),
        reduction,
        outcomes: combinations.all,
        played: combinations.played,
        traces,
    };
    let run_of = move |example: &Choices| {
        play(
            problem,
            chain,
            chain.course_along(Observer::PUBLIC, 0, &trails.looks(example[1]), |node| {
                node == example[0]
            }),
        )
    };
    Ok((enumerated, run_of))
}
