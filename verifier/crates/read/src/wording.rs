//! Pieces of notes and messages.

/// The user's text in backticks: short, and without characters that would steer a terminal.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 48;
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let start: String = text.chars().take(LONGEST).map(printable).collect();
    let rest = if text.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("`{start}{rest}`")
}

/// The first few of `items`, quoted.
pub fn listed<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let mut items = items.into_iter();
    let first: Vec<String> = items.by_ref().take(6).map(|item| quoted(item.as_ref())).collect();
    match items.count() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}

/// `1 line`, `2 lines`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The note for data that a file attaches to its vertices and edges.
pub fn ignored(what: &str) -> String {
    format!("Ignored {what}: weights, colours and other data do not restrict the group.")
}
