//! The Crystal Maze puzzle, with its symmetry-breaking constraints proven instead of assumed
//! (Bogaerts, Gocht, McCreesh and Nordström, JAIR 2023, section 5).
//!
//! Put 1 to 8 in the circles so that no two that touch, even diagonally, hold consecutive numbers:
//!
//! ```text
//!     A B
//!   C D E F
//!     G H
//! ```
//!
//! `cargo run --example crystal_maze -- 'A<G' 'A<B' 'A<=4'` derives those three constraints by
//! dominance, finds every solution that is left, and has the verifier check all of it.

use std::error::Error;

use certiclique::{Formula, Problem, Symmetry, verify};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const NAMES: [char; 8] = ['A', 'B', 'C', 'D', 'E', 'F', 'G', 'H'];
/// The row and the column of each circle.
const PLACES: [(u8, u8); 8] = [(0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (1, 3), (2, 1), (2, 2)];
const VALUES: std::ops::RangeInclusive<usize> = 1..=8;

/// Where each circle goes when the puzzle is mirrored top to bottom, left to right, or both.
const MIRRORS: [[usize; 8]; 3] =
    [[6, 7, 2, 3, 4, 5, 0, 1], [1, 0, 5, 4, 3, 2, 7, 6], [7, 6, 5, 4, 3, 2, 1, 0]];

/// A constraint that is meant to break a symmetry.
#[derive(Clone, Copy)]
enum Wish {
    Less(usize, usize),
    AtMost(usize, usize),
}

fn parse_wish(text: &str) -> Result<Wish> {
    let circle = |name: &str| {
        NAMES
            .iter()
            .position(|known| name.trim() == known.to_string())
            .ok_or(format!("no circle is called `{name}`"))
    };
    match (text.split_once("<="), text.split_once('<')) {
        (Some((name, value)), _) => Ok(Wish::AtMost(circle(name)?, value.trim().parse()?)),
        (_, Some((left, right))) => Ok(Wish::Less(circle(left)?, circle(right)?)),
        _ => Err(format!("expected a constraint like `A<B` or `A<=4`, not `{text}`").into()),
    }
}

fn touch(x: usize, y: usize) -> bool {
    x != y && PLACES[x].0.abs_diff(PLACES[y].0) <= 1 && PLACES[x].1.abs_diff(PLACES[y].1) <= 1
}

fn edges() -> impl Iterator<Item = (usize, usize)> {
    (0..8).flat_map(|x| (x + 1..8).map(move |y| (x, y))).filter(|&(x, y)| touch(x, y))
}

/// The pairs of values that touching circles may hold.
fn table() -> impl Iterator<Item = (usize, usize)> + Clone {
    VALUES.flat_map(|a| VALUES.map(move |b| (a, b))).filter(|(a, b)| a.abs_diff(*b) > 1)
}

/// The three kinds of variable: one-hot, order, and a row of an edge's table.
fn is(x: usize, value: usize) -> String {
    format!("{}_is{value}", NAMES[x])
}

fn at_least(x: usize, value: usize) -> String {
    format!("{}_ge{value}", NAMES[x])
}

fn row((x, a): (usize, usize), (y, b): (usize, usize)) -> String {
    if x < y { format!("{}{a}_{}{b}", NAMES[x], NAMES[y]) } else { row((y, b), (x, a)) }
}

fn not(variable: String) -> String {
    format!("~{variable}")
}

fn sum(lits: impl IntoIterator<Item = String>) -> String {
    lits.into_iter().map(|lit| format!("1 {lit} ")).collect()
}

fn model() -> String {
    let mut lines = Vec::new();
    let mut clause = |lits: Vec<String>| lines.push(format!("{}>= 1 ;", sum(lits)));
    for x in 0..8 {
        for value in VALUES {
            // The value is this one exactly if it is at least this and not at least the next.
            let bounds = [
                (value > 1).then(|| (at_least(x, value), true)),
                (value < 8).then(|| (at_least(x, value + 1), false)),
            ];
            let literal = |(variable, sign): (String, bool)| if sign { variable } else { not(variable) };
            bounds.iter().flatten().for_each(|bound| clause(vec![not(is(x, value)), literal(bound.clone())]));
            clause(
                bounds
                    .into_iter()
                    .flatten()
                    .map(|(variable, sign)| literal((variable, !sign)))
                    .chain([is(x, value)])
                    .collect(),
            );
        }
        (3..=8).for_each(|value| clause(vec![not(at_least(x, value)), at_least(x, value - 1)]));
    }
    for (x, y) in edges().flat_map(|(x, y)| [(x, y), (y, x)]) {
        table().for_each(|(a, b)| clause(vec![not(row((x, a), (y, b))), is(x, a)]));
        for a in VALUES {
            clause(
                table()
                    .filter(|pair| pair.0 == a)
                    .map(|(_, b)| row((x, a), (y, b)))
                    .chain([not(is(x, a))])
                    .collect(),
            );
        }
    }
    lines.extend((0..8).map(|x| format!("{}= 1 ;", sum(VALUES.map(|value| is(x, value))))));
    lines.extend(VALUES.map(|value| format!("{}<= 1 ;", sum((0..8).map(|x| is(x, value))))));
    lines.join("\n") + "\n"
}

/// The symmetry that gives each circle `x` the value of `source[x]`, or 9 less that if `reversed`.
fn symmetry(formula: &Formula, source: [usize; 8], reversed: bool) -> Result<Symmetry> {
    let value = |value: usize| if reversed { 9 - value } else { value };
    let mut pairs = Vec::new();
    for (x, from) in source.into_iter().enumerate() {
        pairs.extend(VALUES.map(|a| (is(x, a), is(from, value(a)))));
        pairs.extend((2..=8).map(|a| {
            (at_least(x, a), if reversed { not(at_least(from, 10 - a)) } else { at_least(from, a) })
        }));
    }
    for (x, y) in edges() {
        pairs.extend(
            table().map(|(a, b)| (row((x, a), (y, b)), row((source[x], value(a)), (source[y], value(b))))),
        );
    }
    let text: Vec<String> = pairs.iter().map(|(from, to)| format!("{from} -> {to}")).collect();
    Ok(Symmetry::parse(formula, &text.join(" "))?)
}

/// Loads the order that prefers small values in the wishes' first circles, earlier wishes first.
fn load_order(wishes: &[Wish], proof: &mut String) {
    let mut circles = Vec::new();
    for &(Wish::Less(x, _) | Wish::AtMost(x, _)) in wishes {
        circles.extend((!circles.contains(&x)).then_some(x));
    }
    let lits: Vec<String> =
        circles.iter().flat_map(|&x| (2..=8).map(move |value| at_least(x, value))).collect();
    let placeholders = |letter: char| (0..lits.len()).map(|i| format!(" {letter}{i}")).collect::<String>();
    let weight = |i: usize| 8u64.pow((circles.len() - 1 - i / 7) as u32);
    let definition: String = (0..lits.len()).map(|i| format!("-{0} u{i} {0} v{i} ", weight(i))).collect();
    *proof += &format!(
        "def_order values vars left{}; right{}; end; def {definition}>= 0; end;\n",
        placeholders('u'),
        placeholders('v')
    );
    *proof += &format!("transitivity vars fresh_right{}; end;\n", placeholders('w'));
    *proof += &format!(
        "proof proofgoal #1 pol 1 2 + 3 +; qed : -1; qed; end; end;\nload_order values {};\n",
        lits.join(" ")
    );
}

/// Rules out each way to break a wish, by a symmetry that makes the first circle smaller.
fn derive(wish: Wish, formula: &Formula, proof: &mut String) -> Result<()> {
    match wish {
        Wish::Less(x, y) => {
            let mirror = MIRRORS
                .into_iter()
                .find(|mirror| mirror[x] == y)
                .ok_or(format!("no symmetry takes {} to {}", NAMES[y], NAMES[x]))?;
            let witness = symmetry(formula, mirror, false)?;
            for a in VALUES {
                (1..a).for_each(|b| {
                    *proof += &format!("dom {}>= 1 : {witness};\n", sum([not(is(x, a)), not(is(y, b))]))
                });
                *proof += &format!(
                    "rup {}>= 1;\n",
                    sum((a < 8).then(|| at_least(y, a + 1)).into_iter().chain([not(is(x, a))]))
                );
            }
        }
        Wish::AtMost(x, most) => {
            let witness = symmetry(formula, std::array::from_fn(|x| x), true)?;
            VALUES
                .filter(|&a| a > most)
                .for_each(|a| *proof += &format!("dom 1 {} >= 1 : {witness};\n", not(is(x, a))));
        }
    }
    Ok(())
}

/// A search that keeps every binary constraint arc-consistent, and logs each value that it removes.
struct Search<'a> {
    wishes: &'a [Wish],
    decisions: Vec<String>,
    solutions: Vec<[usize; 8]>,
    proof: String,
}

