//! A user's program that names every public item of both crates, by its released path and type.
//! It may be added to. A line that has to change shows a broken promise.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use graph_shuffle::{
    Builtin, Colour, Deck, Error, ErrorKind, Fault, Flaw, Graph, Group, MAX_ARCS, MAX_VERTICES,
    Perm, Piles, Probability, Protocol, Run, Shown, Shuffle, Step, Symbol, piles,
};
use graph_shuffle_verifier::{Check, Method, Options, Report, Status, Verdict, verify};
use num_bigint::BigUint;

/// Fails to compile unless each type has all of these traits.
macro_rules! have {
    ([$($bound:tt)*]: $($name:ty),*) => {{
        fn has<T: $($bound)*>() {}
        $(has::<$name>();)*
    }};
}

const _TRAITS: fn() = || {
    have!([Clone + Debug + Send + Sync + 'static]: Builtin, Colour, Deck, Error, Fault, Flaw, Graph,
        Group, Perm, Probability, Protocol, Run, Shuffle, Step, Symbol, Check, Method, Options,
        Report, Status, Verdict);
    have!([Copy]: Builtin, Colour, Flaw, Probability, Symbol, Check, Method, Status, Verdict);
    have!([Eq + UnwindSafe + RefUnwindSafe]: Builtin, Deck, Error, Flaw, Graph, Group, Probability,
        Check, Method, Status);
    have!([Ord]: Colour, Fault, Perm, Symbol, Verdict);
    have!([Hash]: Colour, Fault, Perm, Probability, Symbol);
    have!([Display]: Builtin, Flaw, Perm, Probability, Symbol, Check, Report, Status, Verdict);
    have!([FromStr<Err = Error>]: Builtin, Flaw, Graph, Probability);
    have!([std::error::Error]: Error, Fault);
    have!([serde::Serialize]: Check, Method, Report, Status, Verdict);
    have!([serde::de::DeserializeOwned]: Check, Method, Verdict);
};

#[test]
fn permutations_groups_and_probabilities() -> Result<(), Error> {
    let turn = Perm::from_cycles(3, &[&[0, 1, 2]])?;
    assert_eq!(turn, Perm::new([1, 2, 0])?);
    assert_eq!((turn.degree(), turn.images()), (3usize, &[1usize, 2, 0][..]));
    assert_eq!(turn.then(&turn), turn.inverse());
    assert_eq!((turn.cycles(), turn.to_string()), (vec![vec![0usize, 1, 2]], "(1 2 3)".into()));
    assert!(Perm::identity(3).is_identity());

    let group = Group::generated(3, std::slice::from_ref(&turn))?;
    assert_eq!((group.degree(), group.order()), (3usize, &BigUint::from(3u8)));
    assert_eq!((group.generators(), group.orbits()), (&[turn.clone()][..], vec![vec![0, 1, 2]]));
    assert!(group.contains(&turn));
    assert_eq!(group.rank(&turn), Some(BigUint::from(1u8)));
    assert_eq!(group.element(&BigUint::from(1u8)), Some(turn));

    let third: Probability = "2/6".parse()?;
    assert_eq!((third.numerator(), third.denominator()), (1u64, 3u64));
    Ok(())
}

#[test]
fn graphs() -> Result<(), Error> {
    let path = Graph::undirected(3, [(0, 1), (1, 2)])?;
    assert_eq!(path, Graph::new(3, [(0, 1), (1, 0), (1, 2), (2, 1)])?);
    assert_eq!(path, "path:3".parse()?);
    let path = path.with_names(["a", "b", "c"].map(String::from).into())?;
    assert_eq!((path.vertices(), &path.names()[1]), (3usize, &String::from("b")));
    assert_eq!((path.arcs()[0], path.degrees()), ((0usize, 1usize), vec![2usize, 4, 2]));
    assert!(path.is_symmetric());
    assert_eq!(path.automorphisms()?.order(), &BigUint::from(2u8));
    assert!(Graph::new(MAX_VERTICES + 1, []).is_err());
    assert!(Graph::new(1, vec![(0, 0); MAX_ARCS + 1]).is_err());
    Ok(())
}

#[test]
fn cards_steps_and_runs() -> Result<(), Error> {
    let (red, black) = (Symbol::Red(1), Symbol::Black(2));
    assert_eq!((red.colour(), black.colour(), black.number()), (Colour::Red, Colour::Black, 2u16));
    let _exhaustive = |(Symbol::Red(_) | Symbol::Black(_)), (Colour::Red | Colour::Black)| ();

    let inputs: Piles = piles(0, 2, 2);
    let swap = Perm::new([1, 0])?;
    let steps = vec![
        Step::shuffle(Shuffle::scramble(inputs.clone())).labelled("Shuffle in every way"),
        Step::shuffle(Shuffle::cut(inputs.clone())),
        Step::shuffle(Shuffle::bisection_cut(&[0, 1, 2, 3])),
        Step::shuffle(Shuffle::group(
            inputs.clone(),
            Group::generated(2, std::slice::from_ref(&swap))?,
        )),
        Step::shuffle(Shuffle::weighted(inputs.clone(), vec![(swap, 1u64)])),
        Step::turn([5]),
        Step::turn_if(Colour::Red, [(4, 5)]),
        Step::random_turn(vec![(Vec::new(), 1u64)]),
        Step::arrange([0, 1, 2, 3, 5, 4])?,
        Step::sort(piles(4, 2, 1)),
        Step::permute(Perm::identity(6)),
        Step::branch([4], move |shown: &[Shown]| match shown {
            [Some(symbol)] if *symbol == red => Ok(Vec::new()),
            _ => Err(Error::new("red sorts first")),
        }),
        Step::gather(),
    ];
    let protocol = Protocol::new("all", Deck::new(2, [red, black]).with_pile_size(2), steps)?;
    assert_eq!((protocol.name(), protocol.helping()), ("all", &[red, black][..]));
    let sizes = [protocol.inputs(), protocol.pile_size(), protocol.cards(), protocol.steps().len()];
    assert_eq!(sizes, [2, 2, 6, 13]);
    let run: Run = protocol.run(1u64, 300u64)?;
    let (trace, output): (Vec<Vec<Shown>>, Result<&Perm, &Fault>) = (run.trace(), run.output());
    assert_eq!((trace.len(), trace[6][5], output.map(Perm::degree)), (14, None, Ok(2)));

    let fault = |step: Step| {
        let deck = Deck::new(2, [red]).with_pile_size(2);
        let run = Protocol::new("faulty", deck, vec![step]).unwrap().run(0, 0).unwrap();
        run.output().unwrap_err().clone()
    };
    assert_eq!(fault(Step::abort("no")), Fault::Aborted("no".into()));
    assert_eq!(fault(Step::turn([2])), Fault::InputTurned(1usize));
    assert_eq!(fault(Step::turn([4])), Fault::NotRestored);
    assert_eq!(fault(Step::arrange([1, 0, 2, 3, 4])?), Fault::PileTorn);
    assert!(matches!(fault(Step::follow_chain(inputs.clone())), Fault::Aborted(_)));
    assert!(matches!(fault(Step::match_graph(inputs, &"path:2".parse()?)), Fault::Aborted(_)));
    Ok(())
}

#[test]
fn lazy_shuffles() -> Result<(), Error> {
    let always: Probability = "1".parse()?;
    let lazy =
        [Shuffle::lazy_scramble(piles(0, 9, 1), always), Shuffle::lazy_cut(piles(0, 9, 1), always)];
    let protocol = Protocol::new("idle", Deck::new(9, []), lazy.map(Step::shuffle).into())?;
    assert_eq!(protocol.run(1, 0)?.output(), Ok(&Perm::identity(9)));
    Ok(())
}

#[test]
fn names_lists_and_kinds_of_error() -> Result<(), Error> {
    assert!(Graph::catalogue().any(|(form, _about): (&str, &str)| form == "grid:A,B"));
    assert!(Flaw::FORMS.iter().any(|&(form, _about): &(&str, &str)| form == "lazy-final:P"));
    assert!(Builtin::ALL.iter().any(|&(builtin, _about): &(_, &str)| builtin == Builtin::Cycle));
    assert_eq!(Flaw::SkipFlip.only_for(), Some(Builtin::Dihedral));
    let graph: Graph = "1->3->2->1".parse()?;
    assert_eq!(graph.cycle_order(true), Some(vec![0, 2, 1]));
    assert_eq!(graph.multiplicities().next(), Some(((0, 2), 1)));
    assert_eq!(Builtin::Cycle.protocol(&graph)?.builtin(), Some((Builtin::Cycle, 2)));
    assert_eq!(Step::gather().labelled("End").label(), Some("End"));
    let (turn, mut row) = (graph.automorphisms()?.elements().nth(1).unwrap(), ['a', 'b', 'c']);
    turn.apply(&mut row);
    assert_eq!((row, turn.is_odd()), (['c', 'a', 'b'], false));

    assert_eq!("peterson".parse::<Graph>().unwrap_err().kind(), ErrorKind::UnknownName);
    assert_eq!(Error::new("no").kind(), ErrorKind::Input);
    for kind in [ErrorKind::OutOfReach, ErrorKind::Bug] {
        assert_eq!(Error::of_kind(kind, "no").kind(), kind);
    }
    let _: fn() -> std::process::ExitCode = graph_shuffle_verifier::command_line;
    Ok(())
}

#[test]
fn the_papers_protocols_and_their_flaws() -> Result<(), Error> {
    let (graph, half): (Graph, _) = ("cycle:4".parse()?, "1/2".parse()?);
    assert_eq!(Builtin::Cycle.protocol(&"dicycle:4".parse()?)?.cards(), 12);
    for (flaw, name, builtin) in [
        (Flaw::SkipRelabel, "skip-relabel", Builtin::General),
        (Flaw::SkipFinal, "skip-final", Builtin::General),
        (Flaw::CutFinal, "cut-final", Builtin::General),
        (Flaw::NaiveFinal, "naive-final", Builtin::General),
        (Flaw::LazyRelabel(half), "lazy-relabel:0.5", Builtin::General),
        (Flaw::LazyFinal(half), "lazy-final:0.5", Builtin::General),
        (Flaw::SkipFlip, "skip-flip", Builtin::Dihedral),
        (Flaw::InverseMatch, "inverse-match", Builtin::General),
        (Flaw::InputLeft, "input-left", Builtin::General),
    ] {
        assert_eq!((flaw.to_string(), name.parse()), (name.into(), Ok(flaw)));
        assert_eq!(builtin.variant(&graph, 1, Some(flaw))?.name().parse(), Ok(builtin));
    }
    Ok(())
}

#[test]
fn verification() -> Result<(), Error> {
    let graph: Graph = "path:3".parse()?;
    let by = |flaw, options: Options| -> Result<Report, Error> {
        verify(&Builtin::General.variant(&graph, 1, flaw)?, &graph.automorphisms()?, &options)
    };
    let sampled = Options::default().trials(1000u64).seed(1u64).alpha(0.001f64).threads(1usize);
    for (flaw, options, method, verdict, security) in [
        (None, Options::default(), Method::Symmetry, Verdict::Proved, Status::Holds),
        (None, sampled.clone(), Method::Sample, Verdict::Passed, Status::Holds),
        (None, sampled.trials(1), Method::Sample, Verdict::Inconclusive, Status::Untested),
        (
            Some(Flaw::SkipFinal),
            Options::default().method(Method::Exact).reduce(false),
            Method::Exact,
            Verdict::Refuted,
            Status::Fails,
        ),
    ] {
        let report = by(flaw, options)?;
        assert_eq!((report.method(), report.verdict()), (method, verdict));
        let checks = [Check::Model, Check::Support, Check::Security].map(|c| report.check(c));
        assert_eq!(checks, [Status::Holds, Status::Holds, security]);
        assert_ne!(report.check(Check::Uniformity), Status::Fails);
        assert_eq!(report.to_json(), serde_json::to_string(&report).unwrap());
        assert!(report.to_string().contains(&format!("\n{verdict}: ")));
    }
    let _exhaustive =
        |(Status::Holds | Status::Fails | Status::Untested),
         (Verdict::Proved | Verdict::Passed | Verdict::Inconclusive | Verdict::Refuted)| ();
    assert!(Verdict::Proved < Verdict::Passed && Verdict::Inconclusive < Verdict::Refuted);
    Ok(())
}

#[test]
fn listings() -> Result<(), Error> {
    use graph_shuffle_verifier::{Listing, ListingReport, verify_listing};

    fn is_shareable<T: Clone + std::fmt::Debug + Send + Sync>(_: &T) {}

    let listing: Listing = Listing::published("four-card-and")?;
    assert_eq!((listing.name(), listing.cards()), ("four-card-and", 4));
    assert!(Listing::names().any(|name: &'static str| name == listing.name()));
    assert_eq!(Listing::published("no-such").unwrap_err().kind(), ErrorKind::UnknownName);
    assert_eq!(Listing::parse("empty", "").unwrap_err().kind(), ErrorKind::Input);

    let report: ListingReport = verify_listing(&listing, &Options::default())?;
    is_shareable(&(listing, report.clone()));
    assert_eq!((report.verdict(), report.method()), (Verdict::Proved, Method::Exact));
    let checks = [Check::Termination, Check::Correctness, Check::Security, Check::Model];
    let held = [Status::Holds, Status::Holds, Status::Holds, Status::Untested];
    assert_eq!(checks.map(|check| report.check(check)), held);
    assert_eq!(
        (report.expected_shuffles(), report.runtime()),
        (Some("8".into()), Some("las-vegas"))
    );
    assert_eq!(report.to_json(), serde_json::to_string(&report).unwrap());
    assert!(report.to_string().contains("proved"));

    let graph: Graph = "dicycle:3".parse()?;
    let shuffle =
        verify(&Builtin::General.protocol(&graph)?, &graph.automorphisms()?, &Options::default())?;
    assert_eq!(shuffle.check(Check::Termination), Status::Untested);
    Ok(())
}

#[test]
fn groups_that_no_graph_has() -> Result<(), Error> {
    use graph_shuffle::Hypergraph;

    have!([Clone + Debug + Eq + Send + Sync + 'static]: Hypergraph);
    let names = ["a", "b", "c"].map(String::from).to_vec();
    let hypergraph = Hypergraph::new(3, [vec![1, 0]])?.with_names(names.clone())?;
    assert_eq!((hypergraph.points(), hypergraph.names()), (3, &names[..]));
    assert_eq!(hypergraph.edges(), [[0, 1]]);
    let incidence: &Graph = hypergraph.incidence_graph();
    assert_eq!(Hypergraph::from_incidences(3, incidence.arcs())?.edges(), hypergraph.edges());
    for wrong in [vec![], vec![0, 0], vec![3]] {
        assert!(Hypergraph::new(3, [wrong]).is_err());
    }
    let group: Group = hypergraph.automorphisms()?;
    for protocol in [
        Protocol::for_hypergraph(&hypergraph, 1, None)?,
        Protocol::for_group(&group, 1, None)?,
        Builtin::AnyGroup.protocol(&"1--2,3".parse()?)?,
    ] {
        assert_eq!(verify(&protocol, &group, &Options::default())?.verdict(), Verdict::Proved);
    }
    Ok(())
}
