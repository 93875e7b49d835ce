//! The tests of sampling in words: their names, what a rejection means, and the axes of their tables.

use std::ops::Range;

use super::cards;
use base::words::{clipped, counted, number, p_is, real};
use shuffle::problem::Problem;
use shuffle::statistics::{
    Counted, Fingerprint, MAX_CLASSES, MODULUS, Powerless, REGIONS, SampleFigures, Telling, Test,
    Tested, View, Whereabouts,
};

/// The label of a run of items: that of its one item, or of its first and its last.
pub(crate) fn run_label(run: &Range<usize>, label: impl Fn(usize) -> String) -> String {
    match run.len() {
        1 => label(run.start),
        _ => format!("{} to {}", label(run.start), label(run.end - 1)),
    }
}

/// The names are in the JSON and the CSV, so they never change.
pub(crate) fn name(problem: &Problem, test: Test) -> String {
    match test {
        Test::Outputs => "outputs".into(),
        Test::Coordinates => "coordinates".into(),
        Test::RepeatedOutputs => "repeated outputs".into(),
        Test::Parity => "parity".into(),
        Test::RareOutputs => "rare outputs".into(),
        Test::Destinations => "destinations".into(),
        Test::Repeats(Fingerprint::Opened) => "repeated opened cards".into(),
        Test::Repeats(Fingerprint::Trace) => "repeated traces".into(),
        Test::Peak(Fingerprint::Opened) => "peak of opened cards".into(),
        Test::Peak(Fingerprint::Trace) => "peak of traces".into(),
        Test::Arrangement => "arrangement".into(),
        Test::EarlierPlaces(_) => "earlier places".into(),
        Test::Independence(View::Hashed(Fingerprint::Opened)) => "opened cards".into(),
        Test::Independence(View::Hashed(Fingerprint::Trace)) => "whole trace".into(),
        Test::Independence(View::Of(whereabouts)) => match whereabouts {
            Whereabouts::Place(slot) => {
                format!("place of output {}", cards::input_name(problem, slot))
            }
            Whereabouts::Region(slot) => {
                format!("region of output {}", cards::input_name(problem, slot))
            }
            Whereabouts::Distance(a, b) => {
                format!(
                    "distance of outputs {} and {}",
                    cards::input_name(problem, a),
                    cards::input_name(problem, b)
                )
            }
        },
    }
}

/// What a view's table has as its rows, and as its columns.
pub(crate) fn axes(problem: &Problem, view: View) -> (String, &'static str) {
    match view {
        View::Hashed(Fingerprint::Opened) => ("the set of opened piles".into(), "the output"),
        View::Hashed(Fingerprint::Trace) => ("the trace".into(), "the output"),
        View::Of(Whereabouts::Place(slot) | Whereabouts::Region(slot)) => (
            format!(
                "the place of output {} after the last shuffle",
                cards::input_name(problem, slot)
            ),
            "which input it is",
        ),
        View::Of(Whereabouts::Distance(a, b)) => {
            let (a, b) = (cards::input_name(problem, a), cards::input_name(problem, b));
            (
                format!("the distance between outputs {a} and {b} after the last shuffle"),
                "which inputs they are",
            )
        }
    }
}

/// Of `of` things that are sorted into `classes` classes, those in a run of classes.
fn members(run: &Range<usize>, classes: usize, of: usize) -> Range<usize> {
    (run.start * of).div_ceil(classes)..(run.end * of).div_ceil(classes)
}

fn numbered(noun: &str, run: &Range<usize>) -> String {
    format!("{noun} {}", run_label(run, |index| (index + 1).to_string()))
}

pub(crate) fn row_label(problem: &Problem, view: View, run: &Range<usize>) -> String {
    let cards = problem.protocol.cards();
    let wrapped = |span| if span > MODULUS { format!(" (mod {MODULUS})") } else { String::new() };
    match view {
        View::Hashed(_) => numbered("class", run),
        View::Of(Whereabouts::Place(_)) => format!("{}{}", numbered("place", run), wrapped(cards)),
        View::Of(Whereabouts::Region(_)) => numbered("place", &members(run, REGIONS, cards)),
        View::Of(Whereabouts::Distance(..)) => {
            let distance = |row: usize| (row as isize - (cards % MODULUS) as isize).to_string();
            format!("distance {}{}", run_label(run, distance), wrapped(2 * cards))
        }
    }
}

pub(crate) fn column_label(
    problem: &Problem,
    figures: &SampleFigures,
    view: View,
    run: &Range<usize>,
) -> String {
    let n = problem.group.degree();
    let (_, columns) = view.size(problem.protocol.cards(), n, figures.tabulated);
    match (view, figures.tabulated) {
        (View::Hashed(_), Some(..=MAX_CLASSES)) => {
            run_label(run, |rank| cards::output_of_rank(problem, rank))
        }
        (View::Hashed(_), _) => numbered("class", run),
        (View::Of(Whereabouts::Distance(..)), _) => {
            let pair = |at: usize| {
                format!(
                    "({}, {})",
                    cards::input_name(problem, at % n),
                    cards::input_name(problem, (at % n + at / n) % n)
                )
            };
            format!("inputs {}", run_label(&members(run, columns, n * n), pair))
        }
        (View::Of(_), _) => {
            format!(
                "input {}",
                run_label(&members(run, columns, n), |input| cards::input_name(problem, input))
            )
        }
    }
}

