//! What people paste from papers, which must neither change a meaning nor hide a slip.

use super::*;

pub(super) const LATEX: &str = r"row $a\ b\ \clubsuit\,\heartsuit$
compute $\overline{\bar{a} \lor \lnot b}$
\begin{enumerate}
\item $(\mathsf{perm}, (2\;4\;3))$. % rearrange
\item $\left(\textsf{shuf}, \left\{{\sf id}\colon \frac{1}{2},
    (1~4)(2~5)(3~6): \tfrac12 \right\}\right)$ \\
\item \(\mathrm{perm}\ (2\,4\,3)^{-1}\)
\item $(\mathsf{turn}, \{1, 2\})$
  $\fbox{$\clubsuit$}\textcolor{red}{\heartsuit} \Rightarrow (\mathsf{result}, 5, 6)$
  ${\heartsuit}{\clubsuit}$: \texttt{result} 3 4
\end{enumerate}
";

pub(super) const NUMBERED: &str = "row a b ♣ ♥
compute a & b
 7: perm 2→4, 4→3, 3→2
 8: cut 1 2 3 | 4 5 6  // hide
 9: turn 1 4
10:   ♣♥:
11:     perm (2 4 3)^2
12:     result 5 6
13:   ♥♣ -> result 2 3
";

const CUT: &str = "cut 1 2 3 | 4 5 6";

#[test]
fn whole_listings_mean_what_they_print() {
    assert_eq!(meaning(LATEX), meaning(AND));
    let plain = "row a b ♣ ♥\ncompute a & b\nperm (2 4 3)\ncut 1 2 3 | 4 5 6\nturn 1 4\n  \
                 ♣♥: perm (2 3 4); result 5 6\n  ♥♣: result 2 3";
    assert_eq!(meaning(NUMBERED), meaning(plain));
    assert_eq!(of(NUMBERED)["verdict"], "proved");
}

#[test]
fn latex_and_the_letters_of_a_pdf_are_read() {
    assert_same_meaning(&[
        &[(CUT, r"(\mathsf{shuf}, \{\mathsf{id}, (1\,4)(2\,5)(3\,6)\})")],
        &[(CUT, r"\textbf{shuffle} $\langle (1\ 4)(2\ 5)(3\ 6) \rangle$")],
        &[(CUT, r"cut $[1, 2, 3 \mid 4, 5, 6]$")],
        &[("♣", r"\clubsuit{}"), ("♥", r"$\heartsuit$")],
        &[("a & b", r"$\neg(\neg a \vee \neg b) \oplus 0$")],
        &[("a b", r"$x_{1}$ $x_{2}$"), ("a & b", r"x_1 \& x\_2")],
        &[("perm (2 4 3)", "perm~(2~4~3)")],
        &[(CUT, "(shuﬄe, {id, (1 4)(2 5)(3 6)})")],
        &[(CUT, "(𝗌𝗁𝗎𝖿, {𝗂𝖽: ½, (1 4)(2 5)(3 6): 1⁄2})")],
    ]);
    // A bar in the row negates the bit, so its first card is ♥ when it is 0.
    assert_eq!(of("row $\\overline{a}$\ncompute a\nresult 2 1")["verdict"], "proved");
}

#[test]
fn numbers_comments_and_wrapped_lists_are_read() {
    let numbered = |[first, second, third, turn]: [&'static str; 4]| {
        [("perm (2 4 3)", first), (CUT, second), ("perm (2 3 4)", third), ("turn", turn)]
    };
    assert_same_meaning(&[
        &numbered(["1: (perm, (2 4 3))", "2: cut 1..3 | 4..6", "3: perm (2 3 4)", "turn"]),
        &numbered(["1. perm (2 4 3)", "2) cut 1..3 | 4..6", "(3) perm (2 3 4)", "Step 4: turn"]),
        &numbered(["1.1 perm (2 4 3)", "1.2. cut 1..3 | 4..6", "２．perm (2 3 4)", "3.\tturn"]),
        &[("turn", "4: turn"), ("  ♥♣:", "5:")],
        &[("  ♥♣:", "5.")],
        // The steps line up, and their numbers do not.
        &[
            ("perm (2 4 3)", "6.  perm (2 4 3)"),
            ("cut", "7.  cut"),
            ("perm (2 3 4)\nturn", "8.  perm (2 3 4); turn"),
            ("  ♣♥", "9.    ♣♥"),
            ("  ♥♣", "10.   ♥♣"),
        ],
        &[("turn", "3: goto 4\nlabel 4\n4: turn")],
        &[("row", "1: row"), ("compute", "2: compute")],
        &[
            ("perm (2 4 3)", "% Step 1 (of $3\nperm (2 4 3) % ; restart"),
            (CUT, "//\ncut 1..3 | 4..6// {"),
        ],
        &[("♥\ncompute", "♥ % [2] \ncompute")],
        &[(CUT, "shuffle {id, % stay\n\n   (1 4)(2 5)(3 6)  # swap\n}")],
        &[(CUT, "shuffle <id,\n(1 4)(2 5)(3 6)>"), ("(2 4 3)", "(2\n4 3)")],
        &[(CUT, "(cut, [1 2 3 |\n  4 5 6])"), ("a & b", "(a +\n  b) / 2 % 2")],
        &[("♣♥:", "♣♥ ->"), ("♥♣:", "else =>")],
        &[("♣♥:", "♣♥→"), ("♥♣:", "♥♣ ⇒")],
    ]);
}

