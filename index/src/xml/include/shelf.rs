//! The files that a document includes: each is read once, and the shelf notes how much of it was used.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::HashMap;

use super::request::{Form, Request};
use super::unit::Unit;
use crate::Remedy;
use crate::xml::external::NoFiles;
use crate::xml::files::{Share, UsedFile};
use crate::xml::{
    ChooseText, ExternalFiles, Fault, Purpose, Warning, decode, member, parse_as_written, read,
};

/// Why an include gave nothing.
#[derive(Clone)]
pub(super) struct Failure {
    pub cause: String,
    pub remedy: Option<Remedy>,
}

impl From<String> for Failure {
    fn from(cause: String) -> Self {
        Failure { cause, remedy: None }
    }
}

/// `None` for XML, and for text its encoding.
type Syntax = Option<Option<String>>;
type Fetched = Result<Rc<Unit>, Failure>;

pub(super) struct Shelf<'f> {
    files: &'f mut dyn ExternalFiles,
    choose_text: Option<ChooseText<'f>>,
    by_address: HashMap<(PathBuf, String, Syntax), Fetched>,
    by_path: BTreeMap<(PathBuf, Syntax), Fetched>,
    /// The content of each unit that the document holds.
    taken: HashMap<*const Unit, Vec<Range<u32>>>,
    /// The files that the units use as entities or list as members, by the path of the unit.
    used_within: HashMap<PathBuf, Vec<UsedFile>>,
    members: Vec<UsedFile>,
    pub bytes_read: usize,
    /// What the entities of those files made of them.
    pub bytes_held: usize,
    /// Those that arose in the files and have not been passed on.
    pub warnings: Vec<(PathBuf, Warning)>,
}

impl<'f> Shelf<'f> {
    pub fn new(
        document: &Rc<Unit>,
        files: &'f mut dyn ExternalFiles,
        choose_text: Option<ChooseText<'f>>,
    ) -> Self {
        let own = ((document.path().to_owned(), None), Ok(Rc::clone(document)));
        Shelf {
            files,
            choose_text,
            by_address: HashMap::default(),
            by_path: BTreeMap::from([own]),
            taken: HashMap::default(),
            used_within: HashMap::default(),
            members: Vec::new(),
            bytes_read: document.text.len().max(document.tree.content.len()),
            bytes_held: 0,
            warnings: Vec::new(),
        }
    }

    /// Whether a request in a corpus is for the whole of a text, which is then not read in.
    pub fn set_apart(&mut self, request: &Request, base: &Path) -> bool {
        let Form::Xml { pointer } = request.form else { return false };
        let selects_root = |bytes: &[u8], pointer| {
            parse_as_written(bytes, base, &mut NoFiles).is_ok_and(|parsed| {
                let unit = Unit::new(PathBuf::new(), String::new(), parsed.tree, parsed.dtd);
                unit.select(pointer) == Ok(0)
            })
        };
        let is_member = |bytes: &[u8]| {
            member::has_member_root(bytes) && pointer.is_none_or(|it| selects_root(bytes, it))
        };
        let Some(path) = self.files.member(&request.address, base, &is_member) else {
            return false;
        };
        self.members.push(UsedFile { path, share: Share::Member });
        true
    }

    pub fn fetch(&mut self, address: &str, base: &Path, form: &Form) -> Fetched {
        let syntax = match form {
            Form::Xml { .. } => None,
            Form::Text { encoding } => Some(encoding.map(str::to_owned)),
        };
        let key = (base.to_owned(), address.to_owned(), syntax.clone());
        if let Some(known) = self.by_address.get(&key) {
            return known.clone();
        }
        let fetched = match self.files.read(address, base) {
            Ok((path, bytes)) => self.load(path, &bytes, syntax),
            Err(cause) => Err(Failure { cause: cause.to_string(), remedy: cause.remedy() }),
        };
        self.by_address.insert(key, fetched.clone());
        fetched
    }

    fn load(&mut self, path: PathBuf, bytes: &[u8], syntax: Syntax) -> Fetched {
        let key = (path.clone(), syntax);
        if let Some(known) = self.by_path.get(&key) {
            return known.clone();
        }
        self.bytes_read += bytes.len();
        let unit = match &key.1 {
            Some(encoding) => Unit::of_text(path, bytes, encoding.as_deref()),
            None => self.parse(path, bytes),
        };
        if let Ok(unit) = &unit {
            self.bytes_held += unit.tree.content.len() + unit.tree.values.len();
        }
        let fetched = unit.map(Rc::new).map_err(|Fault { line, column, message, .. }| {
            format!("at its line {line}, column {column}, {message}").into()
        });
        self.by_path.insert(key, fetched.clone());
        fetched
    }

    fn parse(&mut self, path: PathBuf, bytes: &[u8]) -> Result<Unit, Fault> {
        let parsed = read(bytes, &path, self.files, Purpose::Indexing, self.choose_text)?;
        self.warnings.extend(parsed.warnings.into_iter().map(|warning| (path.clone(), warning)));
        self.bytes_read += parsed.entity_bytes;
        self.used_within.insert(path.clone(), parsed.used);
        Ok(Unit::new(path, decode(bytes)?.into_owned(), parsed.tree, parsed.dtd))
    }

    pub fn note_taken(&mut self, unit: &Rc<Unit>, content: Range<u32>) {
        let taken = self.taken.entry(Rc::as_ptr(unit)).or_default();
        if taken.last() != Some(&content) {
            taken.push(content);
        }
    }

    /// A file of which nothing was taken is not a part, and so stays a document. One that is
    /// malformed is a part, since the warning about the include has said what is wrong with it.
    pub fn used_files(mut self) -> Vec<UsedFile> {
        let mut used = self.members;
        for ((path, _), fetched) in self.by_path {
            let share = match fetched.map(|unit| (self.taken.get(&Rc::as_ptr(&unit)), unit)) {
                Ok((None, _)) => continue,
                Ok((Some(taken), unit)) if !unit.is_covered_by(taken) => Share::Fragment,
                _ => Share::Whole,
            };
            for mut within in self.used_within.remove(&path).unwrap_or_default() {
                if within.share == Share::Whole {
                    within.share = share;
                }
                used.push(within);
            }
            used.push(UsedFile { path, share });
        }
        used
    }
}
