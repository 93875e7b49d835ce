//! Which games a question needs, how they share the work, and when to stop.

use graph_shuffle::{Error, Perm};
use itertools::Itertools;

use super::bounds::{self, SLACK};
use super::deck::{Deck, all_perms};
use super::explorer::{Budget, Explorer, RoundEnd};
use super::finding::{Conclusion, Impossibility, SearchFinding, Stop};
use super::graph::Status;
use super::groups::Groups;
use super::moves::Rules;
use super::protocol::Protocol;
use super::question::{Question, ShuffleClass};
use super::state::{Abstraction, State, Term, has_clash};
use super::strategy::policy_iteration;
use super::unfold::unfold;
use super::winning::winning_region;
use base::error::bug;
use base::memory::{self, MIB, MemoryLimit};
use base::options::WorkLimits;
use base::progress::Control;

/// The work of a whole search at effort 1, which is a minute or two of one core.
const WORK: f64 = 5e9;
/// Once there is a protocol, a cheaper one is sought for at least this share of that, and until the
/// work is this many times what the best took.
const PATIENCE: (f64, u64) = (0.03, 4);
/// A protocol renews that patience only if it saves this share of the shuffles.
const WORTHWHILE: f64 = 0.01;
/// A game without weights that is won proves nothing. It gets this share, in the hope of a guide.
const GUIDE_SHARE: f64 = 0.04;
/// All permutations are listed up to so many cards.
const MOST_CARDS_PERMUTED: usize = 7;
/// A larger bound on the shuffles multiplies the states so much that the search is also made without it.
const MOST_SHUFFLES_COUNTED_ALONE: u32 = 3;
/// The allocator gives each thread a page for each size of block, and these are mostly empty.
const THREAD_BYTES: usize = 20 * MIB;

/// Looks for the cheapest protocol, and for a proof that there is none.
pub fn search(
    question: &Question,
    limits: WorkLimits,
    control: &Control,
) -> Result<SearchFinding, Error> {
    let most_work = (WORK * limits.effort) as u64;
    control.begin(most_work.max(1));
    let specification = &question.specification;
    let deck = Deck::new(&specification.domain.row(0), specification.outputs.len())?;
    let mut finding = SearchFinding::unknown();
    let start = match first_state(question, &deck) {
        Ok(start) => start,
        Err(impossibility) => {
            finding.conclusion = Conclusion::Impossible(impossibility);
            return Ok(finding);
        }
    };
    // A wide class has so many moves that its narrow parts are searched on their own too.
    let classes = match question.class {
        class @ (ShuffleClass::Cuts | ShuffleClass::Bisections) => vec![class],
        _ => vec![ShuffleClass::Bisections, ShuffleClass::UniformClosed],
    };
    finding.memory_left = memory_left().filter(|&(_, left)| left < limits.mebibytes);
    let bytes = finding.memory_left.map_or(limits.mebibytes, |(_, left)| left).saturating_mul(MIB);
    let groups_of = |class| Groups::of(&deck, class, bytes / 8, control);
    let group_lists = Vec::from_iter(classes.into_iter().map(groups_of));
    if group_lists.iter().any(Groups::lacks_memory) {
        finding.stop = Some(Stop::Memory);
    }
    let needs_perms = !question.class.is_closed() && deck.cards <= MOST_CARDS_PERMUTED;
    let perms = if needs_perms { all_perms(deck.cards) } else { Vec::new() };
    let games = games(question, &deck, &start, &group_lists, &perms);
    finding.is_class_sampled = !games.iter().any(|game| game.is_complete && game.is_exact());
    let bytes = bytes.saturating_sub(group_lists.iter().map(Groups::bytes).sum());
    let schedule = Schedule {
        question,
        start: &start,
        control,
        games,
        guide: None,
        best: None,
        finding,
        work: 0,
        most_work,
        bytes,
    };
    schedule.run()
}

