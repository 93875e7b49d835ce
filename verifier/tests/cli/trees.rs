//! The pictures of a tree of states, as files.

use super::*;

const TITLE: &str =
    r#"=1+1 </svg><script>x</script> \input{x} \end{document} 100% $a_1^^M$ & Härtel 日本語"#;

fn hostile(desk: &Desk) {
    let steps = "shuffle {id: 0.4, (1 2)(3 4): 0.6}\nturn 1\n  ♣: result 3 4\n  ♥: result 4 3";
    desk.write("odd.cards", &format!("title {TITLE}\nrow 入力 b_1\ncompute 入力 ^ b_1\n{steps}"));
    desk.run("verify --protocol odd.cards --out r").exits(1);
}

/// The text of each element of this name, or of this class.
fn texts(svg: &str, wanted: &str) -> Vec<String> {
    use quick_xml::events::Event;
    let (mut reader, mut found, mut open) =
        (quick_xml::Reader::from_str(svg), Vec::new(), Vec::new());
    loop {
        let before = reader.buffer_position() as usize;
        match reader.read_event().unwrap() {
            Event::Start(_) => open.push((before, reader.buffer_position() as usize)),
            Event::End(_) => {
                let (tag, inside) = open.pop().unwrap();
                if svg[tag..inside].split(['<', '>', ' ', '"']).any(|word| word == wanted) {
                    let plain =
                        svg[inside..before].split(['<', '>']).step_by(2).collect::<String>();
                    found.push(
                        quick_xml::escape::unescape(&plain)
                            .unwrap()
                            .replace('\u{a0}', " ")
                            .replace('\u{2009}', ""),
                    );
                }
            }
            Event::Eof => return found,
            _ => {}
        }
    }
}

#[test]
fn the_picture_has_the_papers_words() {
    let desk = Desk::new();
    desk.run("verify --protocol four-card-and --out r").exits(0);
    let lines = texts(&desk.read("r/tree.svg"), "text");
    for line in [
        "♣♥♥♣",
        "1/2X01 + 1/2X10",
        "(shuf, {id, (1 3)(2 4)})",
        "(turn, {2})",
        "?♣??  1/2",
        "(perm, (1 2 4 3))",
        "(result, 2, 4) ✓",
    ] {
        assert!(lines.iter().any(|drawn| drawn == line), "no {line} in {lines:?}");
    }
    assert!(
        desk.read("r/tree.tex")
            .contains(r"\club\heart\heart\club & \ratio{1}{2}X_{01} + \ratio{1}{2}X_{10}")
    );
}

#[test]
fn the_manual_shows_the_picture_that_a_run_draws() {
    let desk = Desk::new();
    desk.run("verify --protocol six-card-and --out r").exits(0);
    assert!(
        desk.read("r/tree.svg") == include_str!("../../../docs/tree.svg"),
        "copy it to docs/ again"
    );
}

#[test]
fn the_offending_probabilities_are_marked_in_the_state_and_on_its_branch() {
    let desk = Desk::new();
    desk.run("verify --protocol \"$FIXTURES/listings/broken-swapped-weights.cards\" --out r")
        .exits(1);
    assert_eq!(texts(&desk.read("r/tree.svg"), "fault").concat(), "1/6X002/3X11".repeat(2));
    assert_eq!(desk.read("r/tree.tex").matches(r"\bad{\ratio{1}{6}X_{00}}").count(), 2);
}

#[test]
fn titles_and_names_stay_text() {
    let desk = Desk::new();
    hostile(&desk);
    assert_eq!(texts(&desk.read("r/tree.svg"), "title")[0], TITLE);
    assert!(!desk.read("r/report.html").contains("<script"));
    assert_eq!(table(&desk.read("r/summary.csv"))[0]["title"], format!("'{TITLE}"));
    let tex = desk.read("r/tree.tex");
    let (comment, document) = tex.split_once('\n').unwrap();
    assert!(
        comment == format!("% {TITLE}") && document.is_ascii() && !document.contains(r"\input")
    );
}

