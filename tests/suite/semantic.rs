//! Soundness by brute force: random steps of every kind are tried on tiny formulas, those that the
//! verifier takes are kept, and then no false conclusion may be accepted.

use certiclique::{Formula, Problem, verify};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::rules::Case;

const VARIABLES: usize = 4;

/// Terms as a coefficient, a variable from 0 and whether it is negated.
type Sum = Vec<(i64, usize, bool)>;

fn text(sum: &Sum) -> String {
    sum.iter()
        .map(|&(c, var, negated)| format!("{c} {}x{} ", if negated { "~" } else { "" }, var + 1))
        .collect()
}

fn value(sum: &Sum, assignment: u32) -> i64 {
    sum.iter().filter(|&&(_, var, negated)| (assignment >> var & 1 == 1) != negated).map(|term| term.0).sum()
}

pub struct Walk {
    rng: Xoshiro256PlusPlus,
    constraints: Vec<(Sum, i64)>,
    objective: Option<Sum>,
    steps: String,
}

impl Walk {
    pub fn new(seed: u64) -> Walk {
        let mut walk = Walk {
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
            constraints: Vec::new(),
            objective: None,
            steps: String::new(),
        };
        walk.constraints = (0..walk.rng.random_range(2..7)).map(|_| walk.constraint()).collect();
        walk.objective = (!seed.is_multiple_of(3)).then(|| walk.sum(VARIABLES));
        walk.steps = "def_order lex vars left u1 u2; right v1 v2; end; def -2 u1 2 v1 -1 u2 1 v2 >= 0; end;\n\
            transitivity vars fresh_right w1 w2; end; proof proofgoal #1 pol 1 2 + 3 +; qed : -1; qed; end; end;\n"
            .into();
        let formula = Formula::parse(walk.formula().as_bytes(), "f.opb", None).unwrap();
        for _ in 0..40 {
            let (before, step) = (walk.steps.len(), walk.step());
            walk.steps += &format!("{step};\n");
            if verify(Problem::Formula(&formula), walk.case("NONE").proof.as_bytes()).is_err() {
                walk.steps.truncate(before);
            }
        }
        walk
    }

    fn sum(&mut self, terms: usize) -> Sum {
        (0..terms)
            .map(|_| (self.rng.random_range(1..4), self.rng.random_range(0..VARIABLES), self.rng.random()))
            .collect()
    }

    fn constraint(&mut self) -> (Sum, i64) {
        let terms = self.rng.random_range(1..4);
        (self.sum(terms), self.rng.random_range(1..=terms as i64))
    }

    fn literal(&mut self) -> String {
        text(&self.sum(1))[2..].trim().into()
    }

    fn step(&mut self) -> String {
        let (sum, degree) = self.constraint();
        let (constraint, [a, b]) = (format!("{}>= {degree}", text(&sum)), [(); 2].map(|()| self.literal()));
        let [id, other] = [(); 2].map(|()| {
            if self.rng.random() { self.rng.random_range(1..9) } else { -self.rng.random_range(1..4) }
        });
        let (var, number) = (self.rng.random_range(1..VARIABLES), self.rng.random_range(1..5));
        let witness = match self.rng.random_range(0..3) {
            0 => format!("x{} -> {}", sum[0].1 + 1, u8::from(!sum[0].2)),
            1 => format!("x{var} -> x{} x{} -> x{var}", var + 1, var + 1),
            _ => format!("x{var} -> {a} x{VARIABLES} -> {}", number % 2),
        };
        let solution: String = (1..=VARIABLES)
            .map(|var| format!(" {}x{var}", if self.rng.random() { "~" } else { "" }))
            .collect();
        match self.rng.random_range(0..22) {
            0 | 1 => format!("rup {constraint}"),
            2 => format!("rup {constraint} : {id} {other}"),
            3 | 4 => format!(
                "pol {id} {other} + {number} {}",
                ["*", "d", "c", "n", "m", "-"][self.rng.random_range(0..6)]
            ),
            5 => format!("pol {id} {a} + s {other} + x{var} w"),
            6..=8 => format!("red {constraint} : {witness}"),
            9..=11 => format!("dom {constraint} : {witness}"),
            12 => format!("del id {id}"),
            13 => format!("del id {id} : {witness}"),
            14 => format!("core id {id}"),
            15 => format!("load_order lex {a} {b}"),
            16 => format!("{}{solution}", if self.objective.is_some() { "soli" } else { "solx" }),
            17 => format!("sol{solution}"),
            18 => format!("obju diff 1 {a} -1 {b}"),
            19 => format!("pbc {constraint} : subproof pol -1 {id} +; qed"),
            20 => ["strengthening_to_core on", "strengthening_to_core off", "load_order"][number % 3].into(),
            _ => "rup >= 1".into(),
        }
    }

    fn formula(&self) -> String {
        let objective = self.objective.iter().map(|objective| format!("min: {};\n", text(objective)));
        objective
            .chain(self.constraints.iter().map(|(sum, degree)| format!("{}>= {degree} ;\n", text(sum))))
            .collect()
    }

    pub fn case(&self, conclusion: &str) -> Case {
        let proof = format!(
            "pseudo-Boolean proof version 3.0\n{}output NONE;\nconclusion {conclusion};\nend pseudo-Boolean proof;\n",
            self.steps
        );
        Case { extension: "opb".into(), input: self.formula(), proof, ..Case::default() }
    }

    /// Conclusions, each with whether it is true.
    pub fn conclusions(&self) -> Vec<(String, bool)> {
        let solutions = (0..1 << VARIABLES)
            .filter(|&all| self.constraints.iter().all(|(sum, degree)| value(sum, all) >= *degree));
        let Some(objective) = &self.objective else {
            let is_satisfiable = solutions.count() > 0;
            return vec![("SAT".into(), is_satisfiable), ("UNSAT".into(), !is_satisfiable)];
        };
        let best = solutions.map(|all| value(objective, all)).min();
        let lower =
            (0..=13).map(|bound| (format!("BOUNDS {bound} INF"), best.is_none_or(|best| best >= bound)));
        let upper =
            (0..=13).map(|bound| (format!("BOUNDS -99 {bound}"), best.is_some_and(|best| best <= bound)));
        lower.chain(upper).chain([("BOUNDS INF INF".into(), best.is_none())]).collect()
    }
}

#[test]
fn no_false_conclusion_is_accepted() {
    let walks = std::env::var("CERTICLIQUE_WALKS").map_or(1500, |count| count.parse().unwrap());
    let (mut accepted, mut all_steps) = (0, String::new());
    for walk in (0..walks).map(Walk::new) {
        for (case, is_true) in
            walk.conclusions().into_iter().map(|(conclusion, is_true)| (walk.case(&conclusion), is_true))
        {
            let is_accepted = case.ours().is_ok();
            assert!(is_true || !is_accepted, "{}{}", case.input, case.proof);
            accepted += usize::from(is_accepted);
        }
        all_steps += &walk.steps;
    }
    assert!(accepted as u64 > walks);
    for rule in ["rup", "pol", "red", "dom", "del", "core", "load_order", "soli", "solx", "obju", "pbc"] {
        assert!(all_steps.matches(&format!("\n{rule} ")).count() > 20, "{rule} is hardly ever accepted");
    }
}
