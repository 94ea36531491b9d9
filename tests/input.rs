//! The same text gives the same matches however it was saved, or else a message names the cause.

use std::fs;
use std::io::Write;

use encoding_rs::{Encoding, GBK, MACINTOSH, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use flate2::Compression;
use flate2::write::GzEncoder;
use unicode_normalization::UnicodeNormalization;

use crate::support::Project;

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
    gzip.write_all(bytes).unwrap();
    gzip.finish().unwrap()
}

/// What the encoding lacks becomes a character reference.
fn encoded(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    encoding.encode(text).0.into_owned()
}

fn declared(label: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    [format!("<?xml version='1.0' encoding='{label}'?>").as_bytes(), body.as_ref()].concat()
}

fn ways_of_saving(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let labelled = |label: &str| text.replacen("UTF-8", label, 1);
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let marked = format!("\u{FEFF}{}", labelled("UTF-16"));
    let (front, back) = text.as_bytes().split_at(text.len() / 2);
    let mut ways = vec![
        ("bom", format!("\u{FEFF}{text}").into()),
        ("utf-16le", utf16(&marked, u16::to_le_bytes)),
        ("utf-16be", utf16(&marked, u16::to_be_bytes)),
        ("utf-16-unmarked", utf16(&labelled("UTF-16"), u16::to_le_bytes)),
        ("utf-16-called-utf-8", utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes)),
        ("1252-called-utf-8", encoded(text, WINDOWS_1252)),
        ("utf-8-called-latin-1", labelled("ISO-8859-1").into()),
        ("utf-8-called-gbk", labelled("GBK").into()),
        ("undeclared", text.split_once("?>").unwrap().1.into()),
        ("crlf", text.replace('\n', "\r\n").into()),
        ("cr", text.replace('\n', "\r").into()),
        ("nfd", text.nfd().collect::<String>().into()),
        ("blank-lines", format!("\r\n \n{text}").into()),
        ("gzip", gzip(text.as_bytes())),
        ("gzip-in-two-parts", [gzip(front), gzip(back)].concat()),
    ];
    for label in ["windows-1252", "ISO-8859-7", "macintosh", "KOI8-R", "gb18030", "ISO-2022-JP"] {
        let encoding = Encoding::for_label(label.as_bytes()).unwrap();
        ways.push((label, encoded(&labelled(label), encoding)));
    }
    ways
}

#[test]
fn the_samples_give_the_same_matches_however_they_are_saved() {
    for sample in ["anthology", "dictionary", "edition", "play"] {
        let project = Project::with_samples();
        let original = format!("samples/{sample}.xml");
        let ways = ways_of_saving(&fs::read_to_string(project.path(&original)).unwrap());
        for (way, bytes) in &ways {
            project.write(&format!("saved/{way}.xml"), bytes);
        }
        project.run(&["index", &original, "saved", "--dtd-dir", "samples"]).status(0);
        let words = project.matches(&["-w", "?*", "--context", "0"]);
        let words_of = |name: &str| -> Vec<String> {
            let found = words.iter().filter(|word| word["document"] == name);
            let fields = ["match", "word", "path", "citation"];
            found
                .map(|word| fields.map(|at| word[at].to_string()).join(" ").nfc().collect())
                .collect()
        };
        let expected = words_of(&original);
        assert!(expected.len() > 100, "{sample}");
        for (way, _) in ways {
            assert_eq!(words_of(&format!("saved/{way}.xml")), expected, "{sample}, {way}");
        }
    }
}

