//! Which two columns hold the ends of the edges.
//!
//! Titles decide where they can. Otherwise the evidence is that the two ends draw on the same values. The
//! first two columns are left only if something speaks against them.

use rustc_hash::FxHashSet;

use super::cell::Kind;
use super::rows::Row;
use super::sample::{Table, column, common_kind, is_counter};
use super::titles::{self, Strength};
use crate::error::{InputError, excerpt};
use crate::graph::formats::options::Column;
use crate::graph::formats::text::{Parsed, whole_number};

/// Columns past these are not candidates, unless a title or an option names them.
const MOST_COLUMNS: usize = 16;

/// One pair of columns is evidently the better if it shares this many times more of its values.
const EVIDENT: f64 = 2.0;

type Pair = [usize; 2];

struct Profile<'r> {
    kind: Kind,
    values: FxHashSet<&'r [u8]>,
    is_counter: bool,
    /// Its kind and its title allow that it holds vertices.
    is_candidate: bool,
}

struct Evidence<'r> {
    rows: &'r [Row<'r>],
    has_header: bool,
    profiles: Vec<Profile<'r>>,
}

pub(super) fn choose(table: &mut Table) -> Parsed<Pair> {
    refuse_two_modes(table)?;
    if table.width() <= 2 && table.header.as_ref().is_none_or(|header| header.used().len() <= 2) {
        return two_columns(table);
    }
    let evidence = Evidence::new(table);
    let (ends, doubt) = match by_titles(table, &evidence)? {
        Some(ends) => (ends, None),
        None => evidence.best(table.dialect.separator.is_none())?,
    };
    if let Some(other) = doubt {
        let (ends, other) = (option_for(ends), option_for(other));
        table.draft.note(format!(
            "the ends of the edges are taken to be as with {ends}; the other choice is {other}"
        ));
    }
    Ok(ends)
}

/// The position of a column that an option names.
pub(super) fn position(table: &Table, wanted: &Column) -> Parsed<usize> {
    let titles = table.header.as_ref().map_or(&[][..], |header| &header.cells);
    let width = table.width().max(titles.len());
    match wanted {
        Column::Position(position) if (1..=width).contains(position) => Ok(position - 1),
        Column::Position(position) => Err(InputError::whole(format!(
            "there is no column {position}: the table has {width}, counted from 1"
        ))),
        Column::Title(title) => {
            let exact = titles.iter().position(|cell| *cell.text == *title.as_bytes());
            let loose = || titles.iter().position(|cell| cell.text.eq_ignore_ascii_case(title.as_bytes()));
            exact.or_else(loose).ok_or_else(|| {
                let known = table.header.as_ref().map_or("missing: pass `--header`".into(), Row::excerpt);
                InputError::whole(format!(
                    "no column is called {}; the header is {known}",
                    excerpt(title.as_bytes())
                ))
            })
        }
    }
}

pub(super) fn option_for([first, second]: Pair) -> String {
    format!("`--columns {},{}`", first + 1, second + 1)
}

fn two_columns(table: &mut Table) -> Parsed<Pair> {
    let kinds = [0, 1].map(|at| common_kind(column(&table.sample, at)));
    refuse_lists_in_cells(table)?;
    let is_indexed = table.header.as_ref().is_some_and(|header| header.cells[0].text.is_empty());
    let is_measure = |kind: &Kind| matches!(kind, Kind::Fraction | Kind::Time);
    if is_indexed || kinds.contains(&Kind::Compound) || kinds[0] != kinds[1] && kinds.iter().any(is_measure) {
        return Err(no_ends());
    }
    if kinds.iter().any(is_measure) {
        table.draft.note("the vertices look like measurements or times, and are read as names");
    }
    let titled = table.header.as_ref().and_then(|header| titles::pairs(&header.cells).first().copied());
    Ok(titled.map_or([0, 1], |(strength, ends)| if strength == Strength::Patterned { [0, 1] } else { ends }))
}

fn refuse_two_modes(table: &Table) -> Parsed<()> {
    let Some(header) = &table.header else { return Ok(()) };
    let titles: Vec<String> = header.cells.iter().take(MOST_COLUMNS).map(titles::plain).collect();
    let Some(at) = titles.windows(2).position(|pair| titles::are_two_modes(&pair[0], &pair[1])) else {
        return Ok(());
    };
    let first: FxHashSet<&[u8]> = column(&table.sample, at).map(|cell| &*cell.text).collect();
    if column(&table.sample, at + 1).any(|cell| first.contains(&*cell.text)) {
        return Err(header.error(format!(
            "these look like two-mode data whose sides share their ids, which is not read: give the sides different \
             names, or pass {} if both are one kind of vertex",
            option_for([at, at + 1])
        )));
    }
    Ok(())
}

