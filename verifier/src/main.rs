//! The `verify` command.

fn main() -> std::process::ExitCode {
    graph_shuffle_verifier::command_line()
}
