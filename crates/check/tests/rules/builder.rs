//! Small graphs, a notation for proofs, and tables of cases.
//!
//! Frames are separated by `;`, and each starts with a word of `FRAMES`. The fields follow:
//!
//! | Field | Bytes |
//! | --- | --- |
//! | `7` | A number. Below 128 it is also a byte, or an id of one byte |
//! | `7/4` | An integer of four bytes |
//! | `[0 1]` | The count of the entries, and the entries |
//! | A bar | A mark of one byte |
//! | A word of `WORDS` | Its byte |

use certiclique_check::format::{Kind, SIGNATURE, write_frame};
use certiclique_check::{CliqueFilter, Error, Graph, Leaf, Options, Vertex, check, check_list};

use crate::cases;

const STATEMENTS: &str = "clique floor order domination symmetry join splice keep end";

const FRAMES: [(&str, Kind); 13] = [
    ("all", Kind::AllCliques),
    ("tree", Kind::Tree),
    ("peeling", Kind::Peeling),
    ("steps", Kind::Steps),
    ("part", Kind::Part),
    ("sets", Kind::SetBounds),
    ("solution", Kind::Solution),
    ("enumeration", Kind::Enumeration),
    ("pivots", Kind::Pivots),
    ("count", Kind::Count),
    ("branching", Kind::Branching),
    ("statement", Kind::Statement),
    ("receipt", Kind::Receipt),
];

/// Runs of words, each with the byte of its first.
const WORDS: [(u8, &str); 5] = [
    (1, STATEMENTS),
    (1, "leaf enter leave number dominated partition"),
    (0, "counting colours weights runs chains"),
    (1, "drop take crown simplicial funnel fold twin"),
    (16, "with piece close abandon"),
];

fn field(token: &str) -> Vec<u8> {
    if token == "|" {
        return vec![0xff];
    }
    if let Some((value, width)) = token.split_once('/') {
        return value.parse::<u64>().unwrap().to_le_bytes()[..width.parse().unwrap()].to_vec();
    }
    if let Ok(value) = token.parse() {
        return number(value);
    }
    let byte = |&(first, words): &(u8, &str)| (first..).zip(words.split(' ')).find(|it| it.1 == token).map(|it| it.0);
    vec![WORDS.iter().find_map(byte).unwrap_or_else(|| panic!("`{token}` is no field"))]
}

fn number(value: u128) -> Vec<u8> {
    if value < 0x80 { vec![value as u8] } else { [vec![value as u8 | 0x80], number(value >> 7)].concat() }
}

fn payload(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (at, run) in text.split(['[', ']']).enumerate() {
        if at % 2 == 1 {
            bytes.extend(number(run.split_whitespace().count() as u128));
        }
        bytes.extend(run.split_whitespace().flat_map(field));
    }
    bytes
}

/// The signature, a header, and these frames. A statement needs no word for its frame.
pub fn proof(text: &str) -> Vec<u8> {
    let mut bytes = SIGNATURE.to_vec();
    write_frame(Kind::Header, &[&[0; 11]], &mut bytes).unwrap();
    for frame in text.split(';').map(str::trim).filter(|frame| !frame.is_empty()) {
        let (word, rest) = frame.split_once(' ').unwrap_or((frame, ""));
        let (kind, fields) = FRAMES.iter().find(|it| it.0 == word).map_or((Kind::Statement, frame), |it| (it.1, rest));
        write_frame(kind, &[&payload(fields)], &mut bytes).unwrap();
    }
    bytes
}

#[derive(Clone, Debug)]
pub struct Input {
    pub size: u32,
    pub edges: Vec<(u32, u32)>,
    pub weights: Option<Vec<u64>>,
}

pub const PATH: &str = "01 12";
pub const SQUARE: &str = "01 12 23 30";
pub const PENTAGON: &str = "01 12 23 34 40";

/// Each edge is two digits.
pub fn graph(size: u32, edges: &str) -> Input {
    let ends = edges.split_whitespace().map(|edge| edge.parse::<u32>().unwrap());
    Input { size, edges: ends.map(|ends| (ends / 10, ends % 10)).collect(), weights: None }
}

/// The graph that has these conflicts.
pub fn conflicts(size: u32, edges: &str) -> Input {
    graph(size, edges).complement()
}

impl Input {
    pub fn weighing(&self, weights: &[u64]) -> Input {
        Input { weights: Some(weights.to_vec()), ..self.clone() }
    }

