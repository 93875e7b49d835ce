//! Shuffles that are sometimes idle.

use super::*;

#[test]
fn one_idle_shuffle_in_ten_million_is_refuted_at_any_size() {
    for (graph, order) in [("petersen", 120u64), ("coxeter", 336), ("higman-sims", 88_704_000)] {
        let [last, first] = ["final", "relabel"].map(|which| {
            let found = result(&format!("--graph {graph} --flaw lazy-{which}:1e-7"), 1);
            assert_eq!([&found["method"], &found["checks"]["security"]], ["symmetry", "fails"]);
            Desk::new().run(found["witness"]["command"].as_str().unwrap()).exits(0).says("σ = (),");
            found
        });
        // An idle last shuffle gives the whole output away, and a working one hardly ever looks idle.
        let leak = last["exact"]["leak_bits"].as_f64().unwrap();
        assert!((leak / 1e-7 / (order as f64).log2() - 1.0).abs() < 1e-9, "{graph}: {leak}");
        assert_eq!([&last["exact"]["distance"], &last["checks"]["uniformity"]], ["0", "holds"]);
        // An idle first shuffle gives the identity.
        let distance = num_rational::Ratio::new(order - 1, order * 10_000_000);
        assert_eq!(first["exact"]["distance"], distance.to_string());
    }
}

#[test]
fn a_lazy_shuffle_that_is_not_needed_is_proved_harmless() {
    for flaw in ["lazy-final:1e-7", "lazy-relabel:0.5", "lazy-final:1"] {
        assert_eq!(result(&format!("--graph frucht --flaw {flaw}"), 0)["verdict"], "proved");
    }
    assert_eq!(result("--graph petersen --flaw lazy-final:0", 0)["verdict"], "proved");
}

#[test]
fn several_lazy_shuffles_are_refuted_too() {
    let checks = |arguments: &str| {
        let found = result(&format!("--graph {arguments}"), 1);
        assert!(found["witness"]["summary"].as_str().unwrap().contains("() is likelier than"));
        ["uniformity", "security"].map(|check| found["checks"][check].clone())
    };
    assert_eq!(checks("petersen --pile-size 2 --flaw lazy-final:1e-7"), ["holds", "fails"]);
    assert_eq!(checks("grid:6,6 --flaw lazy-relabel:1e-7")[1], "fails");
}

#[test]
fn a_script_says_that_a_shuffle_is_idle() {
    let desk = Desk::new();
    let run = |script: &str, (from, to), graph: &str| {
        let text = std::fs::read_to_string(fixtures().join("protocols").join(script)).unwrap();
        assert!(text.contains(from), "{from}");
        desk.write("lazy.rhai", &text.replace(from, to));
        desk.run(&format!("verify --graph {graph} --protocol lazy.rhai --json --no-report"))
            .exits(1)
            .json()
    };
    let scripted = run(
        "general.rhai",
        ("scramble(same_degree)", "lazy_scramble(same_degree, 1e-7)"),
        "petersen",
    );
    assert_eq!(scripted["exact"], result("--graph petersen --flaw lazy-relabel:1e-7", 1)["exact"]);
    let within =
        run("fewer-cards.rhai", ("scramble(cards)", r#"lazy_scramble(cards, "1e-7")"#), "coxeter");
    assert_eq!([&within["method"], &within["checks"]["security"]], ["symmetry", "fails"]);
    // A cut that is idle half the time leaves 100 cards as they were with chance 1/2 + 1/200.
    let cut = run("cycle.rhai", ("scramble(piles)", "lazy_cut(piles, 0.5)"), "dicycle:100");
    assert_eq!(cut["exact"]["distance"], "99/200");
}

#[test]
fn the_report_plots_the_leak_against_the_chance() {
    let desk = Desk::new();
    desk.run("verify --graph petersen --flaw lazy-final:0.003 --out r").exits(1);
    let page = desk.read("r/report.html");
    // log₂ 120 is 6.91.
    for point in ["P = 1: 6.91", "P = 0.1: 0.691", "P = 0.003: 0.0207", "P = 1.0e-9: 6.9e-9"] {
        assert!(page.contains(&format!("<title>{point}</title>")), "{point}");
    }
    desk.run("verify --graph path:3 --flaw lazy-relabel:0.1 --out r").exits(1);
    let rows = table(&desk.read("r/outputs.csv"));
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &*row["probability"])), ["0.55", "0.45"]);
}

#[test]
fn a_tiny_bias_is_not_rounded_away_in_words() {
    // Whatever is seen, the last shuffle moved nothing with probability P + (1 − P)/2.
    let ran = Desk::new().run("verify --graph empty:2 --flaw lazy-final:1e-12 --no-report");
    ran.exits(1)
        .says("1/2 plus 1/2000000000000, and should have 1/2")
        .says("1/2 minus 1/2000000000000");
}

#[test]
fn the_leak_of_a_harmful_shuffle_that_hardly_ever_works_keeps_its_digits() {
    let desk = Desk::new();
    for idle in ["0.5", "0.999999999999", "0.9999999999999999999"] {
        let script = format!(
            "let k = vertices().map(|i| red(i)); turn(k);
             let p = vertices().map(|i| [input(i), k[i - 1]]);
             scramble([k[0], k[1]]); scramble([p[0], p[1]]); lazy_scramble([k[2], k[3]], {idle:?});
             turn(k); match_graph(p); output();"
        );
        desk.write("mine.rhai", &script);
        let [proof, exact] = ["symmetry", "exact"].map(|method| {
            let job = format!("verify --graph empty:4 --protocol mine.rhai --method {method}");
            let found = desk.run(&format!("{job} --json --no-report")).exits(1).json();
            found["exact"]["leak_bits"].as_f64().unwrap()
        });
        assert!((proof / exact - 1.0).abs() < 1e-9, "{idle}: {proof} for {exact}");
    }
}
