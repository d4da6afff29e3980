//! Keeping the edges that pass `--where`.
//!
//! A reader numbers both ends of every pair, kept or not, so the ends of a dropped pair stay vertices. It then
//! hands the pair to its `Filter`, and calls `finish` before it numbers the vertices anew.

mod condition;
mod dropped;
mod number;

pub use condition::Condition;
use dropped::Dropped;
use number::Number;

use super::draft::Draft;
use super::review::Score;
use super::summary::Filtered;
use super::text::Parsed;
use crate::error::{InputError, excerpt};

/// The subject that stands for the one number of an entry or an edge, in formats that give it no name.
pub(super) const VALUE: &str = "value";

/// Attributes past this many are not watched for scores, nor named in errors.
const MOST_WATCHED: usize = 16;

pub(super) struct Filter<'o> {
    conditions: &'o [Condition],
    /// For each condition, whether some edge had its subject.
    is_met: Vec<bool>,
    dropped: Dropped,
    kept: u64,
    /// How many pairs failed for a missing value, and the line of the first.
    missing: (u64, u64),
    /// The warning about the first value that nearly equals its bound.
    near_miss: Option<String>,
    scores: Scores,
}

impl<'o> Filter<'o> {
    pub(super) fn new(conditions: &'o [Condition]) -> Self {
        Filter {
            conditions,
            is_met: vec![false; conditions.len()],
            dropped: Dropped::new(),
            kept: 0,
            missing: (0, 0),
            near_miss: None,
            scores: Scores::default(),
        }
    }

    pub(super) fn is_active(&self) -> bool {
        !self.conditions.is_empty()
    }

    /// The conditions on `subject`.
    pub(super) fn on(&self, subject: &str) -> impl Iterator<Item = &Condition> {
        self.conditions.iter().filter(move |condition| condition.subject().eq_ignore_ascii_case(subject))
    }

    /// Whether a pair passes. `value_for` gives the value that the condition at an index tests.
    #[inline]
    pub(super) fn passes<'v>(
        &mut self,
        line: u64,
        value_for: impl Fn(usize) -> Option<&'v [u8]>,
    ) -> Parsed<bool> {
        let (mut passes, mut is_missing) = (true, false);
        for (index, condition) in self.conditions.iter().enumerate() {
            let value = value_for(index);
            self.is_met[index] |= value.is_some();
            if let Some(value) =
                value.filter(|value| self.near_miss.is_none() && condition.is_near_miss(value))
            {
                let (value, condition) = (excerpt(value), excerpt(condition.to_string().as_bytes()));
                self.near_miss = Some(format!(
                    "{value} on line {line} is spelled otherwise than in {condition}, and is not equal"
                ));
            }
            match condition
                .test_bytes(value.unwrap_or_default())
                .map_err(|cause| InputError::at(line, cause))?
            {
                Some(outcome) => passes &= outcome,
                None => is_missing = true,
            }
        }
        if passes && is_missing {
            self.missing = (self.missing.0 + 1, if self.missing.0 == 0 { line } else { self.missing.1 });
        }
        Ok(passes && !is_missing)
    }

    /// Whether a pair with these attributes, each a name and a value, passes. Of two with one name the last
    /// counts, so defaults go first. Without conditions, it only looks out for a score that is ignored.
    pub(super) fn passes_with<'v>(
        &mut self,
        line: u64,
        attributes: impl IntoIterator<Item = (&'v [u8], &'v [u8]), IntoIter: Clone>,
    ) -> Parsed<bool> {
        let (attributes, conditions) = (attributes.into_iter(), self.conditions);
        for (name, value) in attributes.clone() {
            self.scores.watch(name, value);
        }
        self.passes(line, |index| {
            let subject = conditions[index].subject().as_bytes();
            let exact = attributes.clone().filter(|(name, _)| *name == subject).last();
            let loose = || attributes.clone().filter(|(name, _)| name.eq_ignore_ascii_case(subject)).last();
            exact.or_else(loose).map(|(_, value)| value.trim_ascii())
        })
    }

    /// As `passes_with`, for a pair whose one attribute is a `value`, unless that is empty.
    #[inline]
    pub(super) fn passes_value(&mut self, line: u64, value: &[u8]) -> Parsed<bool> {
        self.passes_with(line, (!value.is_empty()).then_some((VALUE.as_bytes(), value)))
    }

    /// Makes `pair` an edge of `draft` if it `passes`.
    #[inline]
    pub(super) fn add(&mut self, draft: &mut Draft, pair: (u32, u32), passes: bool) {
        if passes {
            draft.edges.push(pair);
            self.kept += 1;
        } else {
            self.dropped.push(pair);
        }
    }

    /// Tells `draft` what was dropped, or which score was ignored.
    pub(super) fn finish(self, draft: &mut Draft) -> Parsed<()> {
        if !self.is_active() {
            draft.ignored_score = draft.ignored_score.take().or_else(|| self.scores.found());
            return Ok(());
        }
        let (kept, dropped) = (self.kept, self.dropped.count);
        if let Some(index) = self.is_met.iter().position(|is_met| !is_met).filter(|_| kept + dropped > 0) {
            let names: Vec<String> = self.scores.0.iter().map(|watched| excerpt(&watched.name)).collect();
            let known = if names.is_empty() { "none".into() } else { names.join(", ") };
            let subject = excerpt(self.conditions[index].subject().as_bytes());
            return Err(InputError::whole(format!("no edge has the attribute {subject}; they have {known}")));
        }
        if let (count @ 1.., line) = self.missing {
            draft
                .note(format!("pairs whose tested value is missing give no edge: {count}, from line {line}"));
        }
        draft.notes.extend(self.near_miss);
        if kept == 0 && dropped > 0 {
            draft.note("no pair passes `--where`, so the graph has no edges");
        }
        let disagreements = self.dropped.disagreements(&draft.edges).map_err(|error| {
            InputError::whole(format!(
                "the dropped pairs cannot be kept in a temporary file; set TMPDIR: {error}"
            ))
        })?;
        let conditions = self.conditions.iter().map(Condition::to_string).collect();
        draft.summary.filtered = Some(Filtered { conditions, kept, dropped, disagreements });
        Ok(())
    }
}