#[test]
fn arrows_and_powers_are_the_permutations_that_they_name() {
    assert_same_meaning(&[
        &[("(2 4 3)", "2→4, 4→3, 3→2")],
        &[("(2 4 3)", "3 -> 2, 1 -> 1, 2 ↦ 4 ↦ 3")],
        &[("(2 4 3)", "(2 3 4)^2"), ("perm (2 3 4)\n", "perm (2 4 3)⁻¹\n")],
        &[("(2 4 3)", "(2 4 3)^{4} (1 5)^0 (6)")],
        &[(CUT, "shuffle {(1..6)^0, (1 2 3 4 5 6)³}")],
    ]);
}

#[test]
fn a_title_keeps_what_would_start_a_comment() {
    let title = |text: &str| of(text)["protocol"]["title"].clone();
    assert_eq!(
        title(&format!("title 50% of $a$ // ﬁne; (so # not this\n{AND}")),
        "50% of $a$ // ﬁne; (so"
    );
    assert_eq!(title(&AND.replace("\ncompute", "; title 50% // sure; compute")), "50% // sure");
}

#[test]
fn no_slip_is_hidden() {
    assert_refused(
        AND,
        &[
            ("a & b", "a & b % the AND", 2, "`%` is a remainder"),
            ("a & b", "a & b % AND", 2, "`%` is a remainder"),
            ("a & b", "a & b // 1", 2, "a division or a comment"),
            ("b\nperm (2 4 3)", "b; perm (2 4 3) % first", 2, "`%` is a remainder"),
            ("♣ ♥\n", "♣ [♥] // two more\n", 1, "a division or a comment"),
            ("a & b", "$a^2$", 2, "a power in LaTeX"),
            ("a & b", r"\frac{2}{2} * a & b", 2, "expected nothing more"),
            ("a & b", r"a + b \bmod 2", 2, "the LaTeX command `\\bmod`"),
            ("a & b", "~a & b", 2, "`~` could be"),
            ("row a b", "row a ~b", 1, "`~` could be"),
            ("♣ ♥\n", "¢À ¢¾\n", 1, "a suit in another encoding"),
            ("♣ ♥\n", "â™£ â™¥\n", 1, "a suit in another encoding"),
            ("turn", "\u{1b}[32mturn", 6, "a control character"),
            (CUT, "cut 1~6", 4, "`~` could be"),
            (CUT, r"cut $1, \ldots, 6$", 4, "the LaTeX command `\\ldots`"),
            (CUT, r"cut 1 2 3 \\ 4 5 6", 4, "expected nothing more"),
            (CUT, r"cut 1 2 3 \% 4 5 6", 4, "expected nothing more"),
            (CUT, "shuffle {id: 0%,\n(1 4): 1%\n}", 4, "per cent"),
            (CUT, "shuffle {id, (1 2)\n(3 4)}", 5, "a new permutation, or more cycles"),
            (CUT, "shuffle {id: 1/2, (1 2): 1/2", 4, "this `{` is never closed"),
            (CUT, "cut 1 2 3 |\n4 5 6", 4, "expected a position at the end"),
            ("(2 4 3)", "(2 4 3", 3, "this `(` is never closed"),
            ("(2 4 3)", "2→4, 4→3", 3, "goes to position 3, and the one there goes nowhere"),
            ("(2 4 3)", "2→4, 2→3, 4→2", 3, "two arrows leave position 2"),
            ("(2 4 3)", "2→4, 3→4, 4→2", 3, "two cards go to position 4"),
            ("(2 4 3)", "(1 5 6)(2 4 3)^2", 3, "of the last cycle, or of them all"),
            ("(2 4 3)", "(2 4)^2 (4 3)", 3, "twice in one permutation"),
            ("  ♥♣: result", "  ♥♣: perm id\n\\quad result", 9, "indented by LaTeX"),
            (
                "perm (2 3 4)",
                "label 2\n1: perm id\n2: perm id\n3: goto 2",
                8,
                "or to the step of that number",
            ),
        ],
    );
}

#[test]
fn a_number_that_may_be_an_arm_is_no_number_of_a_step() {
    let numbered_cards = "row a(1 2)\ncompute a\nturn 1\n  1: announce 0\n  2: announce 1\n";
    assert_eq!(of(numbered_cards)["verdict"], "proved");
    assert_eq!(of(&numbered_cards.replace("turn", "1: turn"))["verdict"], "proved");
    assert_refused(
        numbered_cards,
        &[
            ("  1:", "1:", 4, "under no turn"),
            ("  2:", "2:", 5, "under no turn"),
            ("  2:", "    2:", 5, "under no turn"),
            ("turn 1\n  1:", "1: turn 1\n1:", 4, "under no turn"),
            ("  2:", "  2.", 5, "is in no arm"),
        ],
    );
}

#[test]
fn a_step_with_no_number_is_not_drawn_into_a_numbered_arm() {
    let text = "row a ♣ ♥\ncompute a\n1. cut 3 4\n2. turn 3\n3.   ♥: perm (1 2)\n   perm (1 2)\n4. result 1 2";
    for text in [text, &text.replace("1. cut", "cut")] {
        let error = Listing::parse("mixed", text).unwrap_err().to_string();
        assert!(error.contains("whether the steps' numbers count as indentation"), "{error}");
    }
    assert_eq!(of(&text.replace("\n   perm", "\n       perm"))["verdict"], "proved");
}
