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

/// Each takes many seconds by rows. The first begins with one large orbit, and the second has only two inputs.
const BY_ROWS: [(&str, &str, &str); 2] = [
    (
        "s.rhai",
        "for i in 0..3 { scramble(inputs()); } output();",
        "--graph empty:10 --method exact",
    ),
    (
        "s.cards",
        "row a 1 2 3 4 5 6 7 8\ncompute a\nscramble 3 4 5 6 7 8 9 10\ncut 3 4 5 6 7\ncut 4 5 6 7 8\n\
         scramble 3 4 5 6 7 8 9 10\nturn 3 4 5 6 7 8 9 10\nresult 1 2\n",
        "",
    ),
];

/// Runs a command on a terminal of its own, and presses Ctrl-C once that shows some progress.
const PRESS_CTRL_C: &str = r#"
import os, pty, sys
child, terminal = pty.fork()
if child == 0:
    os.execvpe("verify", ["verify"] + sys.argv[1:], dict(os.environ, TERM="xterm"))
shown, has_pressed = b"", False
try:
    while text := os.read(terminal, 4096):
        shown += text
        if b" gone" in shown and not has_pressed:
            has_pressed = os.write(terminal, b"\x03")
except OSError:
    pass
sys.stdout.buffer.write(shown)
sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
"#;

#[test]
fn exact_mode_by_rows_shows_its_progress_and_gives_a_partial_result() {
    for (file, text, flags) in BY_ROWS {
        let desk = Desk::new();
        desk.write(file, text);
        let line = format!("python3 - --protocol {file} {flags} --out r");
        let ran = desk.feed(&line, PRESS_CTRL_C).exits(130).says("inconclusive");
        assert!(ran.out.contains("rows of cards") || ran.out.contains("operations"), "{}", ran.out);
        assert_eq!(untimed(&desk.read("r/result.json"))["partial"], true);
    }
}
