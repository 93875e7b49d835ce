//! The functions that a script can call. Scripts depend on them: they may be added to, and never changed.

use std::collections::BTreeMap;
use std::iter::repeat;

use graph_shuffle::machine::{Op, Rule};
use graph_shuffle::{Colour, Error, Perm, Piles, Shuffle, Step, Symbol};
use rhai::{Array, Dynamic, Engine, ImmutableString, NativeCallContext};

use super::arguments::{array, card, cards, colour, group, permutation, piles, weighted};
use super::current::with_recorder;
use super::recorder::{Recorder, Spot};
use super::traps::rounding::probability;
use base::error::reject;

/// Each function as it is written, for messages.
#[rustfmt::skip]
pub(crate) const FORMS: [&str; 30] = [
    "vertices()", "arcs()", "degree(vertex)", "in_degree(vertex)", "out_degree(vertex)", "around_cycle()",
    "input(vertex)", "inputs()", "red(number)", "black(number)", "by_size(piles)", "step(label)",
    "arrange(cards)", "permute(piles, cycles)", "scramble(piles)", "cut(piles)", "shuffle(piles, generators)",
    "lazy_scramble(piles, probability)", "lazy_cut(piles, probability)",
    "turn(cards)", "turn_if(colour, looks, cards)", "random_turn(list)", "look(card)", "is_red(card)", "sort_piles(piles)",
    "follow_chain(piles)", "match_graph(piles)", "abort(reason)", "again(label)", "output()",
];

/// Registers `name(arguments)`, whose body gets the recorder and may fail.
macro_rules! define {
    ($engine:ident, $name:expr, |$recorder:ident $(, $argument:ident: $kind:ty)*| $body:expr) => {
        $engine.register_fn($name, move |context: NativeCallContext $(, $argument: $kind)*| {
            with_recorder(&context, |$recorder: &mut Recorder| $body)
        });
    };
}

pub(crate) fn register(engine: &mut Engine) {
    graph(engine);
    deck(engine);
    shuffles(engine);
    public_moves(engine);
    looks(engine);
}

fn numbers(indices: impl IntoIterator<Item = usize>) -> Array {
    indices.into_iter().map(|index| Dynamic::from(index as i64 + 1)).collect()
}

fn graph(engine: &mut Engine) {
    define!(engine, "vertices", |r| Ok(numbers(0..r.setting.inputs)));
    define!(engine, "arcs", |r| {
        let arcs = r.setting.graph()?.arcs().iter();
        Ok(Array::from_iter(arcs.map(|&(a, b)| numbers([a, b]).into())))
    });
    define!(engine, "degree", |r, vertex: i64| {
        let (into, out_of) = r.setting.degrees(vertex)?;
        Ok(into + out_of)
    });
    define!(engine, "in_degree", |r, vertex: i64| Ok(r.setting.degrees(vertex)?.0));
    define!(engine, "out_degree", |r, vertex: i64| Ok(r.setting.degrees(vertex)?.1));
    define!(engine, "around_cycle", |r| {
        let graph = r.setting.graph()?;
        let order = graph.cycle_order(true).or_else(|| graph.cycle_order(false));
        order.map(numbers).ok_or_else(|| {
            Error::new("the graph is not one cycle. Give a cycle, or use the `general` protocol.")
        })
    });
}

fn input(recorder: &Recorder, index: usize) -> Array {
    let size = recorder.setting.pile_size;
    array((index * size..).take(size).map(Spot))
}

fn deck(engine: &mut Engine) {
    engine.register_type_with_name::<Spot>("card");
    define!(engine, "input", |r, vertex: i64| Ok(input(r, r.setting.vertex(vertex)?)));
    define!(engine, "inputs", |r| {
        Ok(Array::from_iter((0..r.setting.inputs).map(|index| input(r, index).into())))
    });
    for (name, symbol) in [("red", Symbol::Red as fn(u16) -> Symbol), ("black", Symbol::Black)] {
        define!(engine, name, |r, number: i64| Ok(r.lay(symbol, number, 1)?[0]));
        define!(engine, name, |r, number: i64, count: i64| r.lay(symbol, number, count).map(array));
    }
    define!(engine, "by_size", |_r, list: Dynamic| {
        let mut sizes: BTreeMap<usize, Array> = BTreeMap::new();
        for pile in piles(&list)? {
            sizes.entry(pile.len()).or_default().push(array(pile).into());
        }
        Ok(sizes.into_values().map(Dynamic::from).collect::<Array>())
    });
    define!(engine, "step", |r, label: ImmutableString| {
        r.step(&label);
        Ok(())
    });
}

