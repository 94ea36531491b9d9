//! `validate` against each validity constraint of XML 1.0.

use crate::support::Project;

const ANY: &str = "<!ELEMENT d ANY>";
const LIST: &str = "<!ELEMENT d (e*)><!ELEMENT e EMPTY>";

/// A DTD file, a root element, and a part of the one fault. No part means that it is valid.
type Case<'a> = (&'a str, &'a str, &'a str);

#[track_caller]
fn check(standalone: &str, cases: &[Case]) {
    let project = Project::new();
    for (number, (dtd, root, _)) in cases.iter().enumerate() {
        let prolog = format!(
            "<?xml version='1.0' standalone='{standalone}'?><!DOCTYPE d SYSTEM '{number}.dtd'"
        );
        let end = if root.starts_with('[') { "" } else { ">" };
        project.write(&format!("{number}.dtd"), dtd);
        project.write(&format!("{number}.xml"), format!("{prolog}{end}{root}"));
    }
    let run = project.run(&["validate", "."]);
    run.stderr_has(", 0 with no usable DTD");
    assert_eq!(project.documents().len(), cases.len(), "{run:#?}");
    for (number, case @ (.., cause)) in cases.iter().enumerate() {
        let name = format!("{number}.xml:");
        let faults = Vec::from_iter(run.out.lines().filter(|line| line.starts_with(&name)));
        assert_eq!(faults.len(), usize::from(!cause.is_empty()), "{case:?}: {faults:?}");
        assert!(faults.iter().all(|fault| fault.contains(cause)), "{case:?}: {faults:?}");
    }
}

#[test]
fn content_is_judged_as_it_is_written() {
    let dtd =
        &format!("{LIST}<!ENTITY nothing ''><!ENTITY blank '&#32;'><!ENTITY ref '&#38;#32;'>");
    check(
        "no",
        &[
            (dtd, "<d> <!-- --><?p?>&blank;&nothing;<e></e></d>", ""),
            (dtd, "<e/>", "the root is `e`"),
            (dtd, "<d><e> </e></d>", "EMPTY, but has content"),
            (dtd, "<d>\n<e><!----></e></d>", ":2:4: `e` is declared EMPTY, but holds a comment"),
            (dtd, "<d><e><?p?></e></d>", "a processing instruction"),
            (dtd, "<d><e>&nothing;</e></d>", "an entity reference"),
            (dtd, "<d><e><![CDATA[]]></e></d>", "a CDATA section"),
            (dtd, "<d><![CDATA[ ]]></d>", "a CDATA section"),
            (dtd, "<d>&#32;</d>", "a character reference"),
            (dtd, "<d>&ref;</d>", "a character reference"),
            (dtd, "<d>text</d>", "holds text"),
            (dtd, "<d><d/></d>", "`d` is not allowed here"),
            (ANY, "<d><f/></d>", "the element `f` is not declared"),
            (ANY, "<d>&amp;&lt;</d>", ""),
            (ANY, "<d>&eacute;&eacute;</d>", "the entity `&eacute;` is not declared"),
            (ANY, "<d>&unknown;</d>", "the entity `&unknown;` is not declared"),
        ],
    );
}

#[test]
fn attributes_are_judged_by_their_declarations() {
    let dtd = "<!ELEMENT d ANY><!NOTATION png SYSTEM 'png'><!ENTITY map SYSTEM 'map' NDATA png>
        <!ATTLIST d id ID #IMPLIED to IDREFS #IMPLIED plate ENTITY #IMPLIED n NMTOKEN #IMPLIED
          form NOTATION (png) #IMPLIED side (r|v) 'r' fixed CDATA #FIXED '1'>";
    check(
        "no",
        &[
            (dtd, "<d id='a' to=' a  a' plate='map' n='1' form='png' side='v' fixed='1'/>", ""),
            (dtd, "<d other=''/>", "`other` of `d` is not declared"),
            (dtd, "<d id='1'/>", "must be an XML name"),
            (dtd, "<d id='a'><d id='a'/></d>", "repeats the ID"),
            (dtd, "<d to='a'/>", "no element has the ID `a`"),
            (dtd, "<d plate='chart'/>", "an unparsed entity"),
            (dtd, "<d n='1 2'/>", "made of name characters"),
            (dtd, "<d form='gif'/>", "one of png"),
            (dtd, "<d side='x'/>", "one of r, v"),
            (dtd, "<d fixed='2'/>", "must be `1`"),
            ("<!ELEMENT d ANY><!ATTLIST d n CDATA #REQUIRED>", "<d/>", "lacks the required"),
        ],
    );
}