impl Search<'_> {
    fn allows(&self, (x, a): (usize, usize), (y, b): (usize, usize)) -> bool {
        let holds = |&wish: &Wish| match wish {
            Wish::Less(less, more) => (less, more) != if a < b { (y, x) } else { (x, y) },
            Wish::AtMost(circle, most) => circle != x || a <= most,
        };
        a.abs_diff(b) > usize::from(touch(x, y)) && self.wishes.iter().all(holds)
    }

    fn log(&mut self, removed: Option<String>) {
        self.proof += &format!("rup {}>= 1;\n", sum(self.decisions.iter().cloned().chain(removed).map(not)));
    }

    fn explore(&mut self, mut domains: [Vec<usize>; 8]) {
        loop {
            let mut values = (0..8).flat_map(|x| domains[x].iter().map(move |&a| (x, a)));
            let has_support =
                |(x, a), y: usize| x == y || domains[y].iter().any(|&b| self.allows((x, a), (y, b)));
            let Some((x, a)) = values.find(|&value| !(0..8).all(|y| has_support(value, y))) else { break };
            self.log(Some(is(x, a)));
            domains[x].retain(|&value| value != a);
            if domains[x].is_empty() {
                return self.log(None);
            }
        }
        match (0..8).filter(|&x| domains[x].len() > 1).min_by_key(|&x| domains[x].len()) {
            Some(x) => {
                for a in domains[x].clone() {
                    self.decisions.push(is(x, a));
                    self.explore(std::array::from_fn(|y| if y == x { vec![a] } else { domains[y].clone() }));
                    self.decisions.pop();
                }
            }
            None => {
                self.solutions.push(std::array::from_fn(|x| domains[x][0]));
                self.proof += &format!(
                    "solx {};\n",
                    (0..8).map(|x| is(x, domains[x][0])).collect::<Vec<_>>().join(" ")
                );
            }
        }
        self.log(None);
    }
}

