//! The verifier must not depend on anything that it checks.

use std::path::{Path, PathBuf};

/// The trusted base, as `docs/verifier.md` lists it.
const TRUSTED: [&str; 8] = ["bits", "verify", "pb", "graph", "encoding", "files", "threads", "error"];

/// The name that the format of `crates/check` has at the crate's root.
const FORMAT: &str = "compact";

fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

/// The code of a file, without its comments.
fn code(path: &Path) -> String {
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

fn source_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

#[test]
fn the_trusted_base_uses_nothing_outside_itself() {
    let files: Vec<PathBuf> =
        TRUSTED.iter().flat_map(|module| sources(&source_root().join(module))).collect();
    assert!(files.len() > 40);
    for file in files {
        let code = code(&file);
        for used in code.split("crate::").skip(1) {
            let module = used.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
            assert!(TRUSTED.contains(&module) || module == FORMAT, "{} uses crate::{module}", file.display());
        }
        let depth = file.strip_prefix(source_root()).unwrap().components().count()
            - usize::from(file.ends_with("mod.rs"));
        let outside_tests = code.split("#[cfg(test)]\nmod tests").next().unwrap();
        assert!(
            !outside_tests.contains(&"super::".repeat(depth)),
            "{} reaches the crate's root",
            file.display()
        );
    }
}

#[test]
fn only_the_kernel_has_unsafe_code() {
    let with_unsafe: Vec<PathBuf> = sources(&source_root())
        .into_iter()
        .filter(|file| code(file).contains("allow(unsafe_code)"))
        .collect();
    assert_eq!(with_unsafe, [source_root().join("search/vectors/mod.rs")]);
}

#[test]
fn the_checker_stays_small() {
    let lines = |file: &PathBuf| std::fs::read_to_string(file).unwrap().lines().count();
    let files = sources(&source_root().join("../crates/check/src"));
    assert!(files.len() > 20 && files.iter().map(lines).sum::<usize>() <= 5000);
}
