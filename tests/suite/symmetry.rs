//! `break` and `sat`, against brute force and both verifiers.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::command::Scratch;
use crate::oracle;

/// Terms as a coefficient and a DIMACS literal, and the degree.
type Constraint = (Vec<(i64, i64)>, i64);

fn cnf(variables: i64, clauses: &[Vec<i64>]) -> String {
    let line = |clause: &Vec<i64>| clause.iter().map(|lit| format!("{lit} ")).collect::<String>() + "0\n";
    format!("p cnf {variables} {}\n{}", clauses.len(), clauses.iter().map(line).collect::<String>())
}

fn pigeonhole(pigeons: i64, holes: i64) -> String {
    let sits = |pigeon: i64, hole: i64| pigeon * holes + hole + 1;
    let mut clauses: Vec<Vec<i64>> =
        (0..pigeons).map(|pigeon| (0..holes).map(|hole| sits(pigeon, hole)).collect()).collect();
    for (hole, pigeon) in (0..holes).flat_map(|hole| (0..pigeons).map(move |pigeon| (hole, pigeon))) {
        clauses.extend((0..pigeon).map(|other| vec![-sits(pigeon, hole), -sits(other, hole)]));
    }
    cnf(pigeons * holes, &clauses)
}

/// Random constraints over nine variables, closed under some random signed permutations, or under
/// the rows and columns of a 3 by 3 matrix.
fn symmetric(rng: &mut Xoshiro256PlusPlus, largest_coefficient: i64) -> Vec<Constraint> {
    let mut generators = vec![
        vec![4, 5, 6, 1, 2, 3, 7, 8, 9],
        vec![4, 5, 6, 7, 8, 9, 1, 2, 3],
        vec![2, 1, 3, 5, 4, 6, 8, 7, 9],
        vec![2, 3, 1, 5, 6, 4, 8, 9, 7],
    ];
    generators.truncate(rng.random_range(0..=4));
    if generators.is_empty() {
        let mut images: Vec<i64> =
            (1..=9).map(|var| if rng.random_ratio(1, 5) { -var } else { var }).collect();
        images.shuffle(rng);
        generators.push(images);
    }
    let mut constraints: Vec<Constraint> = Vec::new();
    for _ in 0..rng.random_range(2..7) {
        let mut variables: Vec<i64> = (1..=9).collect();
        variables.shuffle(rng);
        variables.truncate(rng.random_range(2..5));
        let terms: Vec<_> = variables
            .iter()
            .map(|var| (rng.random_range(1..=largest_coefficient), if rng.random() { *var } else { -var }))
            .collect();
        let mut waiting = vec![(terms, rng.random_range(1..=largest_coefficient))];
        while let Some(mut constraint) = waiting.pop() {
            constraint.0.sort();
            if !constraints.contains(&constraint) {
                let image = |images: &Vec<i64>| {
                    constraint
                        .0
                        .iter()
                        .map(|&(c, lit)| (c, images[lit.unsigned_abs() as usize - 1] * lit.signum()))
                        .collect()
                };
                waiting.extend(generators.iter().map(|images| (image(images), constraint.1)));
                constraints.push(constraint);
            }
        }
    }
    constraints
}

/// The fewest true variables among the first nine in any solution, by a plain backtracking search.
fn fewest_true(constraints: &[Constraint], values: &mut Vec<bool>) -> Option<usize> {
    let may_be_true =
        |lit: i64| values.get(lit.unsigned_abs() as usize - 1).is_none_or(|&value| value == (lit > 0));
    if constraints.iter().any(|(terms, degree)| {
        terms.iter().filter(|term| may_be_true(term.1)).map(|term| term.0).sum::<i64>() < *degree
    }) {
        return None;
    }
    if values.len() >= 9
        && constraints
            .iter()
            .flat_map(|constraint| &constraint.0)
            .all(|term| term.1.unsigned_abs() as usize <= values.len())
    {
        return Some(values[..9].iter().filter(|&&value| value).count());
    }
    let is_added_variable = values.len() >= 9;
    let mut outcomes = [false, true].into_iter().filter_map(|value| {
        values.push(value);
        (fewest_true(constraints, values), values.pop()).0
    });
    if is_added_variable { outcomes.next() } else { outcomes.min() }
}

