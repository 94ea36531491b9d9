//! Finds a file's encoding and decodes it. Where the bytes leave real doubt, it refuses.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::cursor::Cursor;
use super::fault::{Fault, Flaw};
use super::limits::MAX_SOURCE_BYTES;
use super::markup::is_encoding_name;
use super::positions::Locator;

pub(super) struct Decoded<'b> {
    pub text: Cow<'b, str>,
    /// Set where the file is not in the encoding that it claims.
    pub doubt: Option<Flaw>,
}

pub(super) fn decode(bytes: &[u8]) -> Result<Decoded<'_>, Fault> {
    let decoded = match bytes {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [b'<', 0, 0, 0, ..]
        | [0, 0, 0, b'<', ..] => {
            Err(fault_after("", "the file is in UTF-32, which cannot be read; save it as UTF-8"))
        }
        _ if let Some(format) = archive_format(bytes) => Err(fault_after(
            "",
            format!("the file is packed with {format}; unpack it, or pack it with gzip"),
        )),
        [0xEF, 0xBB, 0xBF, 0xEF, 0xBB, 0xBF, ..] => {
            Err(fault_after("", "the file has two byte-order marks; save it with one or none"))
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => decode_evident(rest, UTF_8),
        [0xFF, 0xFE, rest @ ..] => decode_evident(rest, UTF_16LE),
        [0xFE, 0xFF, rest @ ..] => decode_evident(rest, UTF_16BE),
        [b'<' | b' ' | b'\t' | b'\r' | b'\n', 0, ..] => decode_evident(bytes, UTF_16LE),
        [0, b'<' | b' ' | b'\t' | b'\r' | b'\n', ..] => decode_evident(bytes, UTF_16BE),
        _ => decode_as_declared(bytes),
    }?;
    if decoded.text.len() > MAX_SOURCE_BYTES {
        return Err(fault_after(
            "",
            format!("the file is over the limit of {} GiB", MAX_SOURCE_BYTES >> 30),
        ));
    }
    Ok(decoded)
}

/// Plain text, in the encoding that its include names. A byte-order mark outweighs that.
pub(super) fn decode_text<'b>(bytes: &'b [u8], label: Option<&str>) -> Result<Cow<'b, str>, Fault> {
    let (encoding, start) = match (Encoding::for_bom(bytes), label) {
        (Some(marked), _) => marked,
        (None, None) => (UTF_8, 0),
        (None, Some(label)) => match Encoding::for_label_no_replacement(label.as_bytes()) {
            Some(named) => (named, 0),
            None => return Err(fault_after("", format!("the encoding `{label}` is not known"))),
        },
    };
    let bytes = &bytes[start..];
    let encoding =
        if is_really_utf8(bytes, encoding) && !is_utf16(encoding) { UTF_8 } else { encoding };
    encoding.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(|| {
        let lossy = encoding.decode_without_bom_handling(bytes).0;
        let sound = lossy.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let name = encoding.name();
        fault_after(
            sound,
            format!("the bytes are not valid {name}; give the include an `encoding`"),
        )
    })
}

fn archive_format(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [b'P', b'K', 3, 4, ..] => Some("zip"),
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] => Some("bzip2"),
        [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Some("xz"),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Some("zstd"),
        _ => None,
    }
}

/// The first bytes outweigh the declaration, which editors leave alone when they convert a file.
fn decode_evident<'b>(bytes: &'b [u8], encoding: &'static Encoding) -> Result<Decoded<'b>, Fault> {
    let mut decoded = decode_as(bytes, encoding)?;
    if let Some(label) = declared_label(&decoded.text)
        && Encoding::for_label(label.as_bytes()).is_none_or(|declared| {
            declared != encoding && !(is_utf16(declared) && is_utf16(encoding))
        })
    {
        decoded.doubt.get_or_insert_with(|| mislabelled(label, encoding));
    }
    Ok(decoded)
}

