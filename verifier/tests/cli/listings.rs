//! Listings on the command line and in the gate.

use super::*;

#[test]
fn a_listing_comes_by_name_from_a_file_or_from_a_pipe() {
    let (desk, named) = (Desk::new(), result("--protocol six-card-and", 0));
    desk.run("verify --protocol six-card-and").exits(0).says("proved: it computes a & b");
    let folder = "reports/six-card-and";
    assert_eq!(
        desk.list(folder),
        [
            "listing.cards",
            "report.html",
            "result.json",
            "states.csv",
            "summary.csv",
            "tree-figure.tex",
            "tree.svg",
            "tree.tex"
        ]
    );
    let text = desk.read(&format!("{folder}/listing.cards"));
    let wide = |order: fn(u16) -> [u8; 2]| {
        Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(order))
    };
    let saved = [
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
    ];
    for bytes in saved {
        std::fs::write(desk.path("six-card-and.txt"), bytes).unwrap();
        let mut read =
            desk.run("verify --protocol six-card-and.txt --json --no-report").exits(0).json();
        read["command"] = named["command"].clone();
        assert_eq!(read, named);
    }
    let piped = desk.feed("verify --protocol - --json --no-report", &text).exits(0).json();
    assert_eq!(piped["function"], named["function"]);
}

#[test]
fn the_adder_is_proved_and_a_slip_in_it_is_not() {
    let adder = "python3 \"$FIXTURES/../scripts/adder.py\" 4";
    let proved = Desk::new()
        .run(&format!("{adder} | verify --protocol - --json --no-report"))
        .exits(0)
        .json();
    assert_eq!(
        (&proved["protocol"]["inputs"], &proved["function"]["expected_shuffles"]),
        (&256.into(), &"12".into())
    );
    Desk::new()
        .run(&format!("{adder} | sed '9s/HC/CH/' | verify --protocol -"))
        .exits(1)
        .says("it can end wrongly");
}

#[test]
fn each_witness_is_played_again_by_its_command() {
    for file in listing_files().iter().filter(|file| file.to_string_lossy().contains("broken-")) {
        for method in ["", "--trials 1e5 --seed 1"] {
            let witness =
                result(&format!("--protocol '{}' {method}", file.display()), 1)["witness"].take();
            let run = Desk::new().run(witness["command"].as_str().unwrap()).exits(0).out;
            let mut turns = run.lines().filter(|line| line.contains(" turn "));
            for view in witness["trace"].as_array().unwrap() {
                assert!(turns.next().unwrap().contains(view.as_str().unwrap()), "{file:?}: {run}");
            }
        }
    }
}

#[test]
fn explain_plays_the_input_that_is_asked_for() {
    let explain =
        |flags: &str| Desk::new().run(&format!("verify explain --protocol six-card-and {flags}"));
    explain("--input 'b=1, a=1' --seed 1")
        .exits(0)
        .says("on a = 1, b = 1")
        .says("is ♥♣, which is 1, as it should be");
    assert!(!explain("--input a=1,b=0 --outcomes id").exits(0).out.contains("♥♣♣♥♣♥"));
    explain("--input a=1,b=0 --outcomes id --hidden")
        .exits(0)
        .says("♥♣♣♥♣♥")
        .says("line 10  result 3 4");
    explain("--input a=1,b=0 --outcomes '(1 4)(2 5)(3 6)'").exits(0).says("result 5 6");
    explain("--input a=1,b=0 --outcomes '(1 4)'").exits(2).says("cannot be outcome 1");
    explain("--input a=1,b=0 --outcomes 'id; id'").exits(2).says("more are given");
    explain("--input a=2,b=0").exits(2).says("has no input");
    explain("--input a=1").exits(2).says("Give a value for each");
    explain("--outcomes id").exits(2).says("--input");
}

#[test]
fn what_is_for_shuffle_protocols_is_refused() {
    for (arguments, cause) in [
        ("--protocol general", "Give `--graph`"),
        ("--protocol mine.rhai", "Give `--graph`"),
        ("--protocol five-card-trik", "Did you mean `five-card-trick`?"),
        ("--protocol missing.cards", "no such file"),
        ("--protocol half-adder --graph petersen", "takes no graph"),
        ("--protocol half-adder --flaw cut-final", "`--flaw` is for shuffle protocols"),
        ("--protocol half-adder --method symmetry", "is for shuffle protocols"),
        (
            "--protocol half-adder --trials 1e3 --shard 0/2 --out r",
            "`--shard` is for shuffle protocols",
        ),
    ] {
        let desk = Desk::new();
        desk.run(&format!("verify {arguments}")).exits(2).says(cause);
        assert!(desk.list(".").is_empty(), "{arguments}");
    }
}

#[test]
fn the_list_has_the_cost_of_each_published_listing() {
    let list = Desk::new().run("verify list").exits(0).out;
    let row = list.lines().find(|line| line.contains("five-card-finite-and")).unwrap();
    assert!(row.split_whitespace().take(4).eq(["five-card-finite-and", "5", "14/3", "finite"]));
    assert!(row.ends_with("after Koch, Walzer and Härtel (2015)"));
}

#[test]
fn a_report_replaces_one_of_the_other_family_whole() {
    let desk = Desk::new();
    desk.run("verify --protocol half-adder --out r && verify --graph cube --out r").exits(0);
    assert!(
        !desk.list("r").iter().any(|file| file.starts_with("tree") || file.starts_with("states"))
    );
}

