//! Signals that come twice, and signals to a method that does not know how much work it has.

use std::io::Read;
use std::process::Child;
use std::time::Duration;

use super::*;

/// A census that cannot end by itself, since nobody reads the rest of what it prints.
fn blocked_census(desk: &Desk) -> Child {
    desk.write("many.g6", &"Bw\n".repeat(20_000));
    let mut child = desk.command("exec verify --graph many.g6 --json --out r").spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    // The pipe fills meanwhile.
    std::thread::sleep(Duration::from_millis(500));
    child
}

#[test]
fn a_signal_and_its_echo_are_one_request() {
    for signal in ["INT", "TERM"] {
        let desk = Desk::new();
        let child = blocked_census(&desk);
        let kill = format!("kill -{signal} {}", child.id());
        desk.run(&format!("{kill}; sleep 0.05; {kill}; sleep 0.05")).exits(0);
        Ran::of(child).exits(130);
        assert!(desk.path("r/report.html").exists(), "{signal}");
    }
}

#[test]
fn a_later_ctrl_c_ends_a_job_that_cannot_stop() {
    let desk = Desk::new();
    let mut child = blocked_census(&desk);
    while child.try_wait().unwrap().is_none() {
        desk.run(&format!("kill -INT {}; sleep 0.3", child.id()));
    }
    Ran::of(child).exits(130);
    assert_eq!(desk.run("find . -name '.unfinished-*'").out, "");
}
