//! The input is an external subset, where parameter entities and conditional sections may stand anywhere.
#![no_main]

libfuzzer_sys::fuzz_target!(|dtd: &[u8]| {
    let document = b"<!DOCTYPE list SYSTEM 'a.dtd'><list><head/><item id='a'>&e;</item></list>";
    tequyla_fuzz::index_and_read(&[("a.xml", document), ("a.dtd", dtd)]);
});
