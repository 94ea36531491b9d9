use super::*;

#[test]
fn faults_have_a_place_and_a_cause() {
    for (document, expected) in [
        ("", "1:1 the file is empty"),
        ("plain text", "1:1 expected the root element, but found `plain`"),
        ("<p>\r\n<hi>\rλλ</p>", "3:3 `</p>` closes `<hi>`, opened at line 2"),
        ("<a>\n<b>x", "2:5 `<b>`, opened at line 2, is never closed"),
        ("<a/><b/>", "1:5 the document goes on after the end of its root element, `<a>`"),
        ("<a>x & y</a>", "1:6 an ampersand must be written `&amp;`"),
        ("<a>&c.</a>", "1:4 `&c.` lacks its `;` (for an ampersand, write `&amp;`)"),
        ("<a>1 < 2</a>", "1:6 a `<` in text must be written `&lt;`"),
        ("<a>]]></a>", "1:4 `]]>` in text must be written `]]&gt;`"),
        ("<a>&#0;</a>", "1:4 `&#0;` is not a character that XML allows"),
        ("<a>\u{C}</a>", "1:4 the character U+000C is not allowed in XML"),
        ("<a>\u{FFFF}</a>", "1:4 the character U+FFFF is not allowed in XML"),
        ("<a n='1' n='2'/>", "1:10 the attribute `n` is given twice"),
        ("<a n=1/>", "1:6 expected a value in quotation marks, but found `1`"),
        ("<a n='1></a>", "1:6 this quotation mark is never closed"),
        ("<a n='1'm='2'/>", "1:9 expected a space or `>` in the tag `<a`, but found `m`"),
        ("<a><!-- - -- --></a>", "1:11 `--` is not allowed inside a comment"),
        ("<a><![CDATA[x</a>", "1:4 this CDATA section is never closed by `]]>`"),
        (
            "<!DOCTYPE a [<!ENTITY e '&e;'>]>\n<a>&e;</a>",
            "2:4 `&e;` is defined in terms of itself (in the entity `&e;`)",
        ),
        (
            "<!DOCTYPE a [<!ENTITY e '</a>'>]>\n<a>&e;",
            "2:4 `</a>` has no start tag in the same entity (in the entity `&e;`)",
        ),
    ] {
        assert_eq!(fault(document), expected);
    }
}

#[test]
fn nesting_is_limited() {
    let elements = |depth| "<a>".repeat(depth) + &"</a>".repeat(depth);
    assert_eq!(parsed(elements(10_000)).tree.elements.len(), 10_000);
    assert_eq!(
        fault(elements(10_001)),
        "1:30001 elements are nested deeper than the limit of 10000"
    );

    let chain: String = (0..100).map(|n| format!("<!ENTITY e{n} '&e{};'>", n + 1)).collect();
    assert_eq!(
        fault(format!("<!DOCTYPE a [{chain}]>\n<a>&e0;</a>")),
        "2:4 entities are nested deeper than the limit of 64 (in the entity `&e63;`)"
    );
    assert_eq!(
        fault(format!("<!DOCTYPE a [<!ELEMENT a\n{}", "(".repeat(1000))),
        "2:129 groups are nested deeper than the limit of 128"
    );
}

#[test]
fn no_cut_or_stray_character_causes_a_panic() {
    let document = "<?xml version='1.0'?><!DOCTYPE é SYSTEM 'd' [<!ENTITY e '<b n=\"&#233;\"/>é'><!ELEMENT é (b|c)*>]>\
        <é x='&f;'>\r\n&e;<!--é--><?p é?><![CDATA[é]]>&amp;</é>";
    let dtd = "<!ENTITY % k 'INCLUDE'><![%k;[<!ENTITY f 'é%k;'>]]><!ATTLIST é y (a|é) 'é'><!NOTATION n PUBLIC 'p'>";
    let damaged = |text: &'static str| {
        text.char_indices().flat_map(move |(at, c)| {
            let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
            let replaced = "<>&%;'\"[]-?/!é\r\u{FEFF}"
                .chars()
                .map(move |stray| format!("{before}{stray}{after}"));
            replaced.chain([before.to_owned(), format!("{before}{after}")])
        })
    };
    assert_eq!(parse_with(document, &[("d", dtd)]).unwrap().tree.content, "\néé&");
    damaged(document).for_each(|document| _ = parse_with(document, &[("d", dtd)]));
    damaged(dtd).for_each(|dtd| _ = parse_with(document, &[("d", &dtd)]));
}