fn fingerprint(test: Test) -> &'static str {
    if test == Test::Repeats(Fingerprint::Trace) { "trace" } else { "opened cards" }
}

/// What it means that a test rejects. With `shows_p`, the test's p-value follows what it is evidence for.
pub(crate) fn complaint(
    problem: &Problem,
    figures: &SampleFigures,
    tested: &Tested,
    shows_p: bool,
) -> String {
    let evidence =
        if shows_p { format!(" (adjusted p {})", p_is(tested.p_adjusted)) } else { String::new() };
    let claim = match tested.test {
        Test::Independence(view) => predicts(problem, view),
        Test::EarlierPlaces(slot) => format!(
            "the place of output {} after the last shuffle that moved it predicts which input it is",
            cards::input_name(problem, slot)
        ),
        Test::Outputs => "some outputs come more often than they should".into(),
        Test::Coordinates | Test::Destinations => {
            "some inputs go to some places more often than to others".into()
        }
        _ => "outputs repeat more often than uniform ones would".into(),
    };
    let Some(telling) = &tested.telling else { return format!("{claim}{evidence}") };
    let count = count(problem, figures, tested.test, telling);
    match telling.p {
        Some(p) if p <= figures.alpha => {
            format!("{claim}{evidence}: {count} (p {} for this count alone)", p_is(p))
        }
        // The fault is spread over many counts, and chance could have made any one of them.
        Some(_) => format!("{claim}{evidence}, though no one count shows it"),
        None if let Test::Peak(of) = tested.test => {
            format!("{}: {count}{evidence}", predicts(problem, View::Hashed(of)))
        }
        None => format!("{count}{evidence}"),
    }
}

fn predicts(problem: &Problem, view: View) -> String {
    let (seen, secret) = axes(problem, view);
    format!("{seen} predicts {secret}")
}

fn count(problem: &Problem, figures: &SampleFigures, test: Test, telling: &Telling) -> String {
    let Telling { of, observed, expected, .. } = telling;
    let story = match *of {
        Counted::OddOutputs => {
            let outputs = counted(figures.trials, "output");
            return format!("{} of {outputs} were odd, and half should be", number(observed));
        }
        Counted::Output(rank) => format!(
            "the output {} came {}",
            clipped(&cards::output_of_rank(problem, rank), 80),
            counted(observed, "time")
        ),
        Counted::Cell(view, ref rows, ref columns) => format!(
            "at {} it was {} in {}",
            row_label(problem, view, rows),
            column_label(problem, figures, view, columns),
            counted(observed, "trial")
        ),
        Counted::Arranged => format!(
            "the last shuffle leaves the inputs in one arrangement too often: its class came {}",
            counted(observed, "time")
        ),
        Counted::Agreeing(pairs) => format!(
            "trials with the same {} have the same output too often: {} of {} did",
            fingerprint(test),
            number(observed),
            counted(pairs, "pair")
        ),
    };
    format!("{story}, against {} expected", real(*expected))
}

pub(crate) fn why_not_run(problem: &Problem, test: Test, why: Powerless) -> String {
    match why {
        Powerless::TooFewTrials => "too few trials".into(),
        Powerless::NotTabulated => format!("the {} is too large to tabulate", cards::noun(problem)),
        Powerless::OneLevel => "the chain has one level, which is the output itself".into(),
        Powerless::SeenByOutputs => "the test `outputs` sees each output by itself".into(),
        Powerless::SeenNeverVaried(view) => format!("{} never varied", axes(problem, view).0),
        Powerless::SecretNeverVaried(view) => format!("{} never varied", axes(problem, view).1),
        Powerless::SameWhenExchanged => "exchanging two outputs changed no arrangement".into(),
        Powerless::NoEarlierPlace => "no such place varied, or the trials are too few".into(),
        Powerless::OldShards => "shards of format 1 lack its counts".into(),
        Powerless::NoRepeats => {
            format!("no two of the trials kept had the same {}", fingerprint(test))
        }
    }
}

/// What a pass is worth.
pub(crate) fn worth(problem: &Problem, figures: &SampleFigures) -> Option<String> {
    let (test, detectable) = figures.detectable_distance?;
    let of_what =
        if test == Test::Outputs { "" } else { " in any one coordinate of the stabiliser chain" };
    let bound = figures.distance_bound.map_or(String::new(), |bound| {
        format!(
            " The output's distance is at most {}, with confidence 1 − {}.",
            real(bound),
            real(figures.alpha)
        )
    });
    Some(format!(
        "A bias of {} (total variation distance from {}){of_what} would have been caught with \
         95% power.{bound}",
        real(detectable),
        cards::ideal(problem)
    ))
}
