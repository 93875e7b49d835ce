//! Flags, messages, exit codes and signals.

use std::time::Duration;

use super::*;

#[test]
fn the_main_job_prints_a_summary_and_a_command_that_repeats_it() {
    let desk = Desk::new();
    let ran = desk
        .run("verify --graph petersen --trials 1e5 --alpha 1e-9")
        .exits(0)
        .says("|Aut₀| = 120")
        .says("80 cards")
        .says("\npassed: ");
    assert!(
        ran.err.is_empty() && !ran.out.contains('\x1b'),
        "a pipe gets no progress and no colour"
    );
    let repeat = ran.out.lines().find_map(|line| line.strip_prefix("repeat")).unwrap();
    let again = desk.run(&format!("{repeat} --json --no-report")).json();
    assert_eq!(again, untimed(&desk.read("reports/petersen-general-1e5/result.json")));
}

#[test]
fn colour_can_be_forced_and_refused() {
    let coloured = |settings| {
        Desk::new().run(&format!("{settings} verify --graph cube --no-report")).out.contains('\x1b')
    };
    assert!(coloured("CLICOLOR_FORCE=1"));
    assert!(!coloured("CLICOLOR_FORCE=1 NO_COLOR=1"));
}

#[test]
fn bad_input_is_refused_with_the_remedy_and_leaves_nothing_behind() {
    let desk = Desk::new();
    for (arguments, remedy) in [
        ("--graph petersen --trials 0", "from 1 to 1e15"),
        ("--graph petersen --trials -5", "from 1 to 1e15"),
        ("--graph petersen --trials 1e30", "from 1 to 1e15"),
        ("--graph petersen --alpha 2", "between 0 and 1"),
        ("--graph petersen --alpha nan", "between 0 and 1"),
        ("--graph petersen --threads 0", "Give 1 to"),
        ("--graph petersen --seed -1", "whole number"),
        ("--graph petersen --pile-size 0", "at least 1"),
        ("--graph petersen --pile-size 99999999999999999", "limit is 400000"),
        ("--graph cycle:0", "at least 1"),
        ("--graph paley:15", "odd prime"),
        ("--graph complete:1000000", "limit is 1024"),
        ("--graph peterson", "Did you mean `petersen`?"),
        ("--graph absent.g6", "absent.g6"),
        ("--graph cube --protocol generel", "Did you mean `general`?"),
        ("--graph cube --protocol absent.rhai", "absent.rhai"),
        ("--graph cube --protocol cycle", "`general`"),
        ("--graph cube --flaw skip-flip", "--protocol dihedral"),
        ("--graph cube --flaw lazy-final:2", "from 0 to 1"),
        ("--graph cube --method exact --trials 5", "Leave out `--trials`"),
        ("--graph cube --method symmetry --no-reduce", "exact mode"),
        ("--graph petersen --method exact --no-reduce", "Leave out `--no-reduce`"),
        ("--graph higman-sims --method exact", "Use `--method symmetry`"),
        ("--graph petersen --method exact --flaw lazy-final:0.5", "Use `--method symmetry`"),
        ("--graph petersen --method exact --flaw naive-final", "Use `--method sample`"),
        ("--group '(1 2 3),(2 3 4)'", "24"),
        ("--trials 5", "--graph"),
    ] {
        let ran = desk.run(&format!("verify {arguments}")).exits(2).says(remedy);
        assert!(ran.out.is_empty() && desk.list("").is_empty(), "{arguments}");
    }
}

#[test]
fn list_help_and_completions_name_what_there_is() {
    let desk = Desk::new();
    desk.run("verify list")
        .exits(0)
        .says("88,704,000")
        .says("circulant:N,S")
        .says("dihedral")
        .says("lazy-final:P");
    desk.run("verify --help").exits(0).says("verify --graph petersen --trials 1e7");
    desk.run("verify completions bash").exits(0).says("--no-reduce");
}

#[test]
fn a_closed_pipe_costs_neither_the_exit_code_nor_the_report() {
    let desk = Desk::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    Ran::of(
        desk.command("verify --graph cube --flaw skip-final --out r")
            .stdout(writer)
            .spawn()
            .unwrap(),
    )
    .exits(1);
    assert!(desk.read("r/report.html").contains("Refuted"));
}

/// Starts an endless job, and signals it once its folder shows that it has begun.
pub fn signalled(desk: &Desk, arguments: &str, signal: &str) -> Ran {
    for patience in [200, 1000, 5000] {
        let _ = std::fs::remove_dir_all(desk.path("r"));
        let child = desk.command(&format!("exec verify {arguments} --out r")).spawn().unwrap();
        while !desk.path("r").exists() {
            std::thread::sleep(Duration::from_millis(10));
        }
        std::thread::sleep(Duration::from_millis(patience));
        desk.run(&format!("kill -{signal} {}", child.id())).exits(0);
        let ran = Ran::of(child);
        // On a busy machine the signal may come before the first trial.
        if signal == "KILL" || !(ran.out.is_empty() || ran.out.contains("\"trials\":0")) {
            return ran;
        }
    }
    panic!("the job never began");
}

