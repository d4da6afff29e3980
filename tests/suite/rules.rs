//! What each rule accepts and rejects, from the cases in `rules/`. A case reads:
//!
//! ```text
//! === its name
//! accept: THE VERDICT          or   reject: LINE PART OF THE REASON
//! veripb differs: why          (optional; otherwise VeriPB must agree)
//! --- input.opb                (or .cnf, .wcnf, .clq)
//! --- output.opb               (optional)
//! --- proof
//! ```

use certiclique::{Error, Formula, GraphFile, Problem, Verdict, VerifyOptions, verify_with, write_model};

use crate::oracle;

#[derive(Clone, Default)]
pub struct Case {
    pub name: String,
    pub expected: String,
    pub veripb_differs: bool,
    pub extension: String,
    pub input: String,
    pub output: Option<String>,
    pub proof: String,
}

pub fn cases() -> Vec<Case> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/suite/rules")).unwrap();
    let mut files: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    let mut cases = Vec::new();
    for text in files.iter().map(|path| format!("\n{}", std::fs::read_to_string(path).unwrap())) {
        for block in text.split("\n=== ").skip(1) {
            let mut sections = block.split("\n--- ");
            let head: Vec<&str> = sections.next().unwrap().lines().collect();
            let mut case = Case {
                name: head[0].into(),
                expected: head[1].into(),
                veripb_differs: head.len() > 2,
                ..Case::default()
            };
            for (name, body) in sections.map(|section| section.split_once('\n').unwrap_or((section, ""))) {
                let body =
                    if body.is_empty() || body.ends_with('\n') { body.into() } else { format!("{body}\n") };
                match name.split_once('.') {
                    Some(("input", extension)) => (case.extension, case.input) = (extension.into(), body),
                    Some(_) => case.output = Some(body),
                    None => case.proof = body,
                }
            }
            cases.push(case);
        }
    }
    cases
}

impl Case {
    /// The input as a formula, which for a graph is its model.
    fn formula(&self) -> (Vec<u8>, &str) {
        if self.extension != "clq" {
            return (self.input.clone().into(), &self.extension);
        }
        let mut model = Vec::new();
        write_model(
            &GraphFile::parse(self.input.as_bytes(), "input.clq", None).unwrap().graph,
            None,
            &mut model,
        )
        .unwrap();
        (model, "opb")
    }

    /// The verdict, which must not depend on the shortcuts.
    fn check(&self, problem: Problem) -> Result<Verdict, Error> {
        let [outcome, plainly] = [false, true].map(|no_shortcuts| self.check_with(problem, no_shortcuts));
        assert_eq!(
            outcome.as_ref().ok(),
            plainly.as_ref().ok(),
            "{outcome:?}\n{plainly:?}\n{}{}",
            self.input,
            self.proof
        );
        outcome
    }

    fn check_with(&self, problem: Problem, no_shortcuts: bool) -> Result<Verdict, Error> {
        let output =
            self.output.as_ref().map(|text| Formula::parse(text.as_bytes(), "output.opb", None).unwrap());
        let mut options = VerifyOptions::default();
        options.output_formula = output.as_ref();
        options.no_shortcuts = no_shortcuts;
        verify_with(problem, self.proof.as_bytes(), options)
    }

    /// Our verdict. On a graph it must be the same as on the graph's model, where the non-edges are stored.
    pub fn ours(&self) -> Result<Verdict, Error> {
        let (text, extension) = self.formula();
        let on_formula =
            self.check(Problem::Formula(&Formula::parse(&text, &format!("input.{extension}"), None)?));
        if self.extension != "clq" {
            return on_formula;
        }
        let on_graph = self.check(Problem::MaximumClique(
            &GraphFile::parse(self.input.as_bytes(), "input.clq", None)?.graph,
        ));
        assert_eq!(
            on_graph.is_ok(),
            on_formula.is_ok(),
            "{on_graph:?}\n{on_formula:?}\n{}{}",
            self.input,
            self.proof
        );
        on_graph
    }

    pub fn veripb(&self) -> Result<(), String> {
        let (text, extension) = self.formula();
        oracle::veripb(&text, extension, self.proof.as_bytes(), self.output.as_deref().map(str::as_bytes))
    }
}

#[test]
fn every_case_gets_its_verdict() {
    let (cases, mut failures) = (cases(), Vec::new());
    assert!(cases.len() > 300);
    for case in cases {
        let outcome = case.ours();
        let is_expected = match (&outcome, case.expected.split_once(": ").unwrap()) {
            (Ok(verdict), ("accept", line)) => verdict.to_string() == line,
            (Err(Error::Rejected(rejection)), ("reject", expected)) => {
                let (line, reason) = expected.split_once(' ').unwrap();
                rejection.line.to_string() == line && rejection.to_string().contains(reason)
            }
            _ => false,
        };
        if !is_expected || !case.veripb_differs && case.veripb().is_ok() != outcome.is_ok() {
            failures.push(format!("{}: expected {}, got {outcome:?}", case.name, case.expected));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn nesting_and_numbers_past_their_limits_are_refused() {
    let formula = Formula::parse(b"1 x1 >= 1 ;", "f.opb", None).unwrap();
    let reason = |body: String| {
        let proof = format!(
            "pseudo-Boolean proof version 3.0\n{body}\noutput NONE; conclusion NONE; end pseudo-Boolean proof;"
        );
        certiclique::verify(Problem::Formula(&formula), proof.as_bytes())
            .err()
            .map(|error| error.to_string())
            .unwrap_or_default()
    };
    let nested = |depth: usize| ["pbc 1 x1 >= 1 : subproof\n".repeat(depth), "qed;".repeat(depth)].concat();
    assert_eq!(reason(nested(10_000)), "");
    assert!(reason(nested(10_001)).contains("limit of 10000"));
    assert_eq!(reason(format!("pol 1 {} *;", "9".repeat(100_000))), "");
    assert!(reason(format!("pol 1 {} *;", "9".repeat(100_001))).contains("limit of 100000 digits"));
    assert!(reason(format!("rup 1 {} >= 0;", "x".repeat(3_000_000))).contains("limit of"));
}
