//! A result as the document that is stored and printed.

use graph_shuffle::Group;

use super::{cards, sentences, statistics};
use base::verdict::{SHUFFLE_CHECKS, by_check};
use base::words;
use shuffle::finding::{Evidence, ExactFigures};
use shuffle::problem::Problem;
use shuffle::result::ShuffleResult;
use shuffle::statistics::{SampleFigures, Tested};
use shuffle::witness::{Cause, Odds, Witness};
use store::result::{Document, Judgement};
use store::shuffle_result::{
    ExactSection, Figures, GroupSection, NotRunRow, OddsRow, SampleSection, ShuffleDocument,
    StoredFraction, Subject, SymmetrySection, TestRow, WitnessSection,
};

pub fn document(result: &ShuffleResult) -> ShuffleDocument {
    let ShuffleResult { problem, finding, .. } = result;
    let subject = Subject { graph: result.graph.clone(), protocol: result.protocol.clone() };
    let judgement = Judgement {
        method: finding.method,
        verdict: finding.verdict(),
        checks: finding.checks.clone(),
        reasons: by_check(&SHUFFLE_CHECKS, |check| sentences::reason(result, check)),
        conclusion: sentences::conclusion(result),
    };
    let figures = Figures {
        exact: finding.exact.as_ref().map(exact),
        sample: finding.sample.as_ref().map(|figures| sample(problem, figures)),
        symmetry: finding.symmetry.as_ref().map(|evidence| symmetry(problem, evidence)),
        rounds: finding.rounds.clone(),
        witness: finding.witness.as_ref().map(|found| witness(result, found)),
    };
    let mut document = Document::new(subject, judgement, figures, result.seconds);
    document.notes = sentences::notes(result);
    document.partial = finding.partial;
    document.command.clone_from(&result.command);
    document.timing.simd = finding.sample.as_ref().and_then(|figures| text(&figures.simd));
    document
}

/// As one line. A census spends much time here, so it is compiled with this crate's optimisation.
pub fn line(document: &ShuffleDocument) -> String {
    document.to_json()
}

fn text(value: &Option<impl ToString>) -> Option<String> {
    value.as_ref().map(ToString::to_string)
}

fn exact(figures: &ExactFigures) -> ExactSection {
    ExactSection {
        outcomes: text(&figures.outcomes),
        traces: text(&figures.traces),
        outputs: text(&figures.outputs),
        outside: text(&figures.outside),
        distance: figures.distance.clone().map(StoredFraction),
        leak_bits: figures.leak_bits,
        chi_square_uniformity: text(&figures.chi_square_uniformity),
        chi_square_independence: text(&figures.chi_square_independence),
        outcomes_played: text(&figures.outcomes_played),
        reduction: figures.reduction,
        runtime: figures.is_las_vegas.map(|is| words::runtime(is).into()),
        expected_shuffles: text(&figures.expected_shuffles),
    }
}

pub(super) fn sample(problem: &Problem, figures: &SampleFigures) -> SampleSection {
    let ran = |&Tested { test, score, p_adjusted, .. }: &Tested| TestRow {
        name: statistics::name(problem, test),
        check: test.check(),
        statistic: score.statistic,
        df: score.df,
        p: score.p,
        p_adjusted,
    };
    let not_run = |&(test, why): &_| NotRunRow {
        name: statistics::name(problem, test),
        check: test.check(),
        reason: statistics::why_not_run(problem, test, why),
    };
    SampleSection {
        trials: figures.trials,
        seed: figures.seed,
        alpha: figures.alpha,
        tests: figures.tests.iter().map(ran).collect(),
        not_run: figures.not_run.iter().map(not_run).collect(),
        trials_needed: figures.trials_needed,
        model_failures: figures.model_failures,
        support_failures: figures.support_failures,
        detectable_distance: figures.detectable_distance.map(|(_, distance)| distance),
        distance_bound: figures.distance_bound,
        traces_followed: figures.earlier_rounds.map(|rounds| rounds.traces_followed),
        power_against_leaks: figures.earlier_rounds.map(|rounds| rounds.had_power),
    }
}

fn symmetry(problem: &Problem, evidence: &Evidence) -> SymmetrySection {
    // On the points 1 to n, as GAP writes them.
    let for_gap = |group: &Group| {
        let written = |generator| cards::cycles(generator, ",", |point| point + 1);
        let generators = Vec::from_iter(group.generators().iter().map(written));
        let list = if generators.is_empty() { "()".into() } else { generators.join(", ") };
        GroupSection {
            order: group.order().to_string(),
            generators,
            gap: ["Group([ ", &list, " ])"].concat(),
        }
    };
    SymmetrySection {
        relabellings: evidence.relabellings.to_string(),
        rearrangements: evidence.rearrangements.to_string(),
        stabiliser: text(&evidence.stabiliser),
        image: for_gap(&evidence.image),
        target: for_gap(&problem.group),
        idle_image: evidence.idle_image.as_ref().map(for_gap),
    }
}

fn witness(result: &ShuffleResult, witness: &Witness) -> WitnessSection {
    let (problem, run) = (&result.problem, witness.run.as_ref());
    let (trace_steps, trace) = witness
        .trace()
        .map(|rows| rows.into_iter().map(|(taken, row)| (taken, cards::row(row))).unzip())
        .unzip();
    let odds = |odds: &Odds| OddsRow {
        output: cards::output(problem, &odds.output),
        probability: odds.probability.to_string(),
        required: odds.required.to_string(),
    };
    WitnessSection {
        check: witness.check,
        summary: sentences::conclusion(result),
        test: match witness.cause {
            Cause::Test(index) => {
                Some(statistics::name(problem, sentences::sampled(result).tests[index].test))
            }
            _ => None,
        },
        seed: witness.drawn.map(|(seed, _)| seed),
        trial: witness.drawn.map(|(_, trial)| trial),
        command: result.replay.clone(),
        trace,
        trace_steps,
        output: run
            .and_then(|run| run.ending.as_ref().ok())
            .map(|output| cards::output(problem, output)),
        outputs: (!witness.odds.is_empty()).then(|| witness.odds.iter().map(odds).collect()),
    }
}