/// Every solution that meets the wishes, and a proof that they lose nothing and none is missed.
fn prove(formula: &Formula, wishes: &[&str]) -> Result<(Vec<[usize; 8]>, String)> {
    let wishes = wishes.iter().map(|text| parse_wish(text)).collect::<Result<Vec<_>>>()?;
    let mut proof = format!("pseudo-Boolean proof version 3.0\nf {};\n", formula.constraint_count());
    if !wishes.is_empty() {
        load_order(&wishes, &mut proof);
    }
    wishes.iter().try_for_each(|&wish| derive(wish, formula, &mut proof))?;
    let mut search = Search { wishes: &wishes, decisions: Vec::new(), solutions: Vec::new(), proof };
    search.explore(std::array::from_fn(|_| VALUES.collect()));
    let conclusion = if search.solutions.is_empty() { "UNSAT" } else { "SAT" };
    Ok((
        search.solutions,
        format!("{}output NONE;\nconclusion {conclusion};\nend pseudo-Boolean proof;\n", search.proof),
    ))
}

fn solve(wishes: &[&str]) -> Result<Vec<[usize; 8]>> {
    let formula = Formula::parse(model().as_bytes(), "crystal_maze.opb", None)?;
    let (solutions, proof) = prove(&formula, wishes)?;
    verify(Problem::Formula(&formula), proof.as_bytes())
        .map_err(|rejection| format!("the proof is rejected at {rejection}"))?;
    Ok(solutions)
}

fn main() -> std::process::ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match solve(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(solutions) => {
            solutions
                .iter()
                .for_each(|[a, b, c, d, e, f, g, h]| println!("  {a} {b}\n{c} {d} {e} {f}\n  {g} {h}\n"));
            println!("solutions: {}, verified", solutions.len());
            std::process::ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            std::process::ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BREAKING: [&str; 3] = ["A<G", "A<B", "A<=4"];

    #[test]
    fn four_solutions_become_one() {
        assert_eq!(solve(&[]).unwrap().len(), 4);
        assert_eq!(solve(&BREAKING).unwrap(), [[3, 5, 7, 1, 8, 2, 4, 6]]);
    }

    #[test]
    fn constraints_that_hold_alone_fail_together() {
        assert_eq!((solve(&["A<B"]).unwrap().len(), solve(&["C<F"]).unwrap().len()), (2, 2));
        for wishes in [["A<B", "C<F"], ["C<F", "A<B"]] {
            assert!(solve(&wishes).unwrap_err().to_string().contains("rule `dom`"));
        }
    }

    #[test]
    fn veripb_accepts_the_proof() {
        let folder = tempfile::tempdir().unwrap();
        let (formula, derivation) = (folder.path().join("maze.opb"), folder.path().join("maze.pbp"));
        std::fs::write(&formula, model()).unwrap();
        std::fs::write(&derivation, prove(&Formula::read(&formula, None).unwrap(), &BREAKING).unwrap().1)
            .unwrap();
        veripb::run_checker(veripb::args::Args {
            formula,
            derivation,
            show_warnings: false,
            ..Default::default()
        })
        .unwrap();
    }
}