/// What stands under the leaves of a listing's tree.
fn endings(listing: &str, code: i32) -> Vec<String> {
    let desk = Desk::new();
    desk.feed("verify --protocol - --out r", listing).exits(code);
    let mut lines = texts(&desk.read("r/tree.svg"), "text");
    lines.retain(|line| line.starts_with("(result") || line.starts_with("(announce"));
    let ticks = lines.iter().filter(|line| line.ends_with('✓')).count();
    assert_eq!(desk.read("r/tree.tex").matches(r"\checkmark").count(), ticks);
    lines
}

#[test]
fn a_leaf_on_a_leaking_path_has_no_tick() {
    let opened = "row a b\ncompute a ^ b\nturn 1\n  ♣: result 3 4\n  ♥: perm (3 4)\nresult 3 4";
    assert_eq!(endings(opened, 1), ["(result, 3, 4)"; 2]);
    // A coin decides whether the input is opened, and the other branch gives nothing away.
    let by_a_coin = "row a b ♣ ♥\ncompute b\ncut 5 6\nturn 5\n  ♣: result 3 4\nturn 1\nresult 3 4";
    assert_eq!(endings(by_a_coin, 1), ["(result, 3, 4) ✓", "(result, 3, 4)", "(result, 3, 4)"]);
    let also_wrong = "row a b\ncompute b\nturn 1\n  ♣: result 3 4\n  ♥: result 4 3";
    assert_eq!(endings(also_wrong, 1), ["(result, 3, 4)", "(result, 4, 3) ✗"]);
}

#[test]
fn every_leaf_of_a_published_listing_has_a_tick() {
    for file in published_files() {
        let endings = endings(&std::fs::read_to_string(&file).unwrap(), 0);
        assert!(!endings.is_empty() && endings.iter().all(|line| line.ends_with('✓')), "{file:?}");
    }
}

fn published_files() -> Vec<PathBuf> {
    let mut files = listing_files();
    files.retain(|file| file.parent().unwrap().ends_with("verifier/listings"));
    assert_eq!(files.len(), 23);
    files
}

/// The SVG of a listing's tree, and the TeX.
fn pictures(listing: &str, code: i32) -> [String; 2] {
    let desk = Desk::new();
    desk.feed("verify --protocol - --out r", listing).exits(code);
    ["r/tree.svg", "r/tree.tex"].map(|name| desk.read(name))
}

#[track_caller]
fn assert_draws(svg: &str, wanted: &[&str]) {
    let lines = texts(svg, "text");
    for line in wanted {
        assert!(lines.iter().any(|drawn| drawn.trim_end() == *line), "no {line} in {lines:?}");
    }
}

/// It has the first state, one after the scramble, two after the turn, and one after both sorts.
#[test]
fn the_sorts_after_a_turn_are_one_arrow_and_an_expected_opening_is_none() {
    let [svg, tex] = pictures(wider::TWO_SORTS, 0);
    assert_eq!((tex.matches(r"\node[state").count(), tex.matches(r"\draw[->").count()), (5, 5));
    assert_draws(&svg, &["(sort, 3 | 4)", "(sort, 1 | 2)", "??♦♠  1/2", "(result, 1, 2) ✓"]);
    assert!(
        texts(&svg, "heart").contains(&"♦".into()) && !texts(&svg, "heart").contains(&"♠".into())
    );
}

#[test]
fn a_turn_that_shows_what_it_must_not_ends_in_a_wrong_leaf() {
    let [svg, tex] = pictures(wider::UNEXPECTED, 1);
    assert_draws(&svg, &["(unexpected cards) ✗", "(result, 1, 2) ✓"]);
    assert_eq!(tex.matches(r"\draw[->, fault").count(), 2);
    assert_eq!(texts(&svg, "fault").concat(), "X0X1✗");
}

#[test]
fn private_steps_are_dashed_and_rows_have_their_notes() {
    let [svg, tex] = pictures(wider::PRIVATE_XOR, 0);
    assert_eq!((svg.matches("dasharray").count(), tex.matches("densely dashed").count()), (4, 4));
    assert_draws(
        &svg,
        &[
            "Alice: (toss, 0..1) as r",
            "Alice: (perm, (1 2)(3 4)) if r",
            "Bob: (look, {1}) as u",
            "Bob: (perm, (3 4)) if u == ♥",
            "♥♣♥♣  r = 1, u = ♥",
            "(result, 3, 4) ✓",
        ],
    );
    assert!(tex.contains("A dashed arrow is a private step"));
}