#[test]
fn a_false_label_is_read_past_with_a_warning() {
    let western = "the file should be UTF-8 but is in Windows-1252";
    for (bytes, word, warning) in [
        (encoded("<p>l’été à Noël</p>", WINDOWS_1252), "noël", western),
        (encoded("<p>¿Qué? 3 m³, þá</p>", WINDOWS_1252), "qué", western),
        (declared("GBK", "<p>春眠不觉晓处处闻啼鸟</p>"), "春眠", "GBK but is in UTF-8"),
        (declared("Shift_JIS", "<p>古池や蛙飛び込む</p>"), "古池", "Shift_JIS but is in UTF-8"),
        (declared("latin1", b"<p>caf\xE9 perch\xC3\xA9</p>"), "café", "looks like UTF-8"),
    ] {
        let project = Project::new();
        project.write("a.xml", bytes);
        project.run(&["index", "--strict", "."]).status(1).stderr_has(warning);
        project.run(&["index", "."]).status(0).stderr_has(warning);
        assert_eq!(project.count(&[word]), 1, "{word}");
    }
}

#[test]
fn a_true_label_holds_where_the_bytes_are_utf8_by_chance() {
    for (encoding, text) in [(WINDOWS_1252, "groß…"), (GBK, "茅"), (SHIFT_JIS, "古池")] {
        let project = Project::new();
        project.write(
            "a.xml",
            declared(encoding.name(), encoded(&format!("<p>{text}</p>"), encoding)),
        );
        project.run(&["query", "//p", "--strict", "."]).stdout(&format!("<p>{text}</p>\n"));
    }
}

#[test]
fn what_would_be_garbled_is_refused_with_its_cause() {
    let unnamed = "name its encoding in the XML declaration";
    let cases = [
        (encoded("<p>była piękną</p>", WINDOWS_1250), unnamed),
        (encoded("<p>он был там</p>", WINDOWS_1251), unnamed),
        (encoded("<p>été, café</p>", MACINTOSH), unnamed),
        (b"<p>caf\xC3\xA9 caf\xE9</p>".into(), "mixes UTF-8 with"),
        (declared("runic", "<p/>"), "the encoding `runic` is not known"),
        (b"\xFF\xFE\0\0<\0\0\0".into(), "UTF-32"),
        ("\u{FEFF}\u{FEFF}<p/>".into(), "two byte-order marks"),
        (b"PK\x03\x04".into(), "packed with zip"),
        (b"BZh91AY&SY".into(), "packed with bzip2"),
        (b"\xFD7zXZ\0".into(), "packed with xz"),
        (b"\x28\xB5\x2F\xFD".into(), "packed with zstd"),
        (gzip(b"<p>gull</p>")[..15].into(), "gzip data is damaged or cut short"),
        (gzip(b""), "the file is empty"),
        (Vec::new(), "the file is empty"),
    ];
    for (bytes, cause) in cases {
        let project = Project::new();
        project.write("a.xml", bytes);
        project.run(&["index", "."]).status(1).stderr_has("skipped: a.xml:").stderr_has(cause);
    }
}

#[test]
fn lines_count_alike_whatever_ends_them() {
    for end in ["\n", "\r\n", "\r"] {
        let project = Project::indexed(&[("a.xml", &format!("<p>ebb{end}{end} flow</p>"))]);
        let flow = &project.matches(&["flow"])[0];
        assert_eq!((flow["line"].as_u64(), flow["column"].as_u64()), (Some(3), Some(2)));
    }
}

#[test]
fn names_may_have_spaces_and_accents() {
    let project = Project::indexed(&[
        ("mes textes/e\u{301}te\u{301} 1.xml", "<!DOCTYPE p SYSTEM 'ma%20clé.dtd'><p>&bird;</p>"),
        ("mes textes/ma clé.dtd", "<!ENTITY bird 'gull'>"),
    ]);
    assert_eq!(project.count(&["gull", "--docs", "été*"]), 1);
    assert!(project.run(&["show", "été 1.xml"]).status(0).out.contains("gull"));
}

#[test]
fn an_empty_folder_is_an_error_only_when_it_is_all() {
    let project = Project::new();
    fs::create_dir(project.path("empty")).unwrap();
    project.run(&["index", "empty"]).fails("found no file to index in empty");
    project.write("a.xml", "<p>gull</p>");
    assert_eq!(project.count(&["gull", "empty", "a.xml"]), 1);
}

