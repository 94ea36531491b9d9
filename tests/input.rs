//! The same text, however it was saved; entities in other files; and the limits.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use unicode_normalization::UnicodeNormalization;

use crate::support::{Project, in_repository};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn ways_to_save(source: &str) -> Vec<(&'static str, Vec<u8>)> {
    let declaring = |encoding: &str| source.replacen("UTF-8", encoding, 1);
    // What an encoding lacks becomes a character reference.
    let legacy = |label: &str| {
        encoding_rs::Encoding::for_label(label.as_bytes())
            .unwrap()
            .encode(&declaring(label))
            .0
            .into_owned()
    };
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{}", declaring("UTF-16")).encode_utf16().flat_map(order).collect()
    };
    vec![
        ("mark.xml", format!("\u{FEFF}{source}").into()),
        ("little.xml", utf16(u16::to_le_bytes)),
        ("big.xml", utf16(u16::to_be_bytes)),
        ("western.xml", legacy("windows-1252")),
        ("greek.xml", legacy("ISO-8859-7")),
        ("chinese.xml", legacy("GB18030")),
        ("crlf.xml", source.replace('\n', "\r\n").into()),
        ("cr.xml", source.replace('\n', "\r").into()),
        ("nfd.xml", source.nfd().collect::<String>().into()),
        ("blank lines.xml", format!("\n\n{source}").into()),
        ("zippé.XML.gz", gzip(source.as_bytes())),
    ]
}

#[test]
fn each_sample_gives_the_same_matches_however_it_is_saved() {
    for sample in ["play", "edition", "anthology"] {
        let source =
            std::fs::read_to_string(in_repository(&format!("corpora/samples/{sample}.xml")))
                .unwrap();
        let project = Project::indexed(&[("plain.xml", &source)]);
        let ways = ways_to_save(&source);
        ways.iter().for_each(|(name, bytes)| project.write(name, bytes));
        project.run(&["index", "."]).status(0);
        let all = project.matches(&["-w", "?*"]);
        let words = |name: &str| {
            let own = all.iter().filter(|found| found["document"] == name);
            own.map(|found| {
                (
                    found["match"].as_str().unwrap().nfc().collect::<String>(),
                    &found["word"],
                    &found["path"],
                )
            })
            .collect::<Vec<_>>()
        };
        assert!(words("plain.xml").len() > 100);
        for (name, _) in ways {
            assert_eq!(words(name), words("plain.xml"), "{sample} as {name}");
        }
    }
}

#[test]
fn windows_1252_that_passes_for_utf_8_is_read_with_a_warning_or_refused() {
    let project = Project::new();
    project.write("a.xml", b"<?xml version='1.0' encoding='UTF-8'?><p>un caf\xE9 \x93noir\x94</p>");
    project.run(&["index", "--strict", "."]).status(1).stderr_has("1252");
    project.run(&["index", "."]).status(0).stderr_has("1252");
    assert_eq!(project.found("match", &["café noir"]), ["café “noir"]);
}

#[test]
fn empty_files_empty_folders_and_link_loops_are_named() {
    let project = Project::new();
    std::fs::create_dir(project.path("nothing")).unwrap();
    project.run(&["index", "nothing"]).fails("found no file to index in nothing");
    project.write("texts/empty.xml", "");
    project.write("texts/a.xml", "<p>one</p>");
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", project.path("texts/up")).unwrap();
    project.run(&["index", "texts"]).status(1).stderr_has("texts/empty.xml:1:1: ");
    assert_eq!(project.documents(), ["texts/a.xml"]);
}

#[test]
fn entity_files_are_read_only_from_the_permitted_folders() {
    let project = Project::new();
    let entities = "<!ENTITY % names SYSTEM 'parts/names.ent'> %names; <!ENTITY far SYSTEM '../private/far.txt'>";
    project.write("texts/a.xml", format!("<!DOCTYPE p [{entities}]><p>&who; &chapter; &far;</p>"));
    project.write(
        "texts/parts/names.ent",
        "<!ENTITY who '<hi>M</hi>aud'> <!ENTITY chapter SYSTEM 'one.txt'>",
    );
    project.write("texts/parts/one.txt", "rows <hi>home</hi>");
    project.write("private/far.txt", "secret");
    project.run(&["index", "texts"]).status(0).stderr_has("far.txt");
    assert_eq!((project.count(&["maud rows home"]), project.count(&["secret"])), (1, 0));
    project.run(&["index", "texts", "--dtd-dir", "private"]).status(0);
    assert_eq!(project.count(&["home secret"]), 1);
}

#[test]
fn each_limit_is_refused_with_its_cause() {
    let project = Project::new();
    project.write("deep.xml", "<a>".repeat(10_001) + &"</a>".repeat(10_001));
    let doubling: String =
        (1..40).map(|level| format!("<!ENTITY e{level} '&e{0};&e{0};'>", level - 1)).collect();
    project.write(
        "laughs.xml",
        format!("<!DOCTYPE a [<!ENTITY e0 '{}'>{doubling}]><a>&e39;</a>", "ha ".repeat(9999)),
    );
    std::fs::File::create(project.path("huge.xml")).unwrap().set_len(1281 << 20).unwrap();
    project.write("zipped.xml.gz", gzip(&vec![b' '; 16 << 20]).repeat(81));
    project.write("fine.xml", format!("<a>{}x</a>", "&amp;&lt;".repeat(50_000)));
    let run = project.run(&["index", "."]);
    let cause = |name: &str| {
        run.err
            .lines()
            .find(|line| line.starts_with(&format!("skipped: {name}")))
            .unwrap_or_default()
    };
    assert!(
        cause("deep.xml").contains("10000") || cause("deep.xml").contains("10,000"),
        "{}",
        run.err
    );
    assert!(cause("laughs.xml").contains("entit"), "{}", run.err);
    assert!(cause("huge.xml").contains("larger than 1280 MiB,"), "{}", run.err);
    assert!(cause("zipped.xml.gz").contains("after gunzip"), "{}", run.err);
    assert_eq!(project.documents(), ["fine.xml"]);
    project.run(&["search", &"a".repeat(10_001)]).fails("the limit is 10000");
}
