//! Reading DRAT proofs, in text or in binary.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use super::from_dimacs;
use crate::error::excerpt;
use crate::pb::Lit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Add,
    Delete,
}

pub(super) fn read(path: &Path, visit: impl FnMut(Step, &[Lit])) -> Result<(), String> {
    read_from(BufReader::with_capacity(1 << 16, File::open(path).map_err(|error| error.to_string())?), visit)
}

/// Text has no zero byte, and every binary step ends in one.
fn read_from(mut source: impl BufRead, visit: impl FnMut(Step, &[Lit])) -> Result<(), String> {
    let start = source.fill_buf().map_err(|error| error.to_string())?;
    if start.starts_with(b"a") || start.contains(&0) {
        read_binary(source, visit)
    } else {
        read_text(source, visit)
    }
}

fn literal(number: i64) -> Result<Lit, String> {
    from_dimacs(number).ok_or_else(|| format!("literal {number} is out of range"))
}

fn read_text(source: impl BufRead, mut visit: impl FnMut(Step, &[Lit])) -> Result<(), String> {
    let (mut step, mut lits) = (Step::Add, Vec::new());
    for (number, line) in (1..).zip(source.lines()) {
        let line = line.map_err(|error| error.to_string())?;
        for word in line.split_whitespace().filter(|_| !line.starts_with('c')) {
            match word.parse() {
                Ok(0) => {
                    visit(std::mem::replace(&mut step, Step::Add), &lits);
                    lits.clear();
                }
                Ok(number) => lits.push(literal(number)?),
                Err(_) if word == "d" && lits.is_empty() => step = Step::Delete,
                Err(_) => {
                    return Err(format!("line {number}: {} is not a literal", excerpt(word.as_bytes())));
                }
            }
        }
    }
    if lits.is_empty() { Ok(()) } else { Err("it is cut short".into()) }
}

/// A step is `a` or `d`, then each literal as twice its variable plus its sign, seven bits to a byte.
fn read_binary(source: impl BufRead, mut visit: impl FnMut(Step, &[Lit])) -> Result<(), String> {
    let (mut bytes, mut lits) =
        (Read::bytes(source).map(|byte| byte.map_err(|error| error.to_string())), Vec::new());
    while let Some(kind) = bytes.next() {
        let step = match kind? {
            b'a' => Step::Add,
            b'd' => Step::Delete,
            other => return Err(format!("a step starts with the byte {other}")),
        };
        lits.clear();
        loop {
            let (mut code, mut shift, mut more) = (0i64, 0, true);
            while more {
                let byte = bytes.next().ok_or("it is cut short")??;
                if shift > 28 {
                    return Err("a literal is out of range".into());
                }
                (code, shift, more) = (code | i64::from(byte & 0x7f) << shift, shift + 7, byte & 0x80 != 0);
            }
            if code == 0 {
                break;
            }
            lits.push(literal(if code % 2 == 0 { code / 2 } else { -(code / 2) })?);
        }
        visit(step, &lits);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sat::to_dimacs;

    fn steps(bytes: &[u8]) -> Result<Vec<(Step, Vec<i32>)>, String> {
        let mut steps = Vec::new();
        read_from(bytes, |step, lits| steps.push((step, lits.iter().copied().map(to_dimacs).collect())))
            .map(|()| steps)
    }

    #[test]
    fn text_and_binary_give_the_same_steps() {
        let expected = Ok(vec![(Step::Delete, vec![-1, 100]), (Step::Add, vec![2]), (Step::Add, vec![])]);
        assert_eq!(steps(b"c note\nd -1 100 0\n2 0\n0\n"), expected);
        assert_eq!(steps(b"d\x03\xc8\x01\0a\x04\0a\0"), expected);
    }

    #[test]
    fn damage_is_reported() {
        assert!(
            [&b"1 2"[..], b"1 x 0", b"a\x04", b"a\xff\xff\xff\xff\xff\xff\0"]
                .iter()
                .all(|bytes| steps(bytes).is_err())
        );
    }
}