/// `a,"b;c"` is a vertex and its neighbours, if those have rows of their own.
fn refuse_lists_in_cells(table: &Table) -> Parsed<()> {
    let heads: FxHashSet<&[u8]> = column(&table.sample, 0).map(|cell| &*cell.text).collect();
    let has_list = |row: &&Row| {
        let Some(cell) = row.cells.get(1).filter(|cell| !heads.contains(&*cell.text)) else { return false };
        let parts = || cell.text.split(|byte| b",; |".contains(byte)).filter(|part| !part.is_empty());
        parts().count() > 1
            && parts().all(|part| {
                heads.contains(part) || whole_number(part).is_some() && row.cells[0].id().is_some()
            })
    };
    match table.sample.iter().find(has_list) {
        Some(row) => Err(row.error(format!(
            "{} has a list of neighbours in one cell, which is not read: give each a cell of its own, or pass `--columns 1,2` if it is a name",
            row.excerpt()
        ))),
        None => Ok(()),
    }
}

fn no_ends() -> InputError {
    InputError::whole(
        "no two columns look like the ends of edges: if two are, name them with `--columns A,B`",
    )
}

fn ambiguous(one: Pair, other: Pair, hint: &str) -> InputError {
    let (one, other) = (option_for(one), option_for(other));
    InputError::whole(format!(
        "two pairs of columns may be the ends of the edges: pass {one} or {other}{hint}"
    ))
}

fn by_titles(table: &Table, evidence: &Evidence) -> Parsed<Option<Pair>> {
    let Some(header) = &table.header else { return Ok(None) };
    let mut pairs = titles::pairs(&header.cells);
    let may_be_end = |at: &usize| {
        let kind = common_kind(column(&table.sample, *at));
        kind.may_be_vertex() || kind == Kind::Missing
    };
    pairs.retain(|(strength, ends)| *strength == Strength::Sure || ends.iter().all(may_be_end));
    let untitled_rival = |ends: Pair| {
        evidence
            .overlapping()
            .into_iter()
            .find(|other| !other.iter().any(|at| ends.contains(at)) && other[0] < ends[0])
    };
    match pairs[..] {
        [] => Ok(None),
        [(Strength::Sure, ends), ..] => Ok(Some(ends)),
        // `V1 V2 V3` are R's titles for any columns.
        [(Strength::Patterned, ends), ..] if continues_series(header, ends) => Ok(None),
        // Of `gene1, gene2, name1, name2`, the first are the ids, and the rest describe them.
        [(first, ends), (second, other), ..]
            if first != second && second != Strength::Weak && other[0] < ends[0] =>
        {
            Err(ambiguous(other, ends, ""))
        }
        [(Strength::Weak | Strength::Patterned, ends), ..] => match untitled_rival(ends) {
            Some(other) => Err(ambiguous(other, ends, "")),
            None => Ok(Some(ends)),
        },
        // `from` and `to` may be years beside a pair of names.
        [(_, ends), ..] => match untitled_rival(ends) {
            Some(other)
                if evidence.profiles[other[0]].kind == Kind::Text
                    && common_kind(column(&table.sample, ends[0])).is_number() =>
            {
                Err(ambiguous(other, ends, ""))
            }
            _ => Ok(Some(ends)),
        },
    }
}

fn continues_series(header: &Row, ends: Pair) -> bool {
    let [first, second] = ends.map(|at| titles::plain(&header.cells[at]));
    let in_series = |stem| header.cells.iter().filter(|cell| titles::plain(cell).starts_with(stem)).count();
    titles::stem(&first, &second).is_some_and(|stem| stem.len() == 1 && in_series(stem) > 2)
}

impl<'r> Evidence<'r> {
    fn new(table: &'r Table) -> Self {
        let rows = &table.sample[..];
        let is_tested = |at: usize| {
            let mut subjects =
                table.options.conditions.iter().flat_map(|condition| condition.subject().parse());
            subjects.any(|subject| position(table, &subject).is_ok_and(|tested| tested == at))
        };
        let profile = |at: usize| {
            let cells = column(rows, at);
            let title = table.header.as_ref().and_then(|header| header.cells.get(at)).map(titles::plain);
            let values: FxHashSet<&[u8]> =
                cells.clone().filter(|cell| !cell.is_missing()).map(|cell| &*cell.text).collect();
            let is_aside = title.is_some_and(|title| {
                titles::is_aside(&title)
                    || at == 0
                        && (title.is_empty()
                            || title.ends_with("id") && is_counter(cells.clone())
                            || title == "id" && values.len() == rows.len() && table.width() > 2)
            });
            let is_aside = is_aside || at >= 2 && is_tested(at);
            let kind = common_kind(cells.clone());
            let is_counter = rows.len() > 2 && is_counter(cells);
            Profile { kind, values, is_counter, is_candidate: kind.may_be_vertex() && !is_aside }
        };
        Evidence {
            rows,
            has_header: table.header.is_some(),
            profiles: (0..table.width().min(MOST_COLUMNS)).map(profile).collect(),
        }
    }

    fn candidates(&self) -> Vec<usize> {
        (0..self.profiles.len()).filter(|&at| self.profiles[at].is_candidate).collect()
    }

