//! The `veripb` crate as an independent judge of proofs.

use std::panic::{self, AssertUnwindSafe};

/// Whether VeriPB accepts `proof` for `formula`, whose format `extension` names; if not, its reason.
pub fn veripb(formula: &[u8], extension: &str, proof: &[u8], output: Option<&[u8]>) -> Result<(), String> {
    run(formula, extension, proof, output, false)
}

/// The same for an OPB model, where a deletion that cannot be checked is a fault.
pub fn veripb_with_checked_deletion(model: &[u8], proof: &[u8]) -> Result<(), String> {
    run(model, "opb", proof, None, true)
}

fn run(
    formula: &[u8],
    extension: &str,
    proof: &[u8],
    output: Option<&[u8]>,
    force_checked_deletion: bool,
) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, bytes: &[u8]| {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        folder.path().join(name)
    };
    let arguments = veripb::args::Args {
        formula: file(&format!("formula.{extension}"), formula),
        derivation: file("proof.pbp", proof),
        output_formula: output.map(|output| file("output.opb", output)),
        print_verification_result: false,
        force_checked_deletion,
        show_warnings: false,
        ..Default::default()
    };
    match panic::catch_unwind(AssertUnwindSafe(|| veripb::run_checker(arguments))) {
        Ok(verdict) => verdict.map_err(|error| format!("{error:#}")),
        Err(_) => Err("VeriPB panics".into()),
    }
}
