//! JSON values, which stay text, so that numbers are exact and each has its place in the file.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::FxHashMap;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

pub(super) type Object<'t> = FxHashMap<String, &'t RawValue>;

/// An object's entries in order, with any that repeat a key.
pub(super) struct Entries<'t>(pub(super) Vec<(String, &'t RawValue)>);

impl<'t> Deserialize<'t> for Entries<'t> {
    fn deserialize<D: Deserializer<'t>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Vec::new()))
    }
}

impl<'t> Visitor<'t> for Entries<'t> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

/// An element's fields as text, in order of their names, but for those that are `left_out`.
pub(super) fn attributes(fields: &Object, left_out: &[&str]) -> Vec<(String, String)> {
    let wanted = fields.iter().filter(|(name, _)| !left_out.contains(&name.as_str()));
    let mut attributes: Vec<_> = wanted.map(|(name, value)| (name.clone(), as_text(value))).collect();
    attributes.sort_unstable();
    attributes
}

pub(super) fn parse<'t, T: Deserialize<'t>>(value: &'t RawValue) -> Option<T> {
    serde_json::from_str(value.get()).ok()
}

/// A string's content, and anything else as it is written, without blanks.
pub(super) fn as_text(value: &RawValue) -> String {
    parse::<String>(value).unwrap_or_else(|| value.get().split_whitespace().collect())
}

/// An element's fields. Cytoscape keeps them under `data`.
pub(super) fn fields(element: &RawValue) -> Option<Object<'_>> {
    let mut object: Object = parse(element)?;
    for inner in ["data", "attributes"] {
        for (key, value) in object.get(inner).and_then(|&inner| parse::<Object>(inner)).unwrap_or_default() {
            object.entry(key).or_insert(value);
        }
    }
    Some(object)
}

/// Python writes `NaN` and `Infinity`, which JSON lacks.
pub(super) fn with_nulls(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") && !text.contains("Infinity") {
        return Cow::Borrowed(text);
    }
    let (mut mended, mut rest, mut is_in_string) = (String::with_capacity(text.len()), text, false);
    while let Some(first) = rest.chars().next() {
        let word =
            ["NaN", "Infinity", "-Infinity"].into_iter().find(|word| !is_in_string && rest.starts_with(word));
        let is_escape = rest.starts_with("\\\"") || rest.starts_with("\\\\");
        let length = word.map_or(if is_escape { 2 } else { first.len_utf8() }, str::len);
        mended.push_str(if word.is_some() { "null" } else { &rest[..length] });
        is_in_string ^= first == '"';
        rest = &rest[length..];
    }
    Cow::Owned(mended)
}
