//! Encodings, files, and the value of `--graph`.

use super::*;
use crate::source::read_text;

fn from_spec(spec: &str) -> Result<Input, String> {
    read(spec, &PLAIN).and_then(|mut inputs| inputs.next().unwrap()).map_err(|e| e.to_string())
}

#[test]
fn unicode_in_any_form() {
    for text in ["a,Zoë\r\n", "\u{FEFF}a,Zoë\r\n"] {
        reads(text, "a--Zoë");
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            reads(text.encode_utf16().flat_map(order).collect::<Vec<_>>(), "a--Zoë");
        }
    }
}

#[test]
fn code_pages_are_guessed_aloud() {
    // These bytes are valid Shift-JIS too.
    reads(b"Orl\xE9ans,Gen\xE8ve", "Orléans--Genève").noting("windows-1252");
    // The second byte of 表 is a backslash.
    reads(b"graph { \"\x95\x5C\" -- \x93\x8C\x8B\x9E }", "表--東京").noting("Shift_JIS");
    let cyrillic = ReadOptions { encoding: Some("windows-1251".into()), ..PLAIN };
    assert_eq!(one(b"\xE4\xE0 b", &cyrillic).graph, graph("да--b"));
    let xml = b"<?xml version='1.0' encoding='koi8-r'?><graphml><graph><node id='\xC4'/></graph></graphml>";
    assert_eq!(one(xml, &PLAIN).graph.names(), ["д"]);
}

#[test]
fn what_is_not_text_is_named() {
    refuses("", "empty");
    refuses("\u{FEFF} \r\n", "empty");
    refuses(b"a,Zo\xC3\xAB\nb,Zo\xEB\n", "line 2: this line is not valid UTF-8");
    refuses(b"\xFF\xFEa\0,\0b", "UTF-16LE is damaged or cut off");
    refuses(b"\x1F\x8B\x08\0", "gzip");
    refuses(b"PK\x03\x04", "workbook");
    let endless = read_source("f", Box::new(std::io::repeat(0)), &PLAIN);
    assert!(endless.is_err_and(|error| error.to_string().contains("zero byte")));
    let endless = read_source("f", Box::new(std::io::repeat(b'a')), &PLAIN);
    assert!(endless.is_err_and(|error| error.to_string().contains("over the limit")));
}

#[test]
fn names_and_inline_graphs() {
    for (spec, format, expected) in [
        ("Petersen", "name", "petersen"),
        ("grid:2,3", "name", "grid:2,3"),
        ("a.1->b.1,c", "inline", "a.1->b.1,c"),
        ("1-2,2-3", "inline", "path:3"),
        ("1-2", "inline", "path:2"),
        ("1<->2<-3", "inline", "1--2,3->2"),
        ("a-b-c,d", "inline", "a--b--c,d"),
        ("１→２、２ー３", "inline", "1->2--3"),
        ("ｇｒｉｄ：２、３", "name", "grid:2,3"),
        ("[(1, 2, 0.5), (2, 3, 1.5)]", "edge list", "path:3"),
        ("{1: [2], 2: [3]}", "adjacency list", "path:3"),
        ("Graph[{1 -> 2}]", "arrow list", "dipath:2"),
        ("[[0. 1. 0.] [1. 0. 1.] [0. 1. 0.]]", "adjacency matrix", "path:3"),
        ("Bw", "graph6", "cycle:3"),
        (":An", "sparse6", "path:2"),
        ("&BP_", "digraph6", "dicycle:3"),
    ] {
        let input = from_spec(spec).unwrap();
        assert_eq!((input.name.as_str(), input.format), (spec, format));
        assert_eq!(input.graph, graph(expected));
    }
    for (spec, words) in [
        ("petersn", "Did you mean `petersen`?"),
        ("cycle:x", "cycle:N"),
        ("petersen.g6", "no such file"),
        ("a,b--c.csv", "no such file"),
        ("graphs/mine", "no such file"),
        ("IheA@GUA", "cut off"),
        ("1->", "lacks a vertex"),
        ("paper-exampel", "Did you mean `paper-example`?"),
        ("Jean-Paul->Ann", "`Jean-Paul` is no vertex name"),
        ("n-1 - n-2,", "no vertex name"),
        ("1-2.txt", "no such file"),
        ("[(1, 2), (2, 3)", "never closed"),
        (".", "folder"),
    ] {
        let message = from_spec(spec).unwrap_err();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn files_are_read_whatever_they_are_called() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("petersen");
    std::fs::write(&path, "\u{FEFF}1 2\r\n").unwrap();
    assert_eq!(from_spec(path.to_str().unwrap()).unwrap().graph, graph("1--2"));
    assert_eq!(read_text(&path).unwrap(), "1 2\n");
    assert_eq!(all("f.gml", "graph { a }", &PLAIN)[0].as_ref().unwrap().format, "DOT");
}
