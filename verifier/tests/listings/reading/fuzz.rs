//! Listings with random edits.

use graph_shuffle::machine::Stream;

use super::*;

/// What an edit may put in, with broken bars between.
const PIECES: [&str; 5] = [
    "\n¦\r¦\t¦  ¦,¦;¦:¦#¦(¦)¦{¦}¦<¦>¦[¦]¦|¦..¦?¦!¦-¦/¦0¦1¦9¦♣¦H¦♠¦é¦東¦１¦\u{3000}¦\u{fe0f}¦\u{1b}",
    "else¦id¦restart¦goto A¦label A¦announce¦title ¦18446744073709551616¦9223372036854775807",
    "%¦//¦$¦~¦\\¦\\,¦\\{¦\\mathsf{¦\\frac12¦\\overline{a}¦\\quad¦ﬄ¦→¦^2¦^{-1}¦²¦⅓¦1:¦2.¦(3)¦Step 4",
    " in 0..2¦hot(a)¦[a]¦let z = ¦if(¦distinct(¦ shows ¦ in any order¦ in any rotation¦\nsort 1 2\n",
    "\nchance z\n¦\nplayer Z\n¦\ncoalitions 2\n¦ knows a¦ gets 1¦Alice ¦Bob ¦tosses r¦looks 1¦ as u¦ if r",
];

/// `FUZZ_ROUNDS=1000000` makes a long run, and `FUZZ_SEED` another one.
#[test]
fn fuzzed_listings_give_a_verdict_or_an_error_that_names_them() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |setting| setting.parse().unwrap());
    let pieces = Vec::from_iter(PIECES.iter().flat_map(|pieces| pieces.split('¦')));
    let mut originals = Vec::from_iter(all_listings().into_iter().map(|(_, text)| text));
    // These few have most of the notation, so together they count as much as all the others.
    let rich = [forms::ADDITION, forms::COMPARISON, pasted::LATEX, pasted::NUMBERED, players::GAME];
    originals.extend(rich.repeat(originals.len() / rich.len()).into_iter().map(String::from));
    let (mut stream, mut read) = (Stream::new(setting("FUZZ_SEED", 1), 0), 0);
    let rounds = setting("FUZZ_ROUNDS", 10_000);
    let mut below = |bound: usize| stream.below(bound as u64) as usize;
    for _ in 0..rounds {
        let mut text = Vec::from_iter(originals[below(originals.len())].chars());
        for _ in 0..1 + below(3) {
            let start = below(text.len() + 1);
            let end = text.len().min(start + [0, 1, below(20)][below(3)]);
            let new = match below(4) {
                0 => Vec::new(),
                1 => text[start..end].repeat(2),
                _ => pieces[below(pieces.len())].chars().collect(),
            };
            text.splice(start..end, new);
        }
        let text = String::from_iter(text);
        match Listing::parse("fuzzed", &text) {
            Ok(listing) => {
                let report = verify_listing(&listing, &Options::default())
                    .unwrap_or_else(|error| panic!("{error}\n{text}"));
                assert!(report.to_string().contains(&report.verdict().to_string()));
                read += 1;
            }
            Err(error) => assert!(error.to_string().starts_with("fuzzed"), "{text}"),
        }
    }
    assert!(read > rounds / 10, "{read}");
}
