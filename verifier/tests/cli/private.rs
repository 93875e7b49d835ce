//! Private steps, in `explain` and on the page.

use super::wider::*;
use super::*;

fn explain(listing: &str, flags: &str) -> Ran {
    Desk::new().feed(&format!("verify explain --protocol - {flags}"), listing)
}

/// The lines of a run that tell a secret, from the secret on.
fn secrets(ran: &Ran) -> Vec<&str> {
    let steps = ran.out.lines().filter(|line| line.starts_with("line "));
    let last_cells = steps.filter_map(|line| line.rsplit("  ").next());
    last_cells.filter(|cell| cell.starts_with(char::is_alphabetic)).collect()
}

/// With x = 0 the first card is ♣, so after Alice's swap Bob sees ♥.
#[test]
fn a_secret_shows_only_to_its_player_or_with_hidden() {
    let run = |flags: &str| {
        explain(PRIVATE_XOR, &format!("--input x=0,y=1 --outcomes 1 {flags}")).exits(0)
    };
    let all = ["Alice tosses 1", "Alice moves the cards", "Bob sees ♥", "Bob moves the cards"];
    assert_eq!(secrets(&run("--hidden")), all);
    assert_eq!(secrets(&run("--as Bob,Alice")), all);
    assert_eq!(secrets(&run("--as Alice")), all[..2]);
    assert_eq!(secrets(&run("--as Bob")), all[2..]);
    assert!(secrets(&run("").says("Bob looks 1 as u")).is_empty());
}

#[test]
fn runs_that_a_player_cannot_tell_apart_print_alike() {
    let as_player = |listing: &str, name: &str, flags: &str| {
        explain(listing, &format!("--as {name} {flags}")).exits(0).out
    };
    let bob = |input: &str, toss: u8| {
        as_player(PRIVATE_XOR, "Bob", &format!("--input {input} --outcomes {toss}"))
    };
    assert_eq!(bob("x=0,y=1", 1), bob("x=1,y=1", 0));
    assert_ne!(bob("x=0,y=1", 1), bob("x=0,y=1", 0));

    let alice =
        |input: &str| as_player(THREE_CARD_AND, "Alice", &format!("--input {input} --seed 1"));
    assert_eq!(alice("a=0,b=0"), alice("a=0,b=1"));
    assert!(alice("a=1,b=1").contains(" on a = 1: ") && alice("a=1,b=1").contains("announces 1."));

    let carol = |cut: &str| as_player(ONE_WOLF, "Carol", &format!("--outcomes '{cut}'"));
    assert_eq!(carol("id"), carol("(1 2 3)"));
    assert!(carol("(1 3 2)").contains("Carol gets output 3, which is ♥ and means 1."));
}

#[test]
fn a_slip_in_as_gets_a_remedy() {
    explain(PRIVATE_XOR, "--as alise").exits(2).says("Did you mean `Alice`?");
    explain(PRIVATE_XOR, "--as Eve").exits(2).says("`Alice`, `Bob`");
    explain(PRIVATE_XOR, "--as Bob --hidden").exits(2).says("cannot be used with");
    explain(ADD_MOD_3, "--as Bob").exits(2).says("the listing has none");
    Desk::new().run("verify explain --graph petersen --as Bob").exits(2);
}

#[test]
fn a_run_with_no_input_or_no_output_names_none() {
    let ran = explain(ONE_WOLF, "--seed 1").exits(0).says("lay the cards");
    assert!(!ran.out.contains(" on :"), "{}", ran.out);
    explain(SHARES, "--seed 1").exits(0).says("with no output.");
}

#[test]
fn a_witness_shows_the_secrets() {
    Desk::new()
        .feed("verify --protocol - --no-report", &biased_toss())
        .exits(1)
        .says("Alice tosses ")
        .says("Bob sees ");
}

fn page(listing: &str, code: i32) -> String {
    let desk = Desk::new();
    desk.feed("verify --protocol - --out r", listing).exits(code);
    desk.read("r/report.html").replace("&#x2f;", "/")
}

/// The text of each row of the table of coalitions.
fn coalitions(page: &str) -> Vec<String> {
    let table = page.split_once("id=\"coalitions\"").unwrap().1.split_once("</table>").unwrap().0;
    let text = |row: &str| {
        let cells = row.split(['<', '>']).step_by(2).filter(|cell| !cell.trim().is_empty());
        Vec::from_iter(cells).join(" | ")
    };
    table.split("<tr>").skip(2).map(text).collect()
}

/// Bob sees ♥ with probability 2/3 or 1/3, by x. That is 1 − H(1/3) = 0.0817 bits.
#[test]
fn the_page_lists_the_coalitions_with_those_that_leak_first() {
    let page = page(&biased_toss(), 1);
    assert_eq!(
        coalitions(&page),
        [
            "Bob | fails | 0.0817 bits | 1/3",
            "the onlookers | holds | 0 bits | 0",
            "Alice | holds | 0 bits | 0"
        ]
    );
    assert!(page.contains("<dt>Private operations</dt><dd>1 toss, 1 look and 2 perms</dd>"));
    assert!(page.contains("This is what the onlookers see."));
    assert_eq!(page.matches("Bob sees").count(), page.matches("class=\"secret\">Bob sees").count());
}

/// Of eight players there are 1 + 8 + 28 + 56 coalitions, and 1 + 7 + 21 have the last player.
#[test]
fn a_long_table_of_coalitions_is_cut() {
    let players = String::from_iter((1..=8).map(|player| format!("player P{player}\n")));
    let page = page(&format!("{players}coalitions 3\nrow s\nP8 looks 1\nannounce"), 1);
    let rows = coalitions(&page);
    assert!(
        rows.len() == 40 && rows[..29].iter().all(|row| row.contains("P8 | fails | 1 bit | 1"))
    );
    assert!(page.contains("40 of the 93 coalitions, and security fails for 29"));
}

#[test]
fn the_page_claims_no_more_than_was_checked() {
    let shares = page(SHARES, 0);
    assert!(!shares.contains("correct and secure") && !shares.contains("the right outputs"));
    for text in
        ["any 2 players or fewer", "3 or more players who compare", "only its secrecy was checked"]
    {
        assert!(shares.contains(text), "{text}");
    }
    assert!(page(ONE_WOLF, 0).contains("apart from the outputs that they get"));
    let lottery = page(LOTTERY, 0);
    assert!(
        lottery.contains("nothing of the input or the outputs")
            && !lottery.contains("Who learns what")
    );
}