fn decode_as_declared(bytes: &[u8]) -> Result<Decoded<'_>, Fault> {
    let head = &bytes[..memchr::memchr(b'>', bytes).unwrap_or(0)];
    let Some(label) = head.utf8_chunks().next().and_then(|chunk| declared_label(chunk.valid()))
    else {
        return decode_as(bytes, UTF_8);
    };
    let declared = Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        fault_after("", format!("the encoding `{label}` is not known; save the file as UTF-8"))
    })?;
    if is_utf16(declared) || (declared != UTF_8 && is_really_utf8(bytes, declared)) {
        let mut decoded = decode_as(bytes, UTF_8)?;
        decoded.doubt.get_or_insert_with(|| mislabelled(label, UTF_8));
        return Ok(decoded);
    }
    let mut decoded = decode_as(bytes, declared)?;
    if declared == WINDOWS_1252 {
        decoded.doubt = misread_utf8(&decoded.text).map(|offset| {
            Flaw::new(offset, format!("the file declares the encoding {label}, but the text here looks like UTF-8 and may be garbled"))
        });
    }
    Ok(decoded)
}

/// Whether a file that declares another encoding was converted to UTF-8, and its declaration left.
fn is_really_utf8(bytes: &[u8], declared: &'static Encoding) -> bool {
    /// A few Chinese or Japanese characters can pass for two-byte UTF-8, but not so many.
    const BEYOND_CHANCE: usize = 8;
    let Ok(text) = str::from_utf8(bytes) else { return false };
    if declared.is_single_byte() {
        return has_true_utf8(bytes);
    }
    let mut wide = text.chars().filter(|c| !c.is_ascii());
    wide.clone().any(|c| c.len_utf8() > 2)
        || wide.nth(BEYOND_CHANCE - 1).is_some()
        || declared.decode_without_bom_handling_and_without_replacement(bytes).is_none()
            && !text.is_ascii()
}

/// Where text read as Windows-1252 shows UTF-8's small accented letters (`Ã©`) or punctuation (`â€™`).
fn misread_utf8(text: &str) -> Option<usize> {
    // `Ã` can end a Portuguese word, before a no-break space or a closing quote.
    let is_letter = |&at: &usize| {
        text[at + 'Ã'.len_utf8()..].starts_with(|c| matches!(c, '¡'..='º' | '¼'..='¿'))
    };
    let letter = text.match_indices('Ã').map(|(at, _)| at).find(is_letter);
    letter.into_iter().chain(text.find("â€")).min()
}

/// Lenient, because the declaration's syntax is checked once the file is decoded.
fn declared_label(text: &str) -> Option<&str> {
    let mut cursor = Cursor::new(text, 0);
    cursor.skip_space();
    (cursor.eat("<?xml") && cursor.skip_space()).then_some(())?;
    let mut cursor = Cursor::new(cursor.take_while(|c| c != '>'), 0);
    cursor.through("encoding")?;
    cursor.through("=")?;
    cursor.skip_space();
    Some(cursor.quoted("a name").ok()?.rest()).filter(|label| is_encoding_name(label))
}

fn is_utf16(encoding: &Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

fn mislabelled(label: &str, actual: &'static Encoding) -> Flaw {
    Flaw::new(0, format!("the file declares the encoding {label} but is in {}", actual.name()))
}

fn decode_as<'b>(bytes: &'b [u8], encoding: &'static Encoding) -> Result<Decoded<'b>, Fault> {
    if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        return Ok(Decoded { text, doubt: None });
    }
    if encoding == UTF_8 {
        return decode_false_utf8(bytes);
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut sound, mut rest) = (String::new(), bytes);
    loop {
        sound.reserve(4096);
        match decoder.decode_to_string_without_replacement(rest, &mut sound, true) {
            (DecoderResult::OutputFull, read) => rest = &rest[read..],
            _ => {
                return Err(fault_after(
                    &sound,
                    format!("the bytes here are not valid {}", encoding.name()),
                ));
            }
        }
    }
}