/// The mebibytes that the states may take under the system's limit. A quarter of the room is kept
/// back, since their memory is counted and not measured.
fn memory_left() -> Option<(MemoryLimit, usize)> {
    let (limit, room) = memory::nearest_limit()?;
    let reserved = limit.margin() + rayon::current_num_threads() * THREAD_BYTES;
    Some((limit, room.saturating_sub(reserved) / 4 * 3 / MIB))
}

fn first_state(question: &Question, deck: &Deck) -> Result<State, Impossibility> {
    // Condition S3: each output needs two cards of its own. So a byte holds the outputs.
    if deck.most_results() < deck.outputs {
        return Err(Impossibility::TooFewCards);
    }
    let specification = &question.specification;
    let laid = |input: usize| {
        let outputs = specification.outputs_of(input).expect("the reader tried every input");
        let outputs = outputs.iter().rev().fold(0, |bits, &bit| 2 * bits + bit as u8);
        let row = deck.number_of_faces(&specification.domain.row(input));
        Term::new(input as u8, outputs, row, 1)
    };
    let start = Vec::from_iter((0..specification.domain.len()).map(laid));
    if has_clash(&start) { Err(Impossibility::SameRow) } else { Ok(start) }
}

struct Game<'a> {
    explorer: Explorer<'a>,
    /// Whether every protocol that is asked for is a strategy of it.
    is_complete: bool,
    is_bounded: bool,
    is_won: bool,
}

impl Game<'_> {
    fn is_exact(&self) -> bool {
        self.explorer.rules.abstraction.is_exact()
    }
}

/// The widest list of groups is the last. Among protocols of one cost, that of an earlier game is kept.
fn games<'a>(
    question: &Question,
    deck: &'a Deck,
    start: &[Term],
    group_lists: &'a [Groups],
    perms: &'a [Perm],
) -> Vec<Game<'a>> {
    let class = question.class;
    let most = question.most_shuffles;
    let (widest, narrower) = group_lists.split_last().expect("a class has groups");
    let abstraction = Abstraction::Weights;
    let is_finite = question.is_finite();
    let exact =
        Rules { deck, class, abstraction, is_finite, groups: widest, solves_weights: false, perms };
    let mut games = Vec::new();
    let mut add = |rules: Rules<'a>, is_complete: bool, is_worth_it_unbounded: bool| {
        let game = |left: Option<u32>| {
            let explorer = Explorer::new(rules, start, left);
            Game { explorer, is_complete, is_bounded: left.is_some(), is_won: false }
        };
        games.push(game(most));
        if most.is_some() && is_worth_it_unbounded {
            games.push(game(None));
        }
    };
    // Where all inputs differ in their outputs, the two coarse games are the same.
    let shares_outputs = !start.iter().map(|term| term.outputs()).all_unique();
    for abstraction in [Abstraction::Outputs, Abstraction::Inputs] {
        let rules = Rules { abstraction, ..exact };
        if rules.is_complete() && (shares_outputs || abstraction == Abstraction::Inputs) {
            add(rules, true, true);
        }
    }
    let is_loose = most > Some(MOST_SHUFFLES_COUNTED_ALONE);
    narrower.iter().for_each(|groups| add(Rules { groups, ..exact }, false, is_loose));
    add(exact, exact.is_complete(), is_loose);
    if !class.is_uniform_closed() {
        add(Rules { solves_weights: true, ..exact }, false, is_loose);
    }
    games
}

struct Incumbent {
    protocol: Protocol,
    cost: f64,
    /// The work of the whole search when a protocol of about this cost was first met.
    work: u64,
}

struct Schedule<'a> {
    question: &'a Question,
    start: &'a [Term],
    control: &'a Control,
    /// Those that are still being explored.
    games: Vec<Game<'a>>,
    guide: Option<Explorer<'a>>,
    best: Option<Incumbent>,
    finding: SearchFinding,
    work: u64,
    most_work: u64,
    bytes: usize,
}