#[test]
fn the_path_of_a_leak_to_a_player_ends_with_the_look() {
    let [_, tex] = pictures(&wider::biased_toss(), 1);
    assert_eq!((tex.matches(r"\draw[->, fault").count(), tex.matches(r"\draw[->").count()), (3, 4));
}

#[test]
fn no_tick_hides_a_leak_to_a_player_or_a_bias() {
    assert_eq!(endings(&wider::biased_toss(), 1), ["(result, 3, 4)"]);
    assert_eq!(endings(&wider::biased_lottery(), 1), ["(result, 1, 2)"]);
    assert_eq!(endings(wider::LOTTERY, 0), ["(result, 1, 2) ✓"]);
    assert_eq!(
        endings(&wider::LOTTERY.replace("result 1 2", "result 2 1"), 1),
        ["(result, 2, 1) ✗"]
    );
    assert_eq!(endings(wider::SHARES, 0), ["(announce) ✓"]);
}

#[test]
fn without_an_input_a_weight_is_a_number() {
    let [svg, tex] = pictures(wider::ONE_WOLF, 0);
    assert_draws(&svg, &["1", "1/3"]);
    assert!(!tex.contains("X_") && !tex.contains("X$"));
}

#[test]
fn a_tree_with_a_vast_scramble_stops_before_it() {
    let desk = Desk::new();
    let listing = "row a 1..50\ncompute a\nscramble 3..52\nturn 3..52\nresult 1 2";
    desk.feed("verify --protocol - --out r", listing).exits(0).says("large or endless");
    assert_eq!(table(&desk.read("r/states.csv")).len(), 2);
}

/// Twelve coins are tossed and left on the table, which makes more than 2¹² states.
#[test]
fn a_tree_with_too_many_states_keeps_only_its_beginning() {
    let desk = Desk::new();
    let toss = |first: usize| format!("cut {first} {}\nturn {first}\n", first + 1);
    let tosses = String::from_iter((3..27).step_by(2).map(toss));
    let listing = format!("row a {}\ncompute a\n{tosses}result 1 2", "♣ ♥ ".repeat(12));
    desk.feed("verify --protocol - --out r", &listing).exits(0).says("large or endless");
    let lines = table(&desk.read("r/states.csv"));
    let last =
        |column: &str| lines.iter().filter_map(|line| line[column].parse::<usize>().ok()).max();
    assert!(last("next") == last("state") && last("state") < Some(400), "{:?}", last("state"));
}

/// The first page of a PDF file.
struct Image {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

impl Image {
    fn of(desk: &Desk, pdf: &str) -> Self {
        desk.run(&format!("pdftoppm -r 144 -singlefile {pdf} page")).exits(0);
        let bytes = std::fs::read(desk.path("page.ppm")).unwrap();
        let parts = Vec::from_iter(bytes.splitn(5, u8::is_ascii_whitespace));
        let width = str::from_utf8(parts[1]).unwrap().parse().unwrap();
        Self { width, pixels: parts[4].as_chunks().0.to_vec() }
    }

    fn share(&self, is_counted: impl Fn([u8; 3]) -> bool) -> f64 {
        let counted = self.pixels.iter().filter(|&&pixel| is_counted(pixel));
        counted.count() as f64 / self.pixels.len() as f64
    }

    /// How many level lines are drawn that are longer than any letter.
    fn long_lines(&self) -> usize {
        let has_line =
            |row: &[[u8; 3]]| row.split(|&pixel| is_paper(pixel)).any(|stretch| stretch.len() > 80);
        let rows = Vec::from_iter(self.pixels.chunks(self.width).map(has_line));
        rows.windows(2).filter(|pair| !pair[0] && pair[1]).count()
    }

