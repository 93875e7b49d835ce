//! What a Japanese keyboard types for digits and signs, as the ASCII that is meant.

use unicode_normalization::char::is_combining_mark;

/// The text with every full-width character narrowed. For text that has no names of the user's.
pub fn narrow(text: &str) -> String {
    let chars: Vec<char> = text.chars().collect();
    let mut plain = String::with_capacity(text.len());
    (0..chars.len()).for_each(|at| push_narrow(&mut plain, &chars, at));
    plain
}

/// The text with its numbers and signs narrowed. Names, such as `頂点１` or `Ａ`, stay as they are,
/// and so does all between double quotes.
pub(crate) fn narrow_around_names(text: &str) -> String {
    narrow_except(text, &[])
}

/// The same, but the `spared` signs stay too.
pub(crate) fn narrow_except(text: &str, spared: &[char]) -> String {
    if text.is_ascii() {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    let mut in_quotes = false;
    for line in text.split_inclusive('\n') {
        let chars = Vec::from_iter(line.chars());
        let mut at = 0;
        // In a row that ASCII signs divide, `、` between words belongs to the prose of a cell.
        let has_cells = line.trim().contains([',', '\t']) && !line.contains([':', '：', '>', '→']);
        let is_wide_letter =
            |c: Option<&char>| c.is_some_and(|c| !c.is_ascii() && c.is_alphabetic());
        let is_comment = ["#", "%", "//"].iter().any(|mark| line.trim_start().starts_with(mark));
        while at < chars.len() {
            let is_prose = has_cells
                && chars[at] == '、'
                && is_wide_letter(chars[..at].last())
                && is_wide_letter(chars.get(at + 1));
            let kept = if in_quotes || is_prose || spared.contains(&chars[at]) {
                1
            } else {
                name_length(&chars, at)
            };
            // A comment may have a stray quote, and DOT an escaped one.
            in_quotes ^= chars[at] == '"' && !is_comment && chars[..at].last() != Some(&'\\');
            match kept {
                0 => push_narrow(&mut plain, &chars, at),
                _ => plain.extend(&chars[at..at + kept]),
            }
            at += kept.max(1);
        }
    }
    plain
}

/// The length of the name that starts at `start`, or 0 for a number or a sign.
fn name_length(chars: &[char], start: usize) -> usize {
    let is_inner = |at: usize| {
        let is_part = |c: char| c.is_alphanumeric() || is_combining_mark(c) || "_＿".contains(c);
        chars.get(at).is_some_and(|&c| is_part(c)) && !is_typed_dash(chars, at)
    };
    // The rest of a number, which was no name from its first digit either.
    if !is_inner(start) || (start > 0 && is_inner(start - 1)) {
        return 0;
    }
    let run_end = |from: usize| (from..).find(|&at| !is_inner(at)).unwrap_or(from);
    let mut end = run_end(start);
    if chars[start..end].iter().all(|c| c.is_numeric()) {
        return 0;
    }
    loop {
        let next = run_end(end + 1);
        end = match chars.get(end) {
            Some('（') if chars.get(next) == Some(&'）') => run_end(next + 1),
            Some('－' | 'ー' | '–' | '‐' | '．' | '／' | '＆' | '＋') if next > end + 1 => {
                next
            }
            _ => return end - start,
        };
    }
}

/// In kana mode the minus key gives `ー`, which is otherwise a letter.
fn is_typed_dash(chars: &[char], at: usize) -> bool {
    let is_japanese = |c: &char| ('\u{3041}'..='\u{9FFF}').contains(c) && *c != 'ー';
    let mut before = chars[..at].iter().rev().take(8).skip_while(|&&c| c == 'ー');
    chars[at] == 'ー'
        && (!before.next().is_some_and(is_japanese)
            || matches!(chars.get(at + 1), Some('>' | '＞')))
}

/// Adds one of `chars`, narrowed. What `ー` means depends on its neighbours.
pub fn push_narrow(plain: &mut String, chars: &[char], at: usize) {
    match chars[at] {
        // Unicode keeps its full-width forms in the order of ASCII.
        wide @ '！'..='～' => plain.extend(char::from_u32(u32::from(wide) - 0xFEE0)),
        '\u{3000}' => plain.push(' '),
        '、' | '､' => plain.push(','),
        '。' => plain.push('.'),
        '−' | '‐' | '–' | '—' | '―' => plain.push('-'),
        'ー' if is_typed_dash(chars, at) => plain.push('-'),
        '→' | '⟶' | '⇒' => plain.push_str("->"),
        '←' | '⟵' => plain.push_str("<-"),
        '↔' | '⟷' | '⇔' => plain.push_str("<->"),
        '⟨' | '\u{3008}' | '\u{2329}' => plain.push('<'),
        '⟩' | '\u{3009}' | '\u{232A}' => plain.push('>'),
        other => plain.push(other),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_signs_are_narrowed() {
        for (typed, meant) in [
            ("１２，３、４；５：６　７", "12,3,4;5:6 7"),
            ("１→２←３↔４ー５－＞６ー＞７", "1->2<-3<->4-5->6->7"),
            ("［（１，２）］", "[(1,2)]"),
            ("東京、大阪→サーバー", "東京,大阪->サーバー"),
        ] {
            assert_eq!(narrow(typed), meant);
            assert_eq!(narrow_around_names(typed), meant);
        }
    }

    #[test]
    fn names_keep_their_spelling() {
        for text in ["頂点１ Ａ ２階 東京（本社） Ａ－１ コーヒー", "\"１、２\" b", "a,b,赤、青"]
        {
            assert_eq!(narrow_around_names(text), text);
        }
        assert_eq!(narrow("Ｓｙｍ（４）"), "Sym(4)");
    }
}