impl<'a> Schedule<'a> {
    fn run(mut self) -> Result<SearchFinding, Error> {
        let stop = loop {
            // Condition S8: only a game that has every move, and is lost, shows that there is no protocol.
            let is_proof = |game: &&Game| game.is_complete && game.explorer.is_lost();
            if let Some(lost) = self.games.iter().find(is_proof) {
                if self.best.is_some() {
                    return Err(bug("the search found a protocol, and a proof that there is none"));
                }
                let Explorer { rules, graph, .. } = &lost.explorer;
                let impossibility = Impossibility::Lost(rules.abstraction, graph.nodes.len());
                self.finding.conclusion = Conclusion::Impossible(impossibility);
                break None;
            }
            if self.is_best_least() {
                break None;
            } else if self.control.interrupted() {
                break Some(Stop::Interrupted);
            }
            let Some(least_worked) =
                self.games.iter().position_min_by_key(|game| game.explorer.work)
            else {
                break self.finding.stop.or(Some(Stop::Exhausted));
            };
            if self.work >= self.allowed_work() {
                break Some(Stop::Effort);
            }
            self.play_a_round(least_worked);
        };
        while !self.games.is_empty() {
            self.retire(0);
        }
        let conclusion =
            self.best.map_or(self.finding.conclusion, |best| Conclusion::Found(best.protocol));
        Ok(SearchFinding { conclusion, stop, ..self.finding })
    }

    fn best_cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.cost)
    }

    /// Whether it is worth stopping for. The claim itself is made in exact arithmetic.
    fn is_best_least(&self) -> bool {
        let complete = self.games.iter().filter(|game| game.is_complete);
        let bounds = complete.map(|game| game.explorer.graph.lower[0]);
        let retired = math::exact::to_float(&self.finding.lower_bound);
        bounds.fold(retired, f64::max) > self.best_cost() - SLACK
    }

    fn allowed_work(&self) -> u64 {
        let patient = (self.most_work as f64 * PATIENCE.0) as u64;
        let wanted = |best: &Incumbent| patient.max(best.work.saturating_mul(PATIENCE.1));
        self.best.as_ref().map_or(self.most_work, wanted).min(self.most_work)
    }

    fn play_a_round(&mut self, at: usize) {
        let explorers = self.games.iter().map(|game| &game.explorer).chain(&self.guide);
        let used: usize = explorers.map(|explorer| explorer.graph.bytes()).sum();
        let budget = Budget {
            work: self.allowed_work() - self.work,
            bytes: self.bytes.saturating_sub(used - self.games[at].explorer.graph.bytes()),
            best: self.best_cost(),
            guide: self.guide.as_ref(),
            control: self.control,
        };
        let game = &mut self.games[at];
        let before = game.explorer.work;
        let end = game.explorer.round(&budget);
        if game.is_exact() {
            self.look_for_a_protocol(at);
        } else if !game.is_won {
            self.look_for_a_win(at);
        }
        let game = &self.games[at];
        self.work += game.explorer.work - before;
        self.control.advance(game.explorer.work - before);
        let is_only_a_guide = !game.is_exact() && (game.is_won || self.best.is_some());
        let has_had_its_share = game.explorer.work as f64 > self.most_work as f64 * GUIDE_SHARE;
        if game.explorer.is_lost() {
            // A complete game stays, since it is the proof that there is no protocol.
            if !game.is_complete {
                self.retire(at);
            }
        } else if end == RoundEnd::Finished {
            self.finish(at);
        } else if end == RoundEnd::Full {
            self.finding.stop = Some(Stop::Memory);
            let largest = self.games.iter().position_max_by_key(|game| game.explorer.graph.bytes());
            self.retire(largest.unwrap_or(at));
        } else if is_only_a_guide && has_had_its_share {
            self.retire(at);
        }
    }

    fn look_for_a_win(&mut self, at: usize) {
        let Game { explorer, is_won, is_bounded, .. } = &mut self.games[at];
        let region = winning_region(&explorer.graph, explorer.rules.is_finite, &[Status::Result]);
        *is_won = region.is_won[0];
        explorer.work += region.work;
        let is_as_asked = *is_bounded == self.question.most_shuffles.is_some();
        if *is_won && is_as_asked && explorer.rules.abstraction == Abstraction::Inputs {
            self.finding.conclusion = Conclusion::Unknown { is_won_on_rows: true };
        }
    }

    fn look_for_a_protocol(&mut self, at: usize) {
        let best_cost = self.best_cost();
        let Explorer { rules, graph, work, .. } = &mut self.games[at].explorer;
        let (strategy, spent) = policy_iteration(graph, rules.is_finite);
        *work += spent;
        if let Some(strategy) = strategy
            && strategy.cost < best_cost - 1e-10
            && let Some(protocol) = unfold(rules, graph, &strategy, self.start)
            && self.question.most_shuffles.is_none_or(|most| protocol.is_within(most))
        {
            let mut found = Incumbent { protocol, cost: strategy.cost, work: self.work };
            if let Some(best) = &self.best {
                // A gain that only breaks a tie is not worth a longer listing.
                let is_as_cheap = found.cost > best.cost - 10.0 * SLACK;
                if is_as_cheap && found.protocol.steps.len() > best.protocol.steps.len() {
                    return;
                }
                // Some games gain ever less without end, and would keep the search going.
                if found.cost > best.cost * (1.0 - WORTHWHILE) {
                    found.work = best.work;
                }
            }
            self.best = Some(found);
        }
    }

    /// Retires a game with nothing left to explore. It may then guide those with weights.
    fn finish(&mut self, at: usize) {
        let Game { explorer, is_bounded, .. } = self.retire(at);
        let abstraction = explorer.rules.abstraction;
        let is_finer = self.guide.as_ref().is_none_or(|old| old.rules.abstraction < abstraction);
        if !abstraction.is_exact() && !is_bounded && is_finer {
            let exact = self.games.iter_mut().filter(|game| game.is_exact());
            exact.for_each(|game| game.explorer.follow(&explorer));
            self.guide = Some(explorer);
        }
    }

    /// Takes a game off the schedule, and keeps its figures.
    fn retire(&mut self, at: usize) -> Game<'a> {
        let game = self.games.remove(at);
        let Explorer { rules, graph, .. } = &game.explorer;
        self.finding.states += graph.nodes.len();
        if game.is_complete && !game.explorer.is_lost() {
            let bound = bounds::certified(graph, rules.abstraction);
            self.finding.lower_bound = bound.max(self.finding.lower_bound.clone());
        }
        game
    }
}

