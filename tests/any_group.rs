//! The protocol for any group, played on the card machine.

use std::collections::BTreeSet;

use graph_shuffle::machine::{Chance, Law, Op, Playable, Stream};
use graph_shuffle::{Builtin, Flaw, Group, Perm, Protocol};

/// Each generator is a list of cycles, on points that count from 0.
fn group(degree: usize, generators: &[&[&[usize]]]) -> Group {
    let perms = generators.iter().map(|cycles| Perm::from_cycles(degree, cycles).unwrap());
    Group::generated(degree, &Vec::from_iter(perms)).unwrap()
}

fn alternating(degree: usize) -> Group {
    let triple = |at| Perm::from_cycles(degree, &[&[at, at + 1, at + 2]]).unwrap();
    Group::generated(degree, &Vec::from_iter((0..degree - 2).map(triple))).unwrap()
}

fn mathieu_11() -> Group {
    group(11, &[&[&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]], &[&[2, 6, 10, 7], &[3, 9, 4, 5]]])
}

/// The number of piles of each cut, and the number of other shuffles.
fn shuffles(protocol: &Protocol) -> (Vec<usize>, usize) {
    let all = protocol.steps().iter().map(Op::of).filter(|op| matches!(op, Op::Shuffle(..)));
    let (cuts, others): (Vec<_>, Vec<_>) =
        all.partition(|op| matches!(op, Op::Shuffle(_, Law::Cut)));
    (cuts.iter().map(|cut| cut.piles().len()).collect(), others.len())
}

/// All products of the generators, found with no stabiliser chain.
fn closure(group: &Group) -> BTreeSet<Perm> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![Perm::identity(group.degree())]);
    while let Some(perm) = pending.pop() {
        if found.insert(perm.clone()) {
            pending.extend(group.generators().iter().map(|generator| perm.then(generator)));
        }
    }
    found
}

/// The outputs for all outcomes of the cuts, sorted. The scrambles are random.
fn outputs(protocol: &Protocol, stream: &mut Stream) -> Vec<Perm> {
    let output = |mut code: usize| {
        let draw = |chance: Chance| match chance {
            Chance::Shuffle(piles, Law::Cut) => {
                let mut order = chance.first_outcome();
                order.rotate_left(code % piles.len());
                code /= piles.len();
                order
            }
            _ => chance.draw(stream),
        };
        protocol.play(draw, |_, _, _| ()).unwrap().unwrap()
    };
    let mut outputs = Vec::from_iter((0..shuffles(protocol).0.iter().product()).map(output));
    outputs.sort();
    outputs
}

#[test]
fn the_outcomes_of_the_cuts_give_each_element_once() {
    let mut stream = Stream::new(1, 0);
    let mut groups = vec![group(1, &[]), group(3, &[]), alternating(7), mathieu_11()];
    // Powers of random permutations generate small and intransitive groups too.
    while groups.len() < 300 {
        let degree = 2 + stream.below(8) as usize;
        let generator = |_| {
            let mut images = Vec::from_iter(0..degree);
            (0..degree).for_each(|at| images.swap(at, stream.below(at as u64 + 1) as usize));
            let perm = Perm::new(images).unwrap();
            (0..stream.below(6)).fold(perm.clone(), |power, _| power.then(&perm))
        };
        let group = Group::generated(degree, &[0, 1].map(generator)).unwrap();
        groups.extend((*group.order() <= 400u32.into()).then_some(group));
    }
    let mut with_helping_cards = 0;
    for (index, group) in groups.iter().enumerate() {
        let protocol = Protocol::for_group(group, 1 + index % 3, None).unwrap();
        assert_eq!(outputs(&protocol, &mut stream), Vec::from_iter(closure(group)), "{group:?}");
        with_helping_cards += usize::from(!protocol.helping().is_empty());
    }
    assert!((30..270).contains(&with_helping_cards), "{with_helping_cards}");
}

#[test]
fn a_plain_cut_is_used_where_one_does_the_job() {
    let wreath =
        "1--2,1--3,2--3,4--5,4--6,5--6,7--8,7--9,8--9,10--11,10--12,11--12".parse().unwrap();
    for (protocol, cuts, scrambles) in [
        // A cycle of even length is odd, so the levels of 6 and 4 points need numbered cards.
        (Protocol::for_group(&alternating(7), 1, None), vec![7, 6, 5, 4, 3], 4),
        // M₁₁ has elements of order 11 and none of order 10 or 9. Its last level is the quaternions.
        (Protocol::for_group(&mathieu_11(), 1, None), vec![11, 10, 9, 8], 6),
        // Only powers of the generator are cuts.
        (
            Protocol::for_group(&group(7, &[&[&[0, 1], &[2, 3], &[4, 5, 6]]]), 1, None),
            vec![2, 3],
            0,
        ),
        // The one element of order 2 fixes the first point.
        (Protocol::for_group(&group(6, &[&[&[0, 1], &[2, 3, 4, 5]]]), 1, None), vec![2, 2], 2),
        // Of the 31,104 elements, too many to try, those with one long cycle must be searched for.
        (Builtin::AnyGroup.protocol(&wreath), vec![12, 2, 9, 2, 6, 2, 3, 2], 0),
    ] {
        assert_eq!(shuffles(&protocol.unwrap()), (cuts, scrambles));
    }
}

/// Shards of one job must play the same steps, whichever generators a search has found.
#[test]
fn the_steps_depend_on_the_group_alone() {
    for group in [
        alternating(8),
        mathieu_11(),
        "hypercube:6".parse::<graph_shuffle::Graph>().unwrap().automorphisms().unwrap(),
    ] {
        let mut others = group.generators().to_vec();
        others.reverse();
        others[0] = others[0].then(&others[1]);
        let again = Group::generated(group.degree(), &others).unwrap();
        let steps = |group| format!("{:?}", Protocol::for_group(group, 1, None).unwrap().steps());
        assert!(steps(&group) == steps(&again), "{group:?}");
    }
}

#[test]
fn what_cannot_be_built_is_refused() {
    let cyclic = group(3, &[&[&[0, 1, 2]]]);
    for (group, pile_size, flaw, words) in [
        (alternating(700), 1, None, "needs at least 490700 cards"),
        (alternating(4), 99_999, None, "the limit is 400000"),
        (alternating(4), 0, None, "cannot be empty"),
        (alternating(4), 1, Some(Flaw::InverseMatch), "Use the `general` protocol"),
        (cyclic, 1, Some(Flaw::SkipFinal), "cuts alone"),
        (group(2, &[]), 1, Some(Flaw::SkipRelabel), "trivial"),
    ] {
        let message = Protocol::for_group(&group, pile_size, flaw).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