fn decode_false_utf8(bytes: &[u8]) -> Result<Decoded<'_>, Fault> {
    let sound = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let byte = bytes.get(sound.len()).copied().unwrap_or_default();
    let diagnosis = if has_true_utf8(bytes) {
        "though other parts of the file are: it is damaged, or mixes UTF-8 with an encoding such as Windows-1252"
    } else if is_impossible_utf8(&bytes[sound.len()..]) {
        "as it begins a surrogate or a number beyond Unicode: a faulty conversion wrote this file"
    } else if !resembles_windows_1252(bytes) {
        "and the file does not look like Windows-1252 either: name its encoding in the XML declaration"
    } else {
        let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
        let offset = Encoding::ascii_valid_up_to(bytes);
        return Ok(Decoded {
            text,
            doubt: Some(Flaw::new(offset, "the file should be UTF-8 but is in Windows-1252")),
        });
    };
    Err(fault_after(sound, format!("the byte 0x{byte:02X} is not valid UTF-8, {diagnosis}")))
}

/// Has the shape of UTF-8, but encodes no character.
fn is_impossible_utf8(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0xED, 0xA0..=0xBF, 0x80..=0xBF, ..]
            | [0xF4..=0xF7, 0x80..=0xBF, 0x80..=0xBF, 0x80..=0xBF, ..]
    )
}

fn has_true_utf8(bytes: &[u8]) -> bool {
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars())
        .any(|c| !c.is_ascii() && !is_utf8_by_chance(c))
}

/// In Windows-1252 a word's last letter and the punctuation after it, as in `groß“`, can form valid UTF-8.
fn is_utf8_by_chance(c: char) -> bool {
    let mut buffer = [0; 4];
    let bytes = c.encode_utf8(&mut buffer).as_bytes();
    let is_final_letter = matches!(bytes[0], 0xC8 | 0xC9 | 0xDF | 0xE0 | 0xE8 | 0xE9); // È É ß à è é
    is_final_letter
        && bytes[1..]
            .iter()
            .all(|byte| matches!(byte, 0x85 | 0x91..=0x94 | 0x96 | 0x97 | 0xA0 | 0xAB | 0xBB))
}

/// Other encodings taken for Windows-1252 show as whole words of accented letters (Greek, Cyrillic,
/// Japanese), or as signs and capitals within words (Polish `by³a`, Mac OS Roman `cafŽ`).
fn resembles_windows_1252(bytes: &[u8]) -> bool {
    const IMPLAUSIBLE_RUN: usize = 5;
    /// Western text has oddities too, but in fewer than one of so many bytes beyond ASCII.
    const RARELY: usize = 5;
    let is_unassigned = |byte: &u8| matches!(byte, 0x81 | 0x8D | 0x8F | 0x90 | 0x9D);
    let is_odd = |three: &&[u8]| match **three {
        [0xC0..=0xFF, 0xC0..=0xFF, 0xC0..=0xFF] => true,
        [b'a'..=b'z', 0x88 | 0x8A | 0x8E | 0x9F | 0xC0..=0xD6 | 0xD8..=0xDE, _] => true,
        [before, 0xA3 | 0xA5 | 0xB1 | 0xB3 | 0xB6 | 0xB9 | 0xBC | 0xBE | 0xBF, after] => {
            before.is_ascii_alphabetic() && after.is_ascii_lowercase()
        }
        _ => false,
    };
    let beyond_ascii = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    !bytes.iter().any(is_unassigned)
        && bytes.split(|&byte| byte < 0xC0).all(|run| run.len() < IMPLAUSIBLE_RUN)
        && bytes.windows(3).filter(is_odd).count() * RARELY < beyond_ascii
}

fn fault_after(sound: &str, message: impl Into<String>) -> Fault {
    Flaw::new(sound.len(), message).locate(&mut Locator::new(sound))
}