#[cfg(test)]
mod tests {
    use graph_shuffle::ErrorKind;

    use super::*;
    use crate::listing::{Domain, Expression, Face, InputEncoding, Operation, Specification};
    use crate::search::Runtime;

    #[test]
    fn a_protocol_beside_a_lost_game_is_a_bug() {
        // The one heart tells which of three inputs it is, and no pair of cards holds the output.
        let row = |heart| {
            (0..3).map(move |position| if position == heart { Face::Heart } else { Face::Club })
        };
        let table = [0, 1, 2].map(|heart| (vec![i64::from(heart == 0)], row(heart).collect()));
        let encoding = InputEncoding::Table(table.into());
        let specification = Specification::new(
            Domain { variables: vec!["a".into()], encoding },
            vec![Expression(vec![Operation::Variable(0)])],
        );
        let (class, runtime) = (ShuffleClass::Cuts, Runtime::Finite);
        let question = Question { specification, class, runtime, most_shuffles: Some(0) };
        let control = Control::new();
        let deck = Deck::new(&question.specification.domain.row(0), 1).unwrap();
        let start = first_state(&question, &deck).unwrap();
        let group_lists = [Groups::of(&deck, class, usize::MAX, &control)];
        let schedule = |best| Schedule {
            question: &question,
            start: &start,
            control: &control,
            games: games(&question, &deck, &start, &group_lists, &[]),
            guide: None,
            best,
            finding: SearchFinding::unknown(),
            work: 0,
            most_work: u64::MAX,
            bytes: usize::MAX,
        };
        assert!(matches!(schedule(None).run().unwrap().conclusion, Conclusion::Impossible(_)));
        let planted = Incumbent { protocol: Protocol { steps: Vec::new() }, cost: 9.0, work: 0 };
        assert_eq!(schedule(Some(planted)).run().unwrap_err().kind(), ErrorKind::Bug);
    }
}
