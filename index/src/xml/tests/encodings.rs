use super::*;
use crate::xml::decode;

#[test]
fn every_way_of_saving_gives_the_same_text() {
    let text = "<a>é𝔄</a>";
    let marked = format!("\u{FEFF}{text}");
    for source in [text, &marked] {
        let little = source.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big = source.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [source.as_bytes().to_vec(), little, big] {
            assert_eq!(decode(&bytes).unwrap(), text);
            let parsed = parsed(&bytes);
            assert_eq!(
                (&*parsed.tree.content, parsed.tree.elements[0].source.clone()),
                ("é𝔄", 0..9)
            );
            assert_eq!(parsed.warnings, []);
        }
    }
}

#[test]
fn the_declared_encoding_is_used() {
    assert_eq!(
        parsed(b"<?xml version='1.0' encoding='ISO-8859-7'?><a>\xE1\xE2</a>").tree.content,
        "αβ"
    );
}

#[test]
fn false_claims_are_corrected_with_a_warning() {
    let western = parsed(b"<a>caf\xE9 \x84gro\xDF\x93</a>");
    assert_eq!(western.tree.content, "café „groß“");
    assert_eq!(warnings(&western), ["1:7 the file should be UTF-8 but is in Windows-1252"]);
    for label in ["ISO-8859-1", "UTF-16"] {
        let parsed = parsed(format!("<?xml version='1.0' encoding='{label}'?><a>é</a>"));
        assert_eq!(parsed.tree.content, "é");
        assert_eq!(
            warnings(&parsed),
            [format!("1:1 the file declares the encoding {label} but is in UTF-8")]
        );
    }
}

#[test]
fn doubtful_bytes_are_refused() {
    assert_eq!(
        fault(b"<a>\xC3\xA9\n \xE9</a>"),
        "2:2 the byte 0xE9 is not valid UTF-8, though other parts of the file are: \
         it is damaged, or mixes UTF-8 with an encoding such as Windows-1252"
    );
    assert_eq!(
        fault(b"<a>\xF1\xEB\xEE\xE2\xEE</a>"),
        "1:4 the byte 0xF1 is not valid UTF-8, and the file does not look like Windows-1252 either: \
         name its encoding in the XML declaration"
    );
    assert_eq!(
        fault(b"<a>\xED\xA0\x80</a>"),
        "1:4 the byte 0xED is not valid UTF-8, as it begins a surrogate or a number beyond Unicode: \
         a faulty conversion wrote this file"
    );
    assert_eq!(fault(b"\xFF\xFE<\0a\0\x00\xD8>\0"), "1:3 the bytes here are not valid UTF-16LE");
    assert_eq!(
        fault("<?xml version='1.0' encoding='runic'?><a/>"),
        "1:1 the encoding `runic` is not known; save the file as UTF-8"
    );
}

#[test]
fn blank_lines_before_the_declaration_only_warn() {
    let parsed = parsed(b"\r\n\n<?xml version='1.0' encoding='latin1'?><a>\xE9</a>");
    assert_eq!(parsed.tree.content, "é");
    assert_eq!(
        warnings(&parsed),
        ["3:1 blank lines or spaces before the XML declaration are not allowed"]
    );
}