/// The clauses that `break` has appended to a CNF or OPB file.
fn added_clauses(text: &str) -> Vec<Constraint> {
    let literals = |line: &str| match line.split_once(">=") {
        Some((terms, _)) => {
            terms.replace("1 x", "").split_whitespace().map(|lit| (1, lit.parse().unwrap())).collect()
        }
        None => {
            line.split_whitespace().map(|lit| (1, lit.parse().unwrap())).filter(|term| term.1 != 0).collect()
        }
    };
    text.split_once("symmetry-breaking clauses\n")
        .map_or("", |(_, added)| added)
        .lines()
        .map(|line| (literals(line), 1))
        .collect()
}

/// Breaks the symmetries of `name`, checks the proof both ways, and gives the added clauses.
fn broken(scratch: &Scratch, name: &str, options: &str) -> Vec<Constraint> {
    let extension = name.rsplit('.').next().unwrap();
    scratch.ok(&format!("break {name} -o out.{extension} --proof p.pbp {options}"));
    scratch
        .ok(&format!("verify {name} p.pbp --output-formula out.{extension}"))
        .says("s VERIFIED OUTPUT EQUI");
    // VeriPB reads an output formula only as OPB.
    scratch.ok(&format!("break {name} -o out.opb {options}"));
    let output = scratch.read("out.opb");
    oracle::veripb(&scratch.read(name), extension, &scratch.read("p.pbp"), Some(&output)).unwrap();
    added_clauses(&String::from_utf8(scratch.read(&format!("out.{extension}"))).unwrap())
}

#[test]
fn breaking_keeps_the_optimum_of_pseudo_boolean_formulas() {
    let (scratch, mut with_clauses) = (Scratch::new(), 0);
    for seed in 0..150 {
        let constraints = symmetric(&mut Xoshiro256PlusPlus::seed_from_u64(seed), 3);
        let term = |&(c, lit): &(i64, i64)| format!("{c} {}x{} ", if lit < 0 { "~" } else { "" }, lit.abs());
        let lines: String = constraints
            .iter()
            .map(|(terms, degree)| format!("{}>= {degree} ;\n", terms.iter().map(term).collect::<String>()))
            .collect();
        scratch.write(
            "f.opb",
            format!("min: {};\n{lines}", (1..=9).map(|var| term(&(1, var))).collect::<String>()),
        );
        let added = broken(&scratch, "f.opb", ["", "--depth 2"][seed as usize % 2]);
        with_clauses += usize::from(!added.is_empty());
        assert_eq!(
            fewest_true(&[&constraints[..], &added].concat(), &mut Vec::new()),
            fewest_true(&constraints, &mut Vec::new())
        );
    }
    assert!(with_clauses > 100);
}

#[test]
#[cfg(feature = "cadical")]
fn sat_agrees_with_brute_force_on_symmetric_formulas() {
    let (scratch, mut refuted) = (Scratch::new(), 0);
    for seed in 0..200 {
        let constraints = symmetric(&mut Xoshiro256PlusPlus::seed_from_u64(seed), 1);
        let clauses: Vec<Vec<i64>> =
            constraints.iter().map(|(terms, _)| terms.iter().map(|term| term.1).collect()).collect();
        scratch.write("f.cnf", cnf(9, &clauses));
        let is_satisfiable = fewest_true(&constraints, &mut Vec::new()).is_some();
        assert_eq!(
            fewest_true(&[constraints, broken(&scratch, "f.cnf", "")].concat(), &mut Vec::new()).is_some(),
            is_satisfiable
        );
        let ran = scratch.run("sat f.cnf --check --proof p.pbp").exits(if is_satisfiable { 10 } else { 20 });
        oracle::veripb(&scratch.read("f.cnf"), "cnf", &scratch.read("p.pbp"), None).unwrap();
        let model: Vec<i64> = ran
            .out
            .lines()
            .filter_map(|line| line.strip_prefix("v "))
            .flat_map(str::split_whitespace)
            .map(|lit| lit.parse().unwrap())
            .collect();
        assert!(
            !is_satisfiable
                || model.len() == 10
                    && clauses.iter().all(|clause| clause.iter().any(|lit| model.contains(lit)))
        );
        refuted += usize::from(!is_satisfiable);
    }
    assert!((20..180).contains(&refuted), "{refuted}");
}