#[test]
fn ctrl_c_gives_the_result_so_far_which_its_command_repeats() {
    let desk = Desk::new();
    let partial =
        signalled(&desk, "--graph cube --trials 1e14 --alpha 1e-9 --json", "INT").exits(130).json();
    assert_eq!((&partial["partial"], &partial["verdict"]), (&true.into(), &"inconclusive".into()));
    let again =
        desk.run(&format!("{} --json --no-report", partial["command"].as_str().unwrap())).json();
    assert_eq!(again["sample"]["tests"], partial["sample"]["tests"]);
    signalled(
        &desk,
        "--graph 1--2,3--4,5--6 --method exact --no-reduce --flaw skip-relabel",
        "INT",
    )
    .exits(130)
    .says("inconclusive (partial)");
}

#[test]
fn termination_and_a_hang_up_give_the_result_so_far_and_leave_nothing_unfinished() {
    for signal in ["TERM", "HUP"] {
        let desk = Desk::new();
        desk.write("two.g6", "Bw\nBg\n");
        for (job, word) in [
            ("--graph cube", "partial"),
            ("--graph two.g6", "partial"),
            ("--graph cube --shard 0/2", "not saved"),
        ] {
            let job = format!("{job} --trials 1e14 --seed 1 --alpha 1e-9");
            signalled(&desk, &job, signal).exits(130).says(word);
            assert_eq!(desk.path("r/report.html").exists(), word == "partial");
            assert_eq!(desk.run("find . -name '.unfinished-*'").out, "", "{job}");
        }
    }
}

#[test]
fn a_job_under_nohup_outlives_a_hang_up() {
    let desk = Desk::new();
    let mut child = desk.command("exec nohup verify --graph - --out r").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"Bw\n".repeat(20_000).as_slice()).unwrap();
    while !desk.path("r").exists() {
        std::thread::sleep(Duration::from_millis(10));
    }
    desk.run(&format!("kill -HUP {}", child.id())).exits(0);
    drop(input);
    Ran::of(child).exits(0).says("20,000");
}

#[test]
fn explain_follows_the_papers_steps_and_hides_what_lies_face_down() {
    let desk = Desk::new();
    let open = desk.run("verify explain --graph paper-example --seed 1").exits(0).out;
    let headings =
        Vec::from_iter(open.lines().filter(|line| line.starts_with('(')).map(|line| &line[..2]));
    assert_eq!(headings, ["(1", "(2", "(3", "(3", "(3", "(4", "(5", "(6", "(6", "(7"]);
    assert!(
        open.contains("R1 ? | R2 ? | R3 ? | R4 ? | R5 ? | 1 2 | 1 3 | 2 1 | 2 3 | 3 4 | 3 5")
            && !open.contains("x1")
    );
    desk.run("verify explain --graph paper-example --seed 1 --hidden")
        .says("(x1) (x2) (x3) (x4) (x5) | R1");
}

#[test]
fn explain_replays_a_witness() {
    let witness =
        &result("--graph dicycle:4 --flaw inverse-match --trials 1000 --seed 5", 1)["witness"];
    let ending = format!("σ = {}, which is not in the group", witness["output"].as_str().unwrap());
    Desk::new().run(witness["command"].as_str().unwrap()).exits(0).says(&ending);
}

#[test]
fn a_group_gets_a_graph_that_can_be_saved_and_read_back() {
    let desk = Desk::new();
    let built = desk
        .run("verify --group '(1 2)(3 4 5 6)' --save-graph g.dot --json --no-report")
        .exits(0)
        .json();
    assert!(
        built["protocol"]["cards"].as_u64().unwrap() <= 32 && built["graph"]["group_order"] == "4"
    );
    assert_eq!(
        desk.run("verify --graph g.dot --json --no-report").exits(0).json()["symmetry"],
        built["symmetry"]
    );
    desk.run("verify --group '(1 2)' --save-graph g.dot").exits(2).says("will not be overwritten");
}

#[test]
fn a_run_says_what_it_read() {
    let desk = Desk::new();
    desk.write("g.csv", "source,target,weight\nann,bo,2\nbo,cy,5\n");
    desk.run("verify --graph g.csv --no-report")
        .exits(0)
        .says("3 vertices, 4 arcs, undirected, read as")
        .says("weight");
    desk.run("verify --graph g.csv --directed --no-report")
        .says("2 arcs, directed")
        .says("--graph g.csv --directed");
    desk.feed("verify --graph /dev/stdin --directed --no-report", "bo ann\n")
        .says("--graph 'bo,ann,bo->ann'");
    desk.write("cube", "1 2\n");
    desk.run("verify --graph cube --no-report").says("8 vertices").says("./cube");
}

#[test]
#[cfg(target_os = "linux")]
fn sixteen_threads_fit_a_clusters_cap_on_memory() {
    for job in ["petersen --trials 1e6 --seed 1", "cube --method exact"] {
        Desk::new()
            .run(&format!("ulimit -v 2000000 && verify --graph {job} --threads 16"))
            .exits(0);
    }
}
