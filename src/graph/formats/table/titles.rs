//! What the titles of columns say.

use super::cell::Cell;

/// Titles that name the two ends of an edge. They may both go on alike, as in `source_id` and `target_id`.
const PAIRS: [(&str, &str); 12] = [
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("from", "to"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
    ("head", "tail"),
    ("start", "end"),
];

/// Titles of columns that are no end of an edge.
const ASIDES: &str = "index idx row rowid no nr edge edgeid key time timestamp date datetime year day \
    weight score value count distance cost type relation interaction sign rating unnamed0 round layer step";

/// Words that titles are made of, and names seldom are.
const WORDS: &str = "id name node vertex gene protein person user author actor character member item word \
    who whom left right first second parent child follower friend column col row var network graph edges list \
    data table species city country airport company account";

/// A title in lower case, without blanks and punctuation.
pub(super) fn plain(cell: &Cell) -> String {
    String::from_utf8_lossy(&cell.text)
        .chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// PLINK's and KING's title for the family of a sample.
pub(super) fn is_family(cell: &Cell) -> bool {
    plain(cell).starts_with("fid")
}

pub(super) fn is_aside(title: &str) -> bool {
    ASIDES.split(' ').any(|aside| aside == title)
}

pub(super) fn is_usual_word(title: &str) -> bool {
    let is_made_of = |word: &str| {
        let suffix = title.strip_prefix(word);
        suffix.is_some_and(|suffix| ["", "s", "a", "b", "id", "name"].contains(&suffix))
    };
    is_aside(title) || WORDS.split(' ').any(is_made_of)
}

/// Whether two titles name people and the things that they choose, as `user_id` and `movie_id` do.
pub(super) fn are_two_modes(first: &str, second: &str) -> bool {
    let starts_with_one = |title: &str, words: &str| words.split(' ').any(|word| title.starts_with(word));
    starts_with_one(first, "user customer person author actor member student")
        && starts_with_one(second, "item movie film product book paper group event song artist tag course")
}

/// How surely two titles name the ends of an edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strength {
    /// `start` and `end`, which are as often times.
    Weak,
    /// `gene1` and `gene2`, or `u` and `v`, which may also be names.
    Patterned,
    Usual,
    /// `source` and `target`.
    Sure,
}

/// What two titles have in common, if they differ only in a last `1` and `2`, or `a` and `b`.
pub(super) fn stem<'t>(first: &'t str, second: &str) -> Option<&'t str> {
    let with = |(one, two): (char, char)| {
        first.strip_suffix(one).filter(|&stem| second.strip_suffix(two) == Some(stem))
    };
    [('1', '2'), ('a', 'b'), ('0', '1'), ('x', 'y')]
        .into_iter()
        .find_map(with)
        .filter(|stem| stem.contains(char::is_alphabetic))
}

fn strength(first: &str, second: &str) -> Option<Strength> {
    for (from, to) in PAIRS {
        match (first.strip_prefix(from), second.strip_prefix(to)) {
            (Some(""), Some("")) if from == "start" => return Some(Strength::Weak),
            (Some(""), Some("")) if to == "target" => return Some(Strength::Sure),
            (Some(a), Some(b)) if a == b && ["", "id", "node", "nodeid", "name", "vertex"].contains(&a) => {
                return Some(Strength::Usual);
            }
            _ => {}
        }
    }
    let is_patterned = stem(first, second).is_some_and(|stem| !is_aside(stem));
    (is_patterned || matches!((first, second), ("u", "v") | ("i", "j"))).then_some(Strength::Patterned)
}

/// The pairs of columns whose titles name the ends of an edge, the surest first.
pub(super) fn pairs<'r>(cells: impl IntoIterator<Item = &'r Cell<'r>>) -> Vec<(Strength, [usize; 2])> {
    const MOST_COLUMNS: usize = 64;
    let titles: Vec<String> = cells.into_iter().take(MOST_COLUMNS).map(plain).collect();
    let mut found = Vec::new();
    for (a, first) in titles.iter().enumerate() {
        for (b, second) in titles.iter().enumerate() {
            // `node_from` and `node_to`.
            let after_noun = |noun: &&str| strength(first.strip_prefix(*noun)?, second.strip_prefix(*noun)?);
            let with_noun = || {
                ["node", "vertex", "id"]
                    .iter()
                    .find_map(after_noun)
                    .filter(|&it| a < b && it >= Strength::Usual)
            };
            found.extend(strength(first, second).or_else(with_noun).map(|strength| (strength, [a, b])));
        }
    }
    found.sort_by_key(|&(strength, _)| std::cmp::Reverse(strength));
    found
}
