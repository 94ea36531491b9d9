//! The input is a whole document, an entity's value, and an external entity.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let declarations =
        [b"<!DOCTYPE a [<!ENTITY f SYSTEM 'f.ent'><!ENTITY e '", bytes, b"'>]><a>&e;&f;</a>"];
    tequyla_fuzz::index_and_read(&[
        ("a.xml", bytes),
        ("b.xml", &declarations.concat()),
        ("f.ent", bytes),
    ]);
});