#[test]
#[cfg(feature = "cadical")]
fn rows_and_columns_make_a_pigeonhole_formula_easy() {
    let scratch = Scratch::new();
    scratch.write("f.cnf", pigeonhole(17, 16));
    scratch.run("sat f.cnf --check --proof p.pbp").exits(20).says("matrices: 2").says("s UNSATISFIABLE");
    oracle::veripb(&scratch.read("f.cnf"), "cnf", &scratch.read("p.pbp"), None).unwrap();
}

#[test]
fn the_order_covers_only_the_variables_compared() {
    let scratch = Scratch::new();
    scratch.write("f.cnf", pigeonhole(6, 5));
    let loaded = |options: &str| {
        broken(&scratch, "f.cnf", options);
        String::from_utf8(scratch.read("p.pbp"))
            .unwrap()
            .lines()
            .find(|line| line.starts_with("load_order"))
            .unwrap()
            .matches('x')
            .count()
    };
    assert!(loaded("--depth 1") < loaded("--depth 2") && loaded("--depth 2") < loaded(""));
}

#[test]
fn a_formula_without_symmetry_passes_through_unchanged() {
    let (scratch, text) = (Scratch::new(), "c mine\r\np cnf 3 3\r\n1 0\r\n1 2 0\r\n1  2 3 0");
    scratch.write("f.cnf", text);
    broken(&scratch, "f.cnf", "");
    assert_eq!(scratch.read("out.cnf"), text.as_bytes());
}

#[test]
fn a_modellers_symmetries_are_certified_or_blamed() {
    let scratch = Scratch::new();
    scratch.write("f.cnf", pigeonhole(3, 2));
    scratch.write(
        "s.txt",
        "# pigeons, then holes\n(1 3)(2 4)(-1 -3)\nx1 -> x2 x2 -> x1 x3 -> x4 x4 -> x3 x5 -> x6 x6 -> x5\n",
    );
    assert!(!broken(&scratch, "f.cnf", "--symmetries s.txt").is_empty());
    let wrong = [
        (
            "(1 3)(2 4)\n\n(1 3)\n",
            "s.txt:3: permutation 2, `(1 3)`: it does not preserve constraint 1, `1 x1 1 x2 >= 1`",
        ),
        ("(1 9)", "`9` is not a literal"),
        ("x1 -> x2", "not a permutation"),
        ("(1 2)(1 3)", "maps x1 to both"),
        ("(1 2", "expected cycles"),
    ];
    for (text, message) in wrong {
        scratch.write("s.txt", text);
        scratch.run("break f.cnf --symmetries s.txt -o wrong.cnf").exits(2).says(message);
    }
    assert!(!scratch.path("wrong.cnf").exists());
}

/// The solver's numbers are those of first appearance, which here are the file's own.
#[test]
#[cfg(unix)]
fn another_solvers_answer_is_translated_and_not_believed() {
    let scratch = Scratch::new();
    scratch.write("f.cnf", "p cnf 3 5\n1 2 0\n1 -2 0\n-1 3 0\n-1 2 -3 0\n-1 -2 0\n");
    let run = |script: &str| {
        scratch.write_script("solver", script);
        scratch.run("sat f.cnf --solver ./solver --check --proof p.pbp")
    };
    run("printf '1 0\\nd 1 2 0\\n0\\n' > \"$2\"; echo s UNSATISFIABLE").exits(20);
    oracle::veripb(&scratch.read("f.cnf"), "cnf", &scratch.read("p.pbp"), None).unwrap();
    run("echo 0 > \"$2\"; echo s UNSATISFIABLE").exits(1).says("rejected");
    run("echo s SATISFIABLE; echo v 1 2 3 0").exits(2).says("does not satisfy clause 5");
    run("exit 7").exits(2).says("printed neither");
}