/// Looks out for an attribute that scores the pairs: one of numbers or truth values that are not all alike, or
/// are all zero.
#[derive(Default)]
pub(super) struct Scores(Vec<Watched>);

struct Watched {
    name: Vec<u8>,
    first: Vec<u8>,
    varies: bool,
    is_truth: bool,
}

/// The truth value that `text` is, if it is one.
fn truth(text: &[u8]) -> Option<bool> {
    let is_among = |words: [&str; 6]| words.iter().any(|word| text.eq_ignore_ascii_case(word.as_bytes()));
    let is_true = is_among(["1", "1.0", "true", "yes", "t", "y"]);
    (is_true || is_among(["0", "0.0", "false", "no", "f", "n"])).then_some(is_true)
}

impl Scores {
    #[inline]
    pub(super) fn watch(&mut self, name: &[u8], value: &[u8]) {
        let is_full = self.0.len() == MOST_WATCHED;
        match self.0.iter_mut().find(|watched| watched.name == name) {
            Some(watched) if watched.varies && !watched.is_truth || watched.first == value => {}
            Some(_) if value.is_empty() => {}
            Some(watched) => {
                watched.varies = true;
                watched.is_truth &= truth(value).is_some();
                if Number::parse(&watched.first).is_none() && !watched.is_truth {
                    watched.first = value.into();
                }
            }
            None if is_full || value.is_empty() => {}
            None => {
                let is_truth = truth(value).is_some();
                self.0.push(Watched { name: name.into(), first: value.into(), varies: false, is_truth });
            }
        }
    }

    /// Those that were found, with any of truth values first.
    pub(super) fn found(&self) -> Option<Score> {
        let is_score = |watched: &&Watched| match Number::parse(&watched.first) {
            _ if watched.name.eq_ignore_ascii_case(b"id") => false,
            Some(number) => watched.varies || number.is_zero(),
            None => watched.is_truth && (watched.varies || truth(&watched.first) == Some(false)),
        };
        let mut scores: Vec<&Watched> = self.0.iter().filter(is_score).collect();
        scores.sort_by_key(|watched| (!watched.varies, !watched.is_truth));
        let is_truth = scores.first().map(|first| first.is_truth && (first.varies || scores.len() == 1))?;
        let subjects = scores.iter().map(|watched| String::from_utf8_lossy(&watched.name).into()).collect();
        Some(Score { subjects, is_truth })
    }
}
