#!/usr/bin/env python3
"""Print the SciPy values that the statistics are tested against.

scripts/scipy_values.py > verifier/crates/math/src/stats/scipy.json
"""

import json
from fractions import Fraction

import numpy as np
import scipy
from scipy import optimize, stats

Row = list[object]


def chi_square_tails() -> list[Row]:
    """Statistic, degrees of freedom, and tail."""
    return [
        [x, df, float(stats.chi2.sf(x, df))]
        for df in (1, 2, 7, 119, 30_345, 1_048_575)
        for x in (float(stats.chi2.isf(p, df)) for p in (0.9, 0.05, 1e-5, 1e-200))
    ]


def poisson_tails() -> list[Row]:
    """Count, mean, and the chance of that count or more."""
    cases = [(1, 1e-12), (2, 1e-12), (2, 1e-6), (3, 0.2), (40, 11.5), (900, 793.6)]
    return [[k, mean, float(stats.poisson.sf(k - 1, mean))] for k, mean in cases]


def fisher_tails() -> list[Row]:
    """Trials and successes of two samples, and the one-sided p-value."""
    cases = [(1, 1, 50_000, 0), (36, 30, 5_000_000, 41_700), (30_240, 300, 5000, 42)]
    rows: list[Row] = []
    for n, k, m, j in [*cases, (10, 0, 100, 25), (6, 6, 250, 250)]:
        table = np.array([[k, n - k], [j, m - j]])
        test = stats.fisher_exact(table, alternative="greater")
        rows.append([n, k, m, j, float(test.pvalue)])
    return rows


def noncentrality(df: int, alpha: float) -> float:
    """The noncentrality at which a chi-square test has 95% power."""
    critical = stats.chi2.isf(alpha, df)
    return float(
        optimize.brentq(lambda nc: stats.ncx2.sf(critical, df, nc) - 0.95, 1, 1e5)
    )


def tables() -> list[Row]:
    """Counts, Pearson's statistic of independence, its df and p-value."""
    random = np.random.default_rng(1)
    rows: list[Row] = []
    for shape, bump in [((2, 2), 0), ((5, 3), 0), ((6, 8), 90)]:
        counts = random.poisson(400, shape)
        counts[0, 0] += bump
        test = stats.chi2_contingency(counts, correction=False)
        rows.append([counts.tolist(), test.statistic, int(test.dof), test.pvalue])
    return rows


def occupancy_tail(repeats: int, draws: int, size: int) -> float:
    """The exact chance that so many uniform draws repeat an earlier one."""
    ways = [1] + [0] * size
    for _ in range(draws):
        ways = [0] + [
            ways[seen] * seen + ways[seen - 1] * (size - seen + 1)
            for seen in range(1, size + 1)
        ]
    return float(Fraction(sum(ways[: draws - repeats + 1]), size**draws))


def main() -> None:
    """Print one key a line."""
    occupancies = [(1, 23, 365), (4, 23, 365), (55, 200, 400), (392, 500, 120)]
    levels = [(1, 0.05), (119, 4e-5), (251_999, 1e-5)]
    values = {
        "scipy": scipy.__version__,
        "chi_square": chi_square_tails(),
        "poisson": poisson_tails(),
        "fisher": fisher_tails(),
        "noncentrality": [[df, a, noncentrality(df, a)] for df, a in levels],
        "tables": tables(),
        "occupancy": [[*case, occupancy_tail(*case)] for case in occupancies],
    }
    lines = (f'  "{key}": {json.dumps(value)}' for key, value in values.items())
    print("{\n" + ",\n".join(lines) + "\n}")


if __name__ == "__main__":
    main()