#[test]
fn a_tree_of_the_users_own_is_kept_and_stops_only_a_listing() {
    let desk = Desk::new();
    desk.write("r/tree.svg", "mine");
    desk.run("verify --graph cube --out r").exits(0);
    desk.run("verify --protocol half-adder --out r").exits(2).says("will not be overwritten");
    assert_eq!(desk.read("r/tree.svg"), "mine");
}

#[test]
fn a_folder_from_before_the_figure_file_takes_a_run_even_if_the_user_has_that_name() {
    let desk = Desk::new();
    let as_released = "verify --protocol half-adder --out r && rm r/tree-figure.tex && \
                       grep -v tree-figure r/.verify-files >ledger && mv ledger r/.verify-files";
    desk.run(as_released).exits(0);
    desk.run(as_released).exits(0);
    desk.write("r/tree-figure.tex", "mine");
    for _ in 0..2 {
        let ran = desk.run("verify --protocol six-card-and --out r").exits(0);
        ran.says("r/report.html").says("tree-figure.tex is not as `verify` wrote it, and was kept");
    }
    assert!(desk.read("r/tree.tex").contains("Six-card AND"));
    desk.run("verify --graph cube --out r").exits(0);
    assert_eq!(desk.read("r/tree-figure.tex"), "mine");
}

#[test]
fn an_interrupted_proof_is_no_proof() {
    let desk = Desk::new();
    desk.run("python3 \"$FIXTURES/../scripts/adder.py\" 8 > adder.cards").exits(0);
    usage::signalled(&desk, "--protocol adder.cards", "INT").exits(130);
    assert_eq!(untimed(&desk.read("r/result.json"))["verdict"], "inconclusive");
}

#[test]
fn the_gate_holds_a_listing_to_its_figures() {
    let gate = |keys: &str| {
        let desk = Desk::new();
        desk.write(
            "manifest.toml",
            &format!("version = 1\n[[entry]]\nprotocol = 'four-card-and'\n{keys}"),
        );
        desk.run("verify gate .")
    };
    gate("verdict = 'proved'\ncards = 4\nexpected_shuffles = 8\nruntime = 'las-vegas'").exits(0);
    gate("verdict = 'proved'\nexpected_shuffles = '15/2'").exits(1).says("is 8, not 15/2");
    gate("verdict = 'proved'\nruntime = 'finite'").exits(1).says("the runtime is las-vegas");
    gate("verdict = 'refuted'\nfails = ['correctness']").exits(1);
    gate("verdict = 'proved'\nshuffles = 8").exits(2).says("a key for shuffle protocols");
    gate("verdict = 'passed'\ntrials = 1000\nruntime = 'finite'")
        .exits(2)
        .says("sampling cannot give");
}

#[test]
fn the_shipped_corpus_has_every_listing() {
    let manifest = std::fs::read_to_string(fixtures().join("manifest.toml")).unwrap();
    for name in listing_files().iter().map(|file| file.file_stem().unwrap().to_string_lossy()) {
        let entries = [format!("\"{name}\""), format!("\"listings/{name}.cards\"")];
        assert!(entries.iter().any(|entry| manifest.contains(entry)), "{name}");
    }
}

/// The arrangement (2 4 1 3) puts the second card first, so 2 goes to 1, 1 to 3, 3 to 4 and 4 to 2.
#[test]
fn a_refuted_cycle_through_all_the_cards_may_be_an_arrangement() {
    let warnings = |perm: &str, code: i32| {
        let listing = format!("row a b\ncompute a, b\n{perm}\nresult 3 1, 4 2");
        let ran = Desk::new().feed("verify --protocol - --json --no-report", &listing);
        ran.exits(code).json()["warnings"].to_string()
    };
    for perm in ["perm (2 4 1 3)", "(perm, (2413))"] {
        let hint = warnings(perm, 1);
        assert!(
            hint.contains("line 3: ") && hint.contains("write `perm (1 3 4 2)` instead"),
            "{hint}"
        );
    }
    assert_eq!(warnings("perm (1 3 4 2)", 0), "[]");
    for perm in ["perm (1 2 3 4)", "perm (2 4 1)", "perm (2 4)(1 3)"] {
        assert_eq!(warnings(perm, 1), "[]", "{perm}");
    }
}

#[test]
fn slow_effort_and_memory_move_the_limits_of_the_exact_method() {
    let desk = Desk::new();
    let verify =
        |flags: &str| desk.run(&format!("verify --protocol one.cards --no-report {flags}"));
    // Each input leads to 8! rows, and then to 9!.
    desk.write("one.cards", "row a 1..8\ncompute a\nscramble 3..10\nturn 3\nresult 1 2");
    verify("--effort 0.01").exits(2).says("more than 10,485 rows").says("Raise `--effort`");
    verify("--effort 0.5 --memory 1G").exits(0).says("one.cards --effort 0.5 --memory 1024");
    desk.write("one.cards", "row a 1..9\ncompute a\nscramble 3..11\nturn 3\nresult 1 2");
    verify("--memory 16M").exits(2).says("`--memory`");
    verify("--effort 2 --trials 1e3").exits(2).says("for the exact method on a listing");
    desk.run("verify --graph cube --memory 1G").exits(2).says("for the exact method on a listing");
}

#[test]
fn a_witness_with_a_toss_of_one_value_is_played_again() {
    let desk = Desk::new();
    desk.write(
        "one.cards",
        "player A\nrow a\ncompute a\nA tosses r in 0..0\nA tosses s in 3..4\nA looks 1\nresult 1 2",
    );
    let result = desk.run("verify --protocol one.cards --json --no-report").exits(1).json();
    desk.run(result["witness"]["command"].as_str().unwrap()).exits(0).says("A looks 1");
}
