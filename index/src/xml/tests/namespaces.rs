use super::{parse_with, parsed, warnings};

const XML: &str = "http://www.w3.org/XML/1998/namespace";
const XMLNS: &str = "http://www.w3.org/2000/xmlns/";

#[test]
fn each_broken_constraint_is_one_warning_with_its_place() {
    let cases = [
        ("<a><x:b/><x:c/></a>", "1:4 the prefix `x` of `x:b` is not declared"),
        ("<a x:n='1'/>", "1:1 the prefix `x` of `x:n` is not declared"),
        ("<a><x:b xmlns:x='u'/>\n<x:b/></a>", "2:1 the prefix `x` of `x:b` is not declared"),
        ("<a xmlns:x='u'><x:b:c/></a>", "1:16 in the name `x:b:c`, a colon"),
        ("<a xmlns:x='u' x:1='1'/>", "1:1 in the name `x:1`, a colon"),
        ("<:a/>", "1:1 in the name `:a`, a colon"),
        ("<a:/>", "1:1 in the name `a:`, a colon"),
        ("<a xmlns:='u'/>", "1:1 in the name `xmlns:`, a colon"),
        ("<a xmlns:x=''/>", "1:1 `xmlns:x` cannot be empty"),
        ("<a xmlns:xml='u'/>", "1:1 the prefix `xml` can stand only for"),
        (&format!("<a xmlns:x='{XML}'/>"), "1:1 only the prefix `xml` can stand for"),
        (&format!("<a xmlns='{XML}'/>"), "1:1 only the prefix `xml` can stand for"),
        (&format!("<a xmlns:xmlns='{XMLNS}'/>"), "1:1 the prefix `xmlns` cannot be declared"),
        (&format!("<a xmlns:x='{XMLNS}'/>"), "1:1 the namespace `http://www.w3.org/2000/xmlns/`"),
        (&format!("<a xmlns='{XMLNS}'/>"), "1:1 the namespace `http://www.w3.org/2000/xmlns/`"),
        ("<a xmlns:x='u'><xmlns:x/></a>", "1:16 the element `xmlns:x` cannot have the prefix"),
        (
            "<a xmlns:x='u' xmlns:y='&#117;'><b x:n=''/><b y:n=''/>\n<b x:n='' y:n=''/></a>",
            "2:1 `x:n` and `y:n` are one attribute",
        ),
        (
            "<!DOCTYPE a [<!ATTLIST a y:n CDATA ''>]>\n<a xmlns:x='u' xmlns:y='u' x:n=''/>",
            "2:1 `x:n` and `y:n` are one attribute",
        ),
        ("<?a:b?><a/>", "1:1 the name of the processing instruction `a:b`"),
        ("<a><?a:b?></a>", "1:4 the name of the processing instruction `a:b`"),
        ("<a/><?a:b?>", "1:5 the name of the processing instruction `a:b`"),
        ("<!DOCTYPE a [<?a:b?>]><a/>", "1:14 the name of the processing instruction `a:b`"),
        ("<!DOCTYPE a [<!ENTITY a:b ''>]><a/>", "1:23 the name of the entity `a:b`"),
        ("<!DOCTYPE a [<!NOTATION a:b SYSTEM ''>]><a/>", "1:25 the name of the notation `a:b`"),
        ("<!DOCTYPE a [<!ELEMENT a (b|c:d:e)>]><a/>", "1:24 in the name `c:d:e`"),
        ("<!DOCTYPE a [<!ATTLIST a b: CDATA #IMPLIED>]><a/>", "1:26 in the name `b:`"),
        ("<!DOCTYPE a [<!ENTITY e '<x:b/>'>]>\n<a>&e;</a>", "2:4 the prefix `x` of `x:b`"),
        (
            "<!DOCTYPE a SYSTEM 'lost.dtd'>\n<a x:n=''/>",
            "2:1 the prefix `x` of `x:n` is not declared, unless by a DTD",
        ),
    ];
    for (document, start) in cases {
        let found = warnings(&parsed(document));
        assert!(found.len() == 1 && found[0].starts_with(start), "{document}: {found:?}");
    }
}

#[test]
fn what_the_recommendation_allows_is_no_warning() {
    let files = [("a.dtd", "<!ATTLIST a xmlns:x CDATA #FIXED 'u'>"), ("e.ent", "<x:b/>")];
    for document in [
        "<x:a x:n='' xmlns:x='u' xml:lang='la'/>",
        "<a xmlns='u' xmlns:x='u' n='' x:n=''><b xmlns=''/></a>",
        "<a xmlns:x='u' xmlns:y='u' x:m='' y:n=''><x:b x:n=''/><y:b xmlns:y='U' x:n='' y:n=''/></a>",
        &format!("<a xmlns:xml='{XML}' xmlns:xml2='u' xmlnsx=''><xmlns/></a>"),
        "<!DOCTYPE a SYSTEM 'a.dtd' [<!ENTITY e SYSTEM 'e.ent'>]><a x:n=''>&e;</a>",
    ] {
        assert_eq!(warnings(&parse_with(document, &files).unwrap()), [""; 0], "{document}");
    }
}