#[cfg(unix)]
#[test]
fn each_folder_is_read_once_however_it_is_linked() {
    let project = Project::new();
    for name in ["texts/v1/a.xml", "texts/v2/b.xml", "shelf/inner/c.xml", "unrelated/d.xml"] {
        project.write(name, "<p>gull</p>");
    }
    for (link, target) in [
        ("texts/here", "."),
        ("texts/up", ".."),
        ("texts/latest", "v2"),
        ("texts/v1/next", "../v2"),
        ("texts/v2/previous", "../v1"),
        ("texts/more", "../shelf/inner"),
        ("texts/shelf", "../shelf"),
        ("texts/knot", "knot"),
    ] {
        std::os::unix::fs::symlink(target, project.path(link)).unwrap();
    }
    (project.run(&["index", "texts"]).status(0))
        .stderr_has("texts/up: this link leads back to a folder above it")
        .stderr_has("texts/latest: this link leads to a folder that is indexed under another name");
    assert_eq!(project.documents(), ["texts/more/c.xml", "texts/v1/a.xml", "texts/v2/b.xml"]);

    std::os::unix::fs::symlink("knot.xml", project.path("texts/knot.xml")).unwrap();
    project.run(&["index", "texts"]).status(1).stderr_has("texts/knot.xml: it cannot be read");
}

#[test]
fn entities_of_every_kind_are_expanded() {
    let project = Project::new();
    project.write(
        "a.xml",
        "<!DOCTYPE d [<!ENTITY % names SYSTEM 'dtd/names.ent'> %names;
         <!ENTITY sea '<hi n=\"&bird;\">S</hi>ea'>]><d>&sea; &bird; &chapter;</d>",
    );
    project.write(
        "dtd/names.ent",
        "<!ENTITY % kind 'gull'><!ENTITY bird '%kind;s'><!ENTITY chapter SYSTEM '../one.ent'>",
    );
    project.write("one.ent", declared("ISO-8859-1", b"<p>caf\xE9</p>"));
    let run = project.run(&["query", "//d", "--strict", "."]);
    run.stdout("<d><hi n=\"gulls\">S</hi>ea gulls <p>café</p></d>\n");
    assert_eq!(project.count(&["-w", "sea gulls"]), 1);
}

fn with_entity(system_id: &str) -> String {
    format!("<!DOCTYPE p [<!ENTITY e SYSTEM '{system_id}'>]><p>gull &e;</p>")
}

#[test]
fn files_outside_the_permitted_folders_need_dtd_dir() {
    let project = Project::new();
    project.write("texts-aside/e.ent", "petrel");
    let absolute = project.path("texts-aside/e.ent").display().to_string();
    let mut ways = vec![
        "../texts-aside/e.ent".to_owned(),
        "%2E%2E/texts-aside/e.ent".to_owned(),
        format!("file://{absolute}"),
        absolute.clone(),
    ];
    fs::create_dir(project.path("texts")).unwrap();
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&absolute, project.path("texts/link.ent")).unwrap();
        ways.push("link.ent".to_owned());
    }
    for (number, way) in ways.iter().enumerate() {
        project.write(&format!("texts/{number}.xml"), with_entity(way));
    }
    let run = project.run(&["index", "texts"]);
    assert_eq!(run.status(0).err.matches("name its folder with --dtd-dir").count(), ways.len());
    assert_eq!(project.count(&["petrel"]), 0);
    project
        .run(&["index", "texts", "--dtd-dir", "texts-aside/e.ent"])
        .fails("cannot read the folder");
    assert_eq!(project.count(&["petrel", "texts", "--dtd-dir", "texts-aside"]), ways.len());
}

#[test]
fn a_web_address_is_never_fetched_but_found_by_its_file_name() {
    let server = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let project = Project::new();
    let address = format!("http://{}/e.ent", server.local_addr().unwrap());
    project.write("texts/a.xml", with_entity(&address));
    project.run(&["index", "texts"]).status(0).stderr_has("nothing is fetched from a network");
    project.write("copies/e.ent", "petrel");
    assert_eq!(project.count(&["petrel", "texts", "--dtd-dir", "copies"]), 1);
    assert_eq!(server.accept().unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
}