/// The positions in the row of an array of piles.
fn located(recorder: &Recorder, list: &Dynamic) -> Result<Piles, Error> {
    Ok(piles(list)?.iter().map(|pile| recorder.locate(pile)).collect())
}

fn shuffles(engine: &mut Engine) {
    for (name, shuffle) in [("scramble", Shuffle::scramble as fn(_) -> _), ("cut", Shuffle::cut)] {
        define!(engine, name, |r, list: Dynamic| r
            .push(Step::shuffle(shuffle(located(r, &list)?))));
    }
    define!(engine, "shuffle", |r, list: Dynamic, generators: ImmutableString| {
        let piles = located(r, &list)?;
        let group = group(&generators, piles.len())?;
        r.push(Step::shuffle(Shuffle::group(piles, group)))
    });
    define!(engine, "shuffle", |r, list: Dynamic, outcomes: Array| {
        let piles = located(r, &list)?;
        let outcomes = weighted(outcomes, |cycles| permutation(cycles, piles.len()))?;
        r.push(Step::shuffle(Shuffle::weighted(piles, outcomes)))
    });
    let lazy: [(_, fn(_, _) -> _); 2] =
        [("lazy_scramble", Shuffle::lazy_scramble), ("lazy_cut", Shuffle::lazy_cut)];
    for (name, shuffle) in lazy {
        define!(engine, name, |r, list: Dynamic, idle: Dynamic| {
            r.push(Step::shuffle(shuffle(located(r, &list)?, probability(&idle)?)))
        });
    }
    define!(engine, "random_turn", |r, outcomes: Array| {
        r.push(Step::random_turn(weighted(outcomes, |set| Ok(r.locate(&cards(set)?)))?))
    });
}

fn public_moves(engine: &mut Engine) {
    define!(engine, "arrange", |r, list: Dynamic| r.arrange(&cards(&list)?));
    define!(engine, "permute", |r, list: Dynamic, cycles: Dynamic| {
        r.push(move_piles(r.cards(), located(r, &list)?, &cycles)?)
    });
    define!(engine, "turn", |r, list: Dynamic| r.push(Step::turn(r.locate(&cards(&list)?))));
    define!(engine, "turn_if", |r, name: ImmutableString, looks: Dynamic, list: Dynamic| {
        let (looks, turned) = (located(r, &looks)?, located(r, &list)?);
        if looks.len() != turned.len() || looks.iter().any(|look| look.len() != 1) {
            reject!(
                "each card to look at needs one card or pile to turn. Give two arrays of the same length."
            );
        }
        let pairs = looks.iter().zip(turned).flat_map(|(look, pile)| repeat(look[0]).zip(pile));
        r.push(Step::turn_if(colour(&name)?, pairs))
    });
    define!(engine, "sort_piles", |r, list: Dynamic| r.push(Step::sort(located(r, &list)?)));
    define!(engine, "follow_chain", |r, list: Dynamic| r
        .push(Step::follow_chain(located(r, &list)?)));
    define!(engine, "match_graph", |r, list: Dynamic| {
        r.push(Step::match_graph(located(r, &list)?, r.setting.graph()?))
    });
    define!(engine, "abort", |r, reason: ImmutableString| {
        r.leave(Step::abort(base::words::clipped(&reason, 200)))
    });
    define!(engine, "again", |r, label: ImmutableString| r.again(&label));
    define!(engine, "output", |r| r.output(Step::gather()));
    define!(engine, "output", |r, list: Dynamic| {
        let spots = cards(&list)?;
        let wanted = r.setting.inputs * r.setting.pile_size;
        if spots.len() != wanted {
            reject!(
                "{} cards are named, and the inputs have {wanted}. Name one for each.",
                spots.len()
            );
        }
        r.arrange(&spots)?;
        r.output(Op::Rule(Rule::Gather { named: true }).into())
    });
}

/// A look gives a plain number or truth value, which all of Rhai's operators and `switch` understand.
fn looks(engine: &mut Engine) {
    define!(engine, "look", |r, which: Dynamic| Ok(i64::from(r.look(card(&which)?)?.number())));
    define!(engine, "is_red", |r, which: Dynamic| {
        Ok(r.look(card(&which)?)?.colour() == Colour::Red)
    });
}

/// Pile i goes to the place of pile σ(i).
fn move_piles(row: usize, piles: Piles, cycles: &Dynamic) -> Result<Step, Error> {
    let perm = permutation(cycles, piles.len())?;
    Op::Rule(Rule::Sort(piles.clone())).check(row)?;
    let mut images: Vec<usize> = (0..row).collect();
    for (pile, &place) in piles.iter().zip(perm.images()) {
        pile.iter().zip(&piles[place]).for_each(|(&from, &to)| images[from] = to);
    }
    Ok(Step::permute(Perm::new(images)?))
}