#[test]
fn the_dtd_itself_is_judged() {
    let cases = [
        ("<!ENTITY % g '(d|e)'><!ELEMENT e (%g;,%g;)><!ENTITY % k 'INCLUDE'><![%k;[]]>", ""),
        ("<!ATTLIST e a ID #IMPLIED><!ATTLIST e a ID #IMPLIED>", ""),
        ("\n<!ELEMENT d EMPTY>", ".dtd, line 2: the element `d` is declared twice"),
        ("<!ELEMENT e (#PCDATA|d|d)*>", "`d` is listed twice"),
        ("<!ENTITY % g '(d'><!ELEMENT e %g;)>", "a group must open and close"),
        ("<!ENTITY % g 'd),(d'><!ELEMENT e ((%g;))>", "a group must open and close"),
        ("<!ENTITY % end '>'><!ELEMENT e ANY %end;", "`>` must stand in the same"),
        ("<!ENTITY % k 'INCLUDE['><![ %k; ]]>", "`[` must stand in the same"),
        ("<!ATTLIST e a ID #IMPLIED b ID #IMPLIED>", "one attribute of type ID"),
        ("<!ATTLIST e a ID 'x'>", "must be #IMPLIED or #REQUIRED"),
        ("<!ATTLIST e a (x|x) #IMPLIED>", "lists `x` twice"),
        ("<!ATTLIST e a (x|y) 'z'>", "has the default `z`"),
        ("<!ATTLIST e a IDREF '1'>", "has the default `1`"),
        ("<!ATTLIST e a CDATA '&later;'><!ENTITY later ''>", "`&later;` is not declared"),
        ("<!ATTLIST e a NOTATION (n|m) #IMPLIED>", "the notation `m` is not declared"),
        ("<!ATTLIST e a NOTATION (n) #IMPLIED b NOTATION (n) #IMPLIED>", "of type NOTATION, but"),
        ("<!ATTLIST e a NOTATION (n) #IMPLIED><!ELEMENT e EMPTY>", "EMPTY, and so cannot"),
        ("<!ENTITY map SYSTEM 'map' NDATA m>", "the notation `m` is not declared"),
        ("<!NOTATION n SYSTEM 'other'>", "the notation `n` is declared twice"),
        ("%unknown;", "the parameter entity `%unknown;` is not declared"),
    ];
    let dtds = cases.map(|(more, cause)| (format!("{ANY}<!NOTATION n SYSTEM 'n'>{more}"), cause));
    check("no", &Vec::from_iter(dtds.iter().map(|(dtd, cause)| (dtd.as_str(), "<d/>", *cause))));
}

#[test]
fn a_standalone_document_owes_nothing_to_external_declarations() {
    let dtd = &format!("{LIST}<!ATTLIST e n NMTOKEN '1'><!ENTITY one '1'>");
    let cases = [
        (dtd.as_str(), "<d><e n='1'/></d>", ""),
        (dtd, "[<!ATTLIST e n NMTOKEN '2'>]><d><e/><e n=' 1'/></d>", ""),
        ("", &format!("[{LIST}]><d> </d>"), ""),
        (dtd, "<d> <e n='1'/> </d>", "the white space in `d`"),
        (dtd, "<d><e/><e/></d>", "`n` of `e` has a default"),
        (dtd, "<d><e n=' 1'/></d>", "`n` of `e` loses spaces"),
        (dtd, "<d><e n='&one;'/></d>", "what `&one;` stands for"),
        ("", &format!("[<!ENTITY % p '{LIST}'>%p;]><d> </d>"), "the white space in `d`"),
    ];
    check("yes", &cases);
    check("no", &cases.map(|(dtd, root, _)| (dtd, root, "")));
}

#[test]
fn a_document_with_an_unread_entity_is_not_called_valid() {
    let document = format!("<!DOCTYPE d [{ANY}<!ENTITY e SYSTEM 'lost.ent'>]><d>gull &e;</d>");
    (Project::indexed(&[("a.xml", &document)]).run(&["validate"]))
        .stderr_has("a.xml: not checked")
        .stderr_has("0 documents valid");
}