    /// The share of their values that two columns have in common, and less if they make loops.
    fn score(&self, [a, b]: Pair) -> f64 {
        let (first, second) = (&self.profiles[a].values, &self.profiles[b].values);
        let shared = first.intersection(second).count();
        let is_loop = |row: &Row| row.cells.get(b).is_some_and(|cell| cell.text == row.cells[a].text);
        let share = shared as f64 / (first.len() + second.len() - shared).max(1) as f64;
        if self.rows.iter().any(is_loop) { share / (2.0 * EVIDENT) } else { share }
    }

    /// The pairs of candidates that share values, the best first. A last column of one value is a weight.
    fn overlapping(&self) -> Vec<Pair> {
        let candidates = self.candidates();
        let mut pairs = Vec::new();
        for (index, &b) in candidates.iter().enumerate() {
            for &a in candidates[..index].iter().filter(|_| index < 2 || self.profiles[b].values.len() > 1) {
                pairs.push((self.score([a, b]), [a, b]));
            }
        }
        pairs.retain(|&(score, _)| score > 0.0);
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
        pairs.into_iter().map(|(_, ends)| ends).collect()
    }

    /// The ends, and another choice if they are only likely.
    fn best(&self, has_blanks: bool) -> Parsed<(Pair, Option<Pair>)> {
        let candidates = self.candidates();
        let [a, b, ..] = candidates[..] else { return Err(no_ends()) };
        let (first, second) = (&self.profiles[a], &self.profiles[b]);
        let Some(&c) = candidates.get(2) else { return Ok(([a, b], None)) };
        let own_score = self.score([a, b]);
        if own_score == 0.0 && self.is_relation_between(b, [a, c]) {
            return Ok(([a, c], None));
        }
        let rival = self
            .overlapping()
            .into_iter()
            .find(|ends| *ends != [a, b] && !(first.is_counter && ends[0] == a));
        let Some(rival) = rival else {
            let is_shifted = own_score == 0.0
                && self.profiles[c].kind == second.kind
                && (first.is_counter || first.kind != second.kind && first.kind.is_number());
            return match is_shifted {
                false => Ok(([a, b], None)),
                true if first.kind != second.kind => Ok(([b, c], (!first.is_counter).then_some([a, b]))),
                true => Err(ambiguous([a, b], [b, c], "")),
            };
        };
        let rival_score = self.score(rival);
        if first.is_counter {
            return if rival_score >= EVIDENT * own_score {
                Ok((rival, (own_score > 0.0).then_some([a, b])))
            } else if own_score >= EVIDENT * rival_score || self.is_path([a, b]) {
                Ok(([a, b], Some(rival)))
            } else {
                Err(ambiguous([a, b], rival, ""))
            };
        }
        let are_words = self.profiles[rival[0]].kind == Kind::Text;
        if own_score > 0.0 {
            // Weights, times and row names may repeat the ids of vertices by chance.
            if self.has_header && rival_score >= EVIDENT * own_score {
                return Err(ambiguous([a, b], rival, ""));
            }
            return Ok(([a, b], (rival_score > own_score).then_some(rival)));
        }
        if rival[0] != a
            && (first.kind != second.kind && are_words || self.is_id_or_time(a) && rival == [b, c])
        {
            return Ok((rival, (first.kind == second.kind).then_some([a, b])));
        }
        // A star or a matching shares no values between its ends, and numbers beside names describe the edges.
        if first.kind == second.kind
            && (first.values.len() == 1 || first.kind != self.profiles[rival[0]].kind)
        {
            return Ok(([a, b], None));
        }
        let hint = "; if names have blanks in them, separate the columns by tabs or commas";
        Err(ambiguous([a, b], rival, if has_blanks && are_words { hint } else { "" }))
    }

    /// Whether a column has a few words, the kinds of edge, between two that look like their ends.
    fn is_relation_between(&self, middle: usize, [a, b]: Pair) -> bool {
        let (first, middle, second) = (&self.profiles[a], &self.profiles[middle], &self.profiles[b]);
        let has_few_words = middle.kind == Kind::Text && 4 * middle.values.len() <= self.rows.len().max(4);
        let are_numbers_around_one = first.kind.is_number() && middle.values.len() == 1;
        has_few_words
            && first.kind == second.kind
            && (are_numbers_around_one || !first.values.is_disjoint(&second.values))
    }

    /// Whether each row starts where the one before it ends.
    fn is_path(&self, [a, b]: Pair) -> bool {
        column(self.rows, a).skip(1).zip(column(self.rows, b)).all(|(start, end)| start.text == end.text)
    }

    /// Whether a column's values are all different, or numbers that never fall.
    fn is_id_or_time(&self, at: usize) -> bool {
        let values = self.profiles[at].values.len();
        let ids: Option<Vec<u64>> = column(self.rows, at).map(|cell| cell.id()).collect();
        self.rows.len() > 2
            && (values == self.rows.len() || values > 1 && ids.is_some_and(|ids| ids.is_sorted()))
    }
}
