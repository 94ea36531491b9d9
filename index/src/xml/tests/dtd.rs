use super::*;
use crate::xml::{
    AttributeDefault, AttributeType, ContentModel, Notation, Particle, Repetition, Term,
};

#[test]
fn declarations_are_kept() {
    let parsed = parsed(
        "<!DOCTYPE a [<!ELEMENT a (b?, (c | d)+)*> <!ELEMENT b (#PCDATA | c)*> <!ELEMENT c EMPTY> <!ELEMENT d ANY>
         <!ATTLIST a n (1 | x) #REQUIRED> <!NOTATION png PUBLIC 'an  image'> <!ENTITY i SYSTEM 'i' NDATA png>]><a/>",
    );
    let declarations = parsed.dtd.unwrap();
    let name = |name: &str, repetition| Particle { term: Term::Name(name.into()), repetition };
    let choice = Term::Choice(vec![name("c", Repetition::Once), name("d", Repetition::Once)]);
    let parts = vec![
        name("b", Repetition::Optional),
        Particle { term: choice, repetition: Repetition::OneOrMore },
    ];
    let model = ContentModel::Children(Particle {
        term: Term::Sequence(parts),
        repetition: Repetition::ZeroOrMore,
    });
    assert_eq!(
        declarations.elements.into_values().collect::<Vec<_>>(),
        [model, ContentModel::Mixed(vec!["c".into()]), ContentModel::Empty, ContentModel::Any]
    );
    let n = &declarations.attribute_lists["a"]["n"];
    assert_eq!(n.kind, AttributeType::Enumeration(vec!["1".into(), "x".into()]));
    assert_eq!(n.default, AttributeDefault::Required);
    assert_eq!(
        declarations.notations["png"],
        Notation { public_id: Some("an image".into()), system_id: None }
    );
    assert_eq!(Vec::from_iter(declarations.unparsed_entities), ["i"]);
    assert_eq!((&*declarations.name, declarations.complete), ("a", true));
}

#[test]
fn defaults_and_types_apply_to_the_tree() {
    let tree = parsed(
        "<!DOCTYPE a [<!ATTLIST a t NMTOKENS ' d  e ' c CDATA ' f ' xmlns CDATA #FIXED 'u'>
         <!ATTLIST a c CDATA 'later'>]><a t=' x   y '><a c=' g '/></a>",
    )
    .tree;
    assert_eq!(attributes(&tree, 0), [("t", "x y"), ("c", " f "), ("xmlns", "u")]);
    assert_eq!(attributes(&tree, 1), [("c", " g "), ("t", "d e"), ("xmlns", "u")]);
    assert_eq!(tree.names[tree.elements[0].name as usize].namespace, "u");
}

#[test]
fn external_subsets_use_parameters_and_conditional_sections() {
    let main = "<?xml encoding='UTF-8'?>\r\n<!ENTITY % draft 'IGNORE'> <!ENTITY % type 'CDATA'> <!ENTITY % w 'word'>
        <![%draft;[ <!ENTITY state 'a %w;'> <![IGNORE[ <![ junk ]]> ]]> ]]> <!ENTITY state 'final'>
        <!ATTLIST a n %type; '>%w;'> <!ENTITY % more SYSTEM 'more.ent'> %more;";
    let files = [
        ("dtd/main.dtd", main),
        ("dtd/more.ent", "<!ENTITY chapter SYSTEM 'one.xml'>"),
        ("dtd/one.xml", "<?xml version='1.0'\r\nencoding='UTF-8'?><p>one\r\n&state;</p>"),
    ];
    let document =
        "<!DOCTYPE a SYSTEM 'dtd/main.dtd' [<!ENTITY % draft 'INCLUDE'>]><a>&chapter;</a>";
    let parsed = parse_with(document, &files).unwrap();
    assert_eq!(parsed.tree.content, "one\na word");
    assert_eq!(attributes(&parsed.tree, 0), [("n", ">%w;")]);
    assert_eq!(parsed.warnings, []);
    assert!(parsed.dtd.unwrap().complete);
}

#[test]
fn declarations_after_an_unread_part_still_count() {
    let files = [("a.dtd", "<!ATTLIST a %lost;> <!ENTITY eacute 'x%lost;'> <!ENTITY f 'F'>")];
    let document = "<!DOCTYPE a SYSTEM 'a.dtd' [<!ENTITY % s SYSTEM 'gone'>%s;<!ENTITY e 'E'>]><a>&e;&f;&eacute;</a>";
    let parsed = parse_with(document, &files).unwrap();
    assert_eq!(parsed.tree.content, "EFé");
    assert_eq!(parsed.warnings, []);
    assert!(!parsed.dtd.unwrap().complete);
}

#[test]
fn files_out_of_reach_warn() {
    let parsed =
        parsed("<!DOCTYPE a SYSTEM '../a.dtd' [<!ENTITY e SYSTEM 'gone.xml'>]>\n<a>x&e;y&e;</a>");
    assert_eq!(parsed.tree.content, "x\u{FFFD}y\u{FFFD}");
    assert_eq!(
        warnings(&parsed),
        [
            "1:1 the DTD file `../a.dtd` was not read: it lies outside the folders being indexed",
            "2:5 the text of `&e;` is left out, as `gone.xml` was not read: there is no such file"
        ]
    );
    assert_eq!(parsed.warnings[0].fault.remedy, Some(crate::Remedy::DtdFolder));
}

#[test]
fn faults_in_other_files_name_the_file_and_line() {
    let files = [("a.dtd", "\n\n<!ELEMENT a (b, c | d)>"), ("e.xml", "\r\n<p>\r\n</q>")];
    let fault = |document| shown(&parse_with(document, &files).unwrap_err());
    assert_eq!(
        fault("\n<!DOCTYPE a SYSTEM 'a.dtd'><a/>"),
        "2:1 in a.dtd, line 3: one group cannot have both `,` and `|`"
    );
    assert_eq!(
        fault("<!DOCTYPE a [<!ENTITY e SYSTEM 'e.xml'>]>\n<a>&e;</a>"),
        "2:4 in e.xml, line 3: `</q>` closes `<p>`, opened at line 2"
    );
}

#[test]
fn runaway_expansion_is_stopped_everywhere() {
    let tower = |kind: &str, sign: char| {
        let base = format!("<!ENTITY {kind} e0 '{}'>", "ha".repeat(5000));
        let level =
            |n: u32| format!("<!ENTITY {kind} e{n} '{}'>", format!("{sign}e{};", n - 1).repeat(10));
        base + &(1..10).map(level).collect::<String>()
    };
    let (general, parameter) = (tower("", '&'), tower("%", '%'));
    let defaults = format!("<!ATTLIST b n CDATA '{}'>", "x".repeat(10_000));
    for document in [
        format!("<!DOCTYPE a [{general}]><a>&e9;</a>"),
        format!("<!DOCTYPE a [{general}]><a n='&e9;'/>"),
        format!("<!DOCTYPE a [{defaults}]><a>{}</a>", "<b/>".repeat(5000)),
        "<!DOCTYPE a SYSTEM 'a.dtd'><a/>".to_owned(),
    ] {
        let message = parse_with(document, &[("a.dtd", &parameter)]).unwrap_err().message;
        assert!(message.contains("expand to over 32 MiB"), "{message}");
    }
}
