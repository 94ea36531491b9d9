//! Reads a query string as one of the library's requests.
//!
//! In a query string every value is text, and a request has switches, numbers and lists. Serde
//! cannot say which field is which, because requests flatten the options that they share. But the
//! default request, written as JSON, shows it: `{"q": "", "word": false, "in": [], "limit": null}`.
//! So `q=oil&word=1&in=sp&in=l` becomes `{"q": "oil", "word": true, "in": ["sp", "l"]}`, and serde
//! reads that. An option that is added to a request is thus a parameter at once.

use std::fmt;

use serde::Serialize;
use serde::de::{DeserializeOwned, Deserializer, MapAccess, Visitor};
use serde_json::{Map, Value, json};

use super::failure::Failure;

/// A type that serialises as one flat object, and reads an object with any of its keys.
pub trait Request: Default + Serialize + DeserializeOwned {}

impl<R: Default + Serialize + DeserializeOwned> Request for R {}

pub struct Parameter {
    pub name: String,
    pub kind: Kind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Switch,
    Number,
    Text,
    /// It may be repeated. Of any other kind, the last value counts.
    List,
}

/// The parameters of a request, in the order of its fields.
#[cfg(test)]
pub fn of<R: Request>() -> Vec<Parameter> {
    defaults::<R>().iter().map(|(name, default)| Parameter::new::<R>(name, default)).collect()
}

pub fn read<R: Request>(query_string: &str, required: &[&str]) -> Result<R, Failure> {
    let defaults = defaults::<R>();
    let mut given = Map::new();
    for (name, text) in form_urlencoded::parse(query_string.as_bytes()) {
        let name = name.replace('_', "-");
        let Some((_, default)) = defaults.iter().find(|(known, _)| *known == name) else {
            let all: Vec<&str> = defaults.iter().map(|(known, _)| known.as_str()).collect();
            return Err(Failure::mistake(format!(
                "there is no parameter `{name}`; this route takes: {}",
                all.join(", ")
            )));
        };
        let value = Parameter::new::<R>(&name, default).read::<R>(&text)?;
        match (given.get_mut(&name), value) {
            (Some(Value::Array(earlier)), Value::Array(more)) => earlier.extend(more),
            (_, value) => drop(given.insert(name, value)),
        }
    }
    if let Some(name) = required.iter().find(|name| !given.contains_key(**name)) {
        return Err(Failure::mistake(format!("the parameter `{name}` is required")));
    }
    serde_json::from_value(given.into()).map_err(|error| Failure::mistake(error.to_string()))
}

impl Parameter {
    fn new<R: Request>(name: &str, default: &Value) -> Self {
        let kind = match default {
            Value::Bool(_) => Kind::Switch,
            Value::Number(_) => Kind::Number,
            Value::Array(_) => Kind::List,
            // An option that is absent by default does not show its type, so a number is tried.
            Value::Null if accepts::<R>(name, &json!(0)).is_ok() => Kind::Number,
            _ => Kind::Text,
        };
        Parameter { name: name.to_owned(), kind }
    }

    /// Each value is tried alone, since serde's errors do not name the field.
    fn read<R: Request>(&self, text: &str) -> Result<Value, Failure> {
        let name = &self.name;
        let invalid = |cause: &dyn fmt::Display| {
            Failure::mistake(format!("invalid value '{text}' for `{name}`: {cause}"))
        };
        let value = match (self.kind, text) {
            (Kind::Switch, "true" | "1" | "") => return Ok(json!(true)),
            (Kind::Switch, "false" | "0") => return Ok(json!(false)),
            (Kind::Switch, _) => {
                return Err(Failure::mistake(format!(
                    "`{name}` is `true` or `false`, not `{text}`"
                )));
            }
            (Kind::Number, _) => json!(text.parse::<u64>().map_err(|cause| invalid(&cause))?),
            (Kind::Text, _) => json!(text),
            (Kind::List, _) => json!([text]),
        };
        accepts::<R>(name, &value).map_err(|cause| invalid(&cause))?;
        Ok(value)
    }
}

fn accepts<R: Request>(name: &str, value: &Value) -> serde_json::Result<()> {
    serde_json::from_value::<R>(json!({ name: value })).map(drop)
}

/// The keys and values of the default request. A `serde_json::Map` would lose their order.
fn defaults<R: Request>() -> Vec<(String, Value)> {
    let text = serde_json::to_string(&R::default()).expect("a request is plain data");
    serde_json::Deserializer::from_str(&text)
        .deserialize_map(Entries)
        .expect("a request is an object")
}

struct Entries;

impl<'de> Visitor<'de> for Entries {
    type Value = Vec<(String, Value)>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = object.next_entry()? {
            entries.push(entry);
        }
        Ok(entries)
    }
}

#[cfg(test)]
mod tests {
    use tequyla_query::request::{Order, Search};

    use super::read;

    #[test]
    fn each_value_gets_the_type_of_its_option() {
        let query_string =
            "q=1&near=2&fuzzy=3&in=sp&in=l&word&ignore_accents=1&literal=0&sort=right&sort=left";
        let mut expected = Search::new("1");
        expected.matching.near = Some("2".to_owned());
        expected.matching.fuzzy = Some(3);
        expected.matching.inside = vec!["sp".to_owned(), "l".to_owned()];
        expected.matching.word = true;
        expected.matching.ignore_accents = true;
        expected.sort = Order::Left;
        assert_eq!(read::<Search>(query_string, &["q"]).unwrap(), expected);
    }

    #[test]
    fn a_mistake_names_its_parameter() {
        let mistakes = [
            ("word=1", "the parameter `q` is required"),
            ("q=a&wrod=1", "no parameter `wrod`; this route takes: q, word, case-sensitive,"),
            ("q=a&word=maybe", "`word` is `true` or `false`"),
            ("q=a&limit=-1", "for `limit`"),
            ("q=a&fuzzy=99999999999", "for `fuzzy`"),
            ("q=a&sort=up", "for `sort`: `up` is not one of left, right, match, document"),
        ];
        for (query_string, expected) in mistakes {
            let failure = format!("{:?}", read::<Search>(query_string, &["q"]).unwrap_err());
            assert!(failure.contains(expected), "{failure}");
        }
    }
}