    /// It shows the tree of `REFUTED`: black text and boxes on white, and a red path.
    #[track_caller]
    fn assert_shows_the_refuted_tree(&self, program: &str) {
        let paper = self.share(is_paper);
        let black = self.share(|pixel| pixel.iter().all(|&channel| channel < 100));
        let red = self.share(|[red, green, blue]| red > 150 && green < 80 && blue < 80);
        let lines = self.long_lines();
        assert!(
            paper > 0.85 && black > 0.002 && red > 0.002 && lines >= 8,
            "{program}: {paper} paper, {black} black, {red} red, {lines} lines"
        );
    }
}

fn is_paper(pixel: [u8; 3]) -> bool {
    pixel.iter().all(|&channel| channel > 230)
}

const REFUTED: &str =
    "verify --protocol \"$FIXTURES/listings/broken-swapped-weights.cards\" --out r";

#[test]
#[ignore = "needs rsvg-convert and pdftoppm"]
fn the_svg_is_drawn_by_a_program_that_is_no_browser() {
    let desk = Desk::new();
    desk.run(REFUTED).exits(1);
    desk.run("rsvg-convert --format pdf --output tree.pdf r/tree.svg").exits(0);
    Image::of(&desk, "tree.pdf").assert_shows_the_refuted_tree("rsvg-convert");
    // Newer versions of librsvg may resolve what Inkscape and resvg do not.
    assert!(!desk.read("r/tree.svg").contains("var("));
}

const ENGINES: [&str; 3] = ["pdflatex", "lualatex", "uplatex"];

/// Makes `NAME.pdf` from a file `NAME.tex`, and returns the log.
fn typeset(desk: &Desk, engine: &str, file: &str) -> String {
    let name = Path::new(file).file_stem().unwrap().display();
    desk.run(&format!("{engine} -halt-on-error -interaction=nonstopmode {file}")).exits(0);
    if engine == "uplatex" {
        desk.run(&format!("dvipdfmx {name}.dvi")).exits(0);
    }
    let log = std::fs::read(desk.path(&format!("{name}.log"))).unwrap();
    let log = String::from_utf8_lossy(&log).into_owned();
    assert!(!log.contains("Missing character"), "{log}");
    log
}

#[test]
#[ignore = "needs pdflatex, lualatex, uplatex, TikZ and pdftoppm"]
fn each_engine_draws_the_boxes_on_one_page_of_the_pictures_size() {
    let desk = Desk::new();
    desk.run(REFUTED).exits(1);
    let mut sizes = Vec::new();
    for engine in ENGINES.into_iter().rev() {
        assert!(typeset(&desk, engine, "r/tree.tex").contains("(1 page,"), "{engine}");
        let image = Image::of(&desk, "tree.pdf");
        image.assert_shows_the_refuted_tree(engine);
        sizes.push([image.width, image.pixels.len() / image.width]);
    }
    for [width, height] in &sizes {
        assert!(width.abs_diff(sizes[0][0]) < 8 && height.abs_diff(sizes[0][1]) < 8, "{sizes:?}");
    }
}

#[test]
#[ignore = "needs pdflatex and TikZ"]
fn the_pictures_compile_to_one_page() {
    let desk = Desk::new();
    let compiles = || {
        desk.run("cd r && pdflatex -halt-on-error -interaction=nonstopmode tree.tex")
            .exits(0)
            .says("(1 page,");
        assert!(!desk.read("r/tree.log").contains("Missing character"));
    };
    hostile(&desk);
    compiles();
    for protocol in
        ["four-card-and", "standard-deck-and", "\"$FIXTURES/listings/endless-states.cards\""]
    {
        desk.run(&format!("verify --protocol {protocol} --out r")).exits(0);
        compiles();
    }
}

#[test]
#[ignore = "needs pdflatex, lualatex, uplatex and TikZ"]
fn each_engine_sets_all_suits_and_any_name_or_condition() {
    let desk = Desk::new();
    let private =
        "花子 looks 3 as u_1\n花子 perm (3 4) if u_1 % 2 < 1 && u_1 != ♦ || (u_1 ^ 1) > 0\nresult";
    let listing = format!("player 花子\n{}", wider::TWO_SORTS.replace("result", private));
    desk.feed("verify --protocol - --out r", &listing).exits(0);
    for engine in ENGINES {
        assert!(typeset(&desk, engine, "r/tree.tex").contains("(1 page,"), "{engine}");
    }
}

/// Typesets a paper in llncs with each of these as a figure, and checks that they fit its pages.
fn paper(desk: &Desk, engine: &str, figures: &[String]) -> String {
    let driver = if engine == "uplatex" { "[dvipdfmx]" } else { "" };
    let mut text = format!(
        "\\documentclass{driver}{{llncs}}\\usepackage{{amssymb,tikz}}\\pagestyle{{empty}}\n\
         \\renewcommand{{\\arraystretch}}{{2}}\\begin{{document}}\n"
    );
    for figure in figures {
        text +=
            &format!("\\begin{{figure}}{figure}\\caption{{A tree.}}\\end{{figure}}\\clearpage\n");
    }
    desk.write("paper.tex", &(text + r"\end{document}"));
    let log = typeset(desk, engine, "paper.tex");
    assert!(!log.contains("Overfull") && !log.contains("Float too large"), "{log}");
    log
}

/// The width of all the words on each page of `paper.pdf`, and the size of the letters in a word
/// such as `(turn,`, both in points.
fn widths_and_sizes(desk: &Desk) -> Vec<(f64, f64)> {
    let pages = desk.run("pdftotext -bbox paper.pdf -").exits(0).out;
    let measured = |page: &str| {
        let (mut left, mut right, mut size) = (f64::MAX, 0.0_f64, 0.0);
        for word in page.lines().filter(|line| line.contains("<word")) {
            let attributes = Vec::from_iter(word.split('"'));
            let [from, to] = [1, 5].map(|index| attributes[index].parse::<f64>().unwrap());
            (left, right) = (left.min(from), right.max(to));
            // Their widths at 8 points.
            for (text, width) in [
                (">(turn,<", 20.3),
                (">(result,<", 25.0),
                (">(announce)<", 39.9),
                (">(perm,<", 23.6),
            ] {
                if word.contains(text) {
                    size = 8.0 * (to - from) / width;
                }
            }
        }
        (right - left, size)
    };
    pages.split("<page ").skip(1).map(measured).collect()
}

#[test]
#[ignore = "needs pdflatex, TikZ, llncs and pdftotext"]
fn every_published_tree_fits_a_page_of_llncs_and_is_legible_whole_or_in_parts() {
    let desk = Desk::new();
    let (mut figures, mut least_sizes, mut divided) = (Vec::new(), Vec::new(), 0);
    for (index, file) in published_files().iter().enumerate() {
        desk.run(&format!("verify --protocol '{}' --out r{index}", file.display())).exits(0);
        let input = format!("\\input{{r{index}/tree-figure}}");
        let parts = desk.read(&format!("r{index}/tree-figure.tex")).matches("% Part").count();
        divided += usize::from(parts > 0);
        least_sizes.push(if parts == 0 { 5.9 } else { 2.2 });
        figures.push(input.clone());
        for part in 1..=parts {
            least_sizes.push(5.9);
            figures.push(format!("\\def\\treepart{{{part}}}{input}"));
        }
    }
    let log = paper(&desk, "pdflatex", &figures);
    assert_eq!(log.matches("This tree has small letters").count(), divided);
    let pages = widths_and_sizes(&desk);
    assert_eq!(pages.len(), figures.len());
    for (((width, size), least), figure) in pages.into_iter().zip(least_sizes).zip(figures) {
        // 12.2 cm.
        assert!(width <= 346.0 && size >= least && size < 8.1, "{figure}: {width} wide, {size} pt");
    }
}

#[test]
#[ignore = "needs pdflatex, lualatex, uplatex, TikZ, llncs and pdftoppm"]
fn each_engine_draws_the_figure_in_a_paper() {
    let desk = Desk::new();
    hostile(&desk);
    desk.run(&format!("mv r odd && {REFUTED}")).exits(1);
    for engine in ENGINES {
        paper(&desk, engine, &[r"\input{r/tree-figure}".into(), r"\input{odd/tree-figure}".into()]);
        Image::of(&desk, "paper.pdf").assert_shows_the_refuted_tree(engine);
    }
    desk.run(r"sed 's/\\input/\\def\\treepart{9}&/' paper.tex >wrong.tex").exits(0);
    desk.run("uplatex -interaction=nonstopmode wrong.tex").exits(1).says("has no part 9");
}
