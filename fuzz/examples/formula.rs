//! The formula parsers. Each gets the input, and what is read must load into the verifier.
#![no_main]

use certiclique::{Formula, Problem, verify};

const EXTENSIONS: [&str; 4] = ["", "opb", "cnf", "wcnf"];

const EMPTY_PROOF: &str =
    "pseudo-Boolean proof version 3.0\noutput NONE;\nconclusion NONE;\nend pseudo-Boolean proof;\n";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for extension in EXTENSIONS {
        if let Ok(formula) = Formula::parse(bytes, &format!("f.{extension}"), None) {
            verify(Problem::Formula(&formula), EMPTY_PROOF.as_bytes()).expect("the empty proof holds");
        }
    }
});