    fn complement(&self) -> Input {
        let pairs = (0..self.size).flat_map(|v| (0..v).map(move |u| (u, v)));
        let edges = pairs.filter(|&(u, v)| !self.edges.contains(&(u, v)) && !self.edges.contains(&(v, u)));
        Input { edges: edges.collect(), ..self.clone() }
    }

    fn lists(&self) -> Graph {
        Graph::from_edges(self.size, self.edges.iter().copied()).unwrap().with_weights(self.weights.clone())
    }

    /// Checks a proof about the maximum for each case, which stands for the `$` of `template`.
    #[track_caller]
    pub fn cases(&self, template: &str, cases: &[Case]) {
        self.cases_of(Question::Maximum, template, cases);
    }

    #[track_caller]
    pub fn cases_of(&self, question: Question, template: &str, cases: &[Case]) {
        for &(case, expected) in cases {
            let text = template.replace('$', case);
            expect(&run(self, question, &proof(&text)), expected, &text);
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Question {
    Maximum,
    AtLeast(u128),
    /// The maximum, with receipts taken on trust.
    Trusting,
    /// The maximal cliques of this weight or more that have these vertices.
    List(u128, &'static [u32]),
    /// All cliques of this size, or for 0 of any, that have these vertices.
    Count(usize, &'static [u32]),
}

/// What an accepted proof shows, or a part of the reason for its rejection.
pub type Expected<'e> = Result<&'e str, &'e str>;
pub type Case<'c> = (&'c str, Expected<'c>);
pub type Verdict = Result<String, String>;

#[track_caller]
pub fn expect(verdict: &Verdict, expected: Expected, case: &str) {
    let agrees = match (verdict, expected) {
        (Ok(shown), Ok(wanted)) => shown == wanted,
        (Err(reason), Err(part)) => reason.contains(part),
        _ => false,
    };
    assert!(agrees, "`{case}` gives {verdict:?}, and not {expected:?}");
}

fn filter(at_least: u128, size: usize, containing: &[u32]) -> CliqueFilter {
    let mut filter = CliqueFilter::default();
    (filter.at_least, filter.containing) = (at_least, containing.iter().copied().map(Vertex).collect());
    filter.size = (size > 0).then_some(size);
    filter
}

/// Every small case is checked here. The verdict is the same for each way to store the graph.
pub fn run(input: &Input, question: Question, proof: &[u8]) -> Verdict {
    match question {
        Question::Maximum => cases::store_bounds(&input.lists(), None, proof),
        Question::AtLeast(weight) => cases::store_bounds(&input.lists(), Some(weight), proof),
        Question::List(at_least, containing) => {
            cases::store_list(&input.lists(), &filter(at_least, 0, containing), proof)
        }
        Question::Count(size, containing) => cases::store_count(&input.lists(), &filter(0, size, containing), proof),
        Question::Trusting => {}
    }
    let found = verdict(&input.lists(), question, proof);
    for stored in [input.lists().as_matrix(), input.complement().lists().complement()] {
        assert_eq!(verdict(&stored, question, proof), found, "{input:?}");
    }
    found
}

/// Bounds read `2..3`, or `2..3 on 1` with a trusted receipt. A list reads `012 23 complete`, or `012 partial`.
pub fn verdict(graph: &Graph, question: Question, proof: &[u8]) -> Verdict {
    let (mut options, mut found) = (Options::default(), String::new());
    options.trusts_receipts = matches!(question, Question::Trusting);
    let shown = if let Question::List(at_least, containing) = question {
        let mut sink = |leaf: Option<&Leaf>| {
            found.extend(leaf.map(|leaf| leaf.chosen.iter().map(|v| v.0.to_string()).collect::<String>() + " "));
            Ok(())
        };
        options.cliques = Some(&mut sink);
        let listed = check_list(graph, &filter(at_least, 0, containing), proof, options);
        listed.map(|listed| found + if listed.is_complete { "complete" } else { "partial" })
    } else if let Question::Count(size, containing) = question {
        cases::count(graph, &filter(0, size, containing), proof).map(|line| line.replace("c by size, there are ", ""))
    } else {
        let at_least = if let Question::AtLeast(weight) = question { Some(weight) } else { None };
        check(graph, at_least, proof, options).map(|bounds| match bounds.receipts {
            0 => format!("{}..{}", bounds.lower, bounds.upper),
            receipts => format!("{}..{} on {receipts}", bounds.lower, bounds.upper),
        })
    };
    shown.map_err(|error| match error {
        Error::Rejected(rejection) => rejection.reason.into(),
        other => panic!("the proof has no verdict: {other}"),
    })
}
