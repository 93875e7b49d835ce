//! Jobs under a limit on the process's memory.

use itertools::Itertools;

use super::*;

/// The program takes about half of this before it does anything.
const TIGHT: &str = "ulimit -v 100000";

#[test]
fn a_search_takes_what_the_limit_leaves() {
    let search =
        "verify search --row 'a b' --compute 'a & b' --shuffles uniform-closed --runtime las-vegas";
    for (limit, name) in [("ulimit -v 105000", "`ulimit -v`"), ("ulimit -d 65000", "`ulimit -d`")] {
        let ran = Desk::new().run(&format!("{limit}; {search} --json --no-report"));
        let search = &ran.exits(3).says(name).json()["search"];
        assert_eq!(search["stopped_by"], "memory");
        assert!(search["memory_mib"].as_u64().unwrap() < 60);
    }
}

#[test]
fn small_jobs_fit_under_a_tight_limit() {
    for job in
        ["--graph petersen", "--graph cycle:5 --trials 2000 --seed 1", "--protocol four-card-and"]
    {
        Desk::new().run(&format!("{TIGHT}; verify {job}")).exits(0);
    }
}

#[test]
fn a_job_that_does_not_fit_names_the_limit_and_the_remedy() {
    let desk = scripted("scramble(inputs()); cut(inputs()); output();");
    desk.write("thrice.rhai", "for i in 0..3 { scramble(inputs()); } output();");
    let shuffle = format!("shuffle <({}), (3 4)>\n", (3..=256).join(" "));
    let head = format!("row a {}\ncompute a\n", "C H ".repeat(127));
    desk.write("groups.cards", &format!("{head}{}result 1 2\n", shuffle.repeat(110)));
    desk.write(
        "rows.cards",
        &format!("{head}scramble {}\nturn 3\nresult 1 2\n", (3..=20).join(" ")),
    );
    for (job, remedy) in [
        ("--protocol groups.cards", "fewer `shuffle <…>` lines"),
        ("--protocol rows.cards", "`--trials 1e6`"),
        ("--graph empty:10 --protocol s.rhai --method exact", "`--method sample`"),
        ("--graph empty:10 --protocol thrice.rhai --method exact", "`--method sample`"),
        ("--graph empty:9 --method exact", "`--method sample`"),
        ("--graph cycle:11 --method exact", "`--method sample`"),
        ("--graph petersen --threads 64", "ask for fewer"),
    ] {
        let ran = desk.run(&format!("{TIGHT}; verify {job}")).exits(2);
        ran.says("the 97 MiB that `ulimit -v` allows").says(remedy);
    }
}

#[test]
fn a_chain_that_is_sure_to_be_too_large_is_not_built() {
    // Building it would meet the limit on memory first.
    for group in ["M23", "M24"] {
        let line =
            format!("ulimit -v 300000; verify --group {group} --protocol any-group --method exact");
        Desk::new().run(&line).exits(2).says("which is out of reach");
    }
}