#[test]
fn a_proof_of_breaking_is_tied_to_its_file() {
    let scratch = Scratch::new();
    scratch.write("f.cnf", pigeonhole(4, 3));
    broken(&scratch, "f.cnf", "");
    let (formula, proof) = (scratch.read("f.cnf"), scratch.read("p.pbp"));
    assert!(oracle::veripb(&formula, "cnf", &proof, Some(b"1 x1 >= 1 ;\n")).is_err());
    scratch.run("verify f.cnf p.pbp --output-formula f.cnf").exits(1).says("is not in the output");
    scratch.ok("verify f.cnf p.pbp");
}

#[test]
fn breaking_adds_no_variable_past_the_largest_number() {
    let scratch = Scratch::new();
    scratch.write("f.cnf", pigeonhole(4, 3).replace("p cnf 12", "p cnf 2147483646"));
    scratch.ok("break f.cnf -o out.cnf --proof p.pbp").says("variables added: 1");
    scratch.ok("verify f.cnf p.pbp --output-formula out.cnf");
}

#[test]
#[cfg(unix)]
fn a_refutation_must_reach_the_contradiction() {
    let scratch = Scratch::new();
    scratch.write("f.cnf", "p cnf 4 5\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n3 4 0\n");
    scratch.write("swap.txt", "(3 4)\n");
    for (drat, code) in [("", 2), ("0", 2), ("1 0", 20)] {
        scratch.write_script("solver", &format!("echo '{drat}' > \"$2\"; echo 's UNSATISFIABLE'"));
        scratch.run("sat f.cnf --symmetries swap.txt --solver ./solver --proof p.pbp").exits(code);
        assert_eq!(scratch.path("p.pbp").exists(), code == 20);
    }
}

#[test]
fn a_clique_leads_the_colours_of_a_colouring() {
    // The squares of a board, joined along rows and columns, with some more edges to spoil their symmetry.
    for (colours, exit) in [(8, 20), (9, 10)] {
        let has = |square: i64, colour: i64| square * colours + colour + 1;
        let mut clauses: Vec<Vec<i64>> =
            (0..45).map(|v| (0..colours).map(|colour| has(v, colour)).collect()).collect();
        for (u, v) in (0..45).flat_map(|u| (0..u).map(move |v| (u, v))) {
            if u / 9 == v / 9 || u % 9 == v % 9 || (u * v) % 31 == 7 {
                clauses.extend((0..colours).map(|colour| vec![-has(u, colour), -has(v, colour)]));
            }
        }
        let scratch = Scratch::new();
        scratch.write("f.cnf", cnf(45 * colours, &clauses));
        assert!(broken(&scratch, "f.cnf", "").iter().filter(|clause| clause.0.len() == 1).count() >= 36);
        scratch.run("sat f.cnf --check").exits(exit);
    }
}

#[test]
fn a_clique_colouring_formula_has_two_matrices() {
    let (vertices, size, colours) = (6, 4, 3);
    let (place, colour) = (|v: i64, at: i64| 1 + v * size + at, |v: i64, at: i64| 101 + v * colours + at);
    let mut clauses: Vec<Vec<i64>> =
        (0..size).map(|at| (0..vertices).map(|v| place(v, at)).collect()).collect();
    for v in 0..vertices {
        clauses.push((0..colours).map(|at| colour(v, at)).collect());
        for (a, b) in (0..size).flat_map(|a| (0..size).map(move |b| (a, b))).filter(|(a, b)| a != b) {
            clauses.push(vec![-place(v, a), -place(v, b)]);
            clauses.extend((0..v).map(|u| vec![-place(v, a), -place(u, b), 201 + v * vertices + u]));
        }
        for (u, at) in (0..v).flat_map(|u| (0..colours).map(move |at| (u, at))) {
            clauses.push(vec![-colour(v, at), -colour(u, at), -(201 + v * vertices + u)]);
        }
    }
    let scratch = Scratch::new();
    scratch.write("f.cnf", cnf(240, &clauses));
    scratch.run("sat f.cnf --check").exits(20).says("matrices: 2");
}
