//! The statistics against SciPy. `scripts/scipy_values.py` writes the values.

use serde::de::DeserializeOwned;

use super::tails::chi_square_tail;
use super::*;

fn scipy<T: DeserializeOwned>(key: &str) -> Vec<T> {
    let all: serde_json::Value = serde_json::from_str(include_str!("scipy.json")).unwrap();
    let rows: Vec<T> = serde_json::from_value(all[key].clone()).unwrap();
    assert!(rows.len() >= 3);
    rows
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 2e-6 * expected, "{found} is not {expected}");
}

fn table_of(counts: &[Vec<u64>]) -> ContingencyTable {
    ContingencyTable { columns: counts[0].len(), counts: counts.concat() }
}

#[test]
fn tails_agree_with_scipy() {
    for (statistic, df, p) in scipy("chi_square") {
        assert_close(chi_square_tail(statistic, df), p);
    }
    for (count, mean, p) in scipy("poisson") {
        assert_close(poisson_tail(count, mean), p);
    }
    for (n, k, m, j, p) in scipy("fisher") {
        assert_close(fisher_tail((n, k), (m, j)), p);
    }
    for (df, alpha, noncentrality) in scipy("noncentrality") {
        assert_close(detectable_noncentrality(df, alpha, 0.95), noncentrality);
    }
}

#[test]
fn the_test_of_independence_agrees_with_scipy() {
    for (counts, statistic, df, p) in scipy::<(Vec<Vec<u64>>, _, _, _)>("tables") {
        let score = table_of(&counts).pooled((usize::MAX, usize::MAX)).independence().unwrap();
        assert_close(score.statistic, statistic);
        assert_close(score.p, p);
        assert_eq!(score.df, Some(df));
    }
}

#[test]
fn the_occupancy_bound_is_above_the_exact_tail_and_still_useful() {
    for (repeats, draws, size, exact) in scipy::<(_, _, _, f64)>("occupancy") {
        let bound = occupancy_tail(repeats, draws, size);
        assert!(exact <= bound && bound < 1.5 * exact.sqrt(), "{bound} for {exact}");
    }
}

#[test]
fn pooling_leaves_no_small_expected_count() {
    for scale in [1, 3, 40, 1000] {
        let counts = Vec::from_iter((0..30).map(|row| {
            Vec::from_iter((0..12).map(|column| scale * ((row * row + column) % 7) / (1 + column)))
        }));
        let pooled = table_of(&counts).pooled((usize::MAX, usize::MAX));
        let cells = Vec::from_iter(
            (0..pooled.rows.len())
                .flat_map(|r| (0..pooled.columns.len()).map(move |c| (r, c)))
                .map(|(r, c)| pooled.cell(r, c)),
        );
        assert!(cells.len() >= 2 && cells.iter().all(|cell| cell.1 >= 20.0), "{scale}");
        assert_eq!(
            cells.iter().map(|cell| cell.0).sum::<u64>(),
            counts.concat().iter().sum::<u64>()
        );
    }
}

#[test]
fn holm_steps_down_and_never_falls() {
    for (found, expected) in
        holm(&[0.04, 0.01, 0.03, 0.005, 0.9]).into_iter().zip([0.09, 0.04, 0.09, 0.025, 0.9])
    {
        assert_close(found, expected);
    }
}

#[test]
fn the_distance_bound_adds_its_two_margins() {
    // Observed 0.1; mean error √(1/100)/2; and √(2/200) for alpha = e⁻².
    assert_close(distance_bound(&[60, 40], None, (-2f64).exp()), 0.1 + 0.05 + 0.1);
    assert_close(distance_bound(&[60, 40], Some(&[0.9, 0.1]), (-2f64).exp()), 0.3 + 0.05 + 0.1);
}

/// Of the 2¹² ways to toss three coins four times each, those that are at least as lopsided are counted.
#[test]
fn the_bound_for_several_coins_is_above_their_exact_tail() {
    let coins = |tosses: u64| [0, 4, 8].map(|shift| u64::from((tosses >> shift & 15).count_ones()));
    let measure =
        |tosses: u64| coins(tosses).map(|heads| heads.abs_diff(2).pow(2)).iter().sum::<u64>();
    let bound = |tosses: u64| coins_tail(coins(tosses).into_iter().map(|heads| [heads, 4 - heads]));
    for tosses in (0..4096).step_by(7) {
        let as_lopsided = (0..4096).filter(|&other| measure(other) >= measure(tosses)).count();
        assert!(bound(tosses) >= as_lopsided as f64 / 4096.0);
    }
    // All heads give x = 12 and k = 3.
    assert!((bound(4095) - 8.0 * (-4.5f64).exp()).abs() < 1e-12);
}
