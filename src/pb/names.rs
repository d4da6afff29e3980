//! The names of variables.

use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use super::{Checked, Constraint, Lit, Var, refuse};
use crate::error::excerpt;

/// Literals are 32 bits wide.
const MAX_VARIABLES: usize = 1 << 30;

/// Names `x<number>` below this are looked up in an array, which a large number could inflate.
const DIRECT_NUMBERS: usize = 1 << 22;

/// How many terms of a constraint a message shows.
const SHOWN_TERMS: usize = 24;

/// Gives each name a variable, in order of first use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    /// Variables below this are `x1`, `x2` and so on, and are not stored.
    leading: usize,
    by_number: Vec<Option<Var>>,
    by_text: FxHashMap<Box<str>, Var>,
    others: Vec<Box<str>>,
}

/// The number in a name such as `x12`.
#[inline]
fn number_in(name: &[u8]) -> Option<usize> {
    let [b'x', digits @ ..] = name else { return None };
    if !matches!(digits, [b'1'..=b'9', ..]) || digits.len() > 9 {
        return None;
    }
    digits
        .iter()
        .try_fold(0, |value, byte| byte.is_ascii_digit().then(|| value * 10 + usize::from(byte - b'0')))
}

pub(super) fn is_name_symbol(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_^[]{}-".contains(&byte)
}

impl Names {
    /// Starts with `x1` to `x<count>` as variables 0 to `count - 1`.
    pub(crate) fn numbered(count: usize) -> Names {
        Names { leading: count, ..Names::default() }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.leading + self.others.len()
    }

    /// The variable `x<number>`, for a positive number, if it is known without hashing.
    #[inline(always)]
    pub(super) fn get_numbered(&self, number: usize) -> Option<Var> {
        if number <= self.leading { Some(Var(number as u32 - 1)) } else { *self.by_number.get(number)? }
    }

    #[inline]
    pub(crate) fn get(&self, name: &[u8]) -> Option<Var> {
        match number_in(name) {
            Some(number) if number <= self.leading || number < DIRECT_NUMBERS => self.get_numbered(number),
            _ => self.by_text.get(std::str::from_utf8(name).ok()?).copied(),
        }
    }

    #[inline]
    pub(crate) fn intern(&mut self, name: &[u8]) -> Checked<Var> {
        self.get(name).map_or_else(|| self.add(name), Ok)
    }

    fn add(&mut self, name: &[u8]) -> Checked<Var> {
        let well_formed = matches!(name, [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$', _, ..])
            && name[1..].iter().copied().all(is_name_symbol);
        if !well_formed {
            refuse!("expected a variable, whose name has two symbols or more, but found {}", excerpt(name));
        }
        if self.len() == MAX_VARIABLES {
            refuse!("more than {MAX_VARIABLES} variables");
        }
        let (var, text) = (Var(self.len() as u32), Box::<str>::from(String::from_utf8_lossy(name)));
        match number_in(name).filter(|&number| number < DIRECT_NUMBERS) {
            Some(number) => {
                self.by_number.resize(self.by_number.len().max(number + 1), None);
                self.by_number[number] = Some(var);
            }
            None => drop(self.by_text.insert(text.clone(), var)),
        }
        self.others.push(text);
        Ok(var)
    }

    /// The variable `x<number>`.
    pub(crate) fn intern_number(&mut self, number: u64) -> Checked<Var> {
        match self.by_number.get(number as usize) {
            Some(&Some(var)) => Ok(var),
            _ => self.intern(format!("x{number}").as_bytes()),
        }
    }

    /// The name of a variable, unless it is one of the leading ones.
    #[inline]
    pub(crate) fn stored_name(&self, var: Var) -> Option<&str> {
        var.index().checked_sub(self.leading).map(|other| &*self.others[other])
    }

    /// The number in the variable's name, if that is like `x12`.
    pub(crate) fn number(&self, var: Var) -> Option<u64> {
        let Some(name) = self.stored_name(var) else { return Some(u64::from(var.0) + 1) };
        name.strip_prefix('x')
            .filter(|digits| matches!(digits.as_bytes(), [b'1'..=b'9', ..]) && digits.len() < 19)?
            .parse()
            .ok()
    }

    /// Whether the name starts with `$`, which marks an order's auxiliary variable.
    #[inline]
    pub(crate) fn is_auxiliary(&self, var: Var) -> bool {
        self.stored_name(var).is_some_and(|name| name.starts_with('$'))
    }

    pub(crate) fn show_lit(&self, lit: Lit) -> impl fmt::Display {
        Shown(move |f: &mut fmt::Formatter| {
            f.write_str(if lit.is_negated() { "~" } else { "" })?;
            match self.stored_name(lit.var()) {
                Some(name) => f.write_str(name),
                None => write!(f, "x{}", lit.var().0 + 1),
            }
        })
    }

    /// The constraint in OPB syntax, without the closing semicolon.
    pub(crate) fn show_in_full(&self, constraint: &Constraint) -> String {
        self.show_terms(constraint, usize::MAX)
    }

    /// The constraint, in backquotes and cut to fit a message.
    pub(crate) fn show(&self, constraint: &Constraint) -> String {
        format!("`{}`", self.show_terms(constraint, SHOWN_TERMS))
    }

    fn show_terms(&self, constraint: &Constraint, most: usize) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        for (lit, coefficient) in constraint.terms().take(most) {
            let _ = write!(text, "{coefficient} {} ", self.show_lit(lit));
        }
        if constraint.lits().len() > most {
            let _ = write!(text, "... ({} terms) ", constraint.lits().len());
        }
        let _ = write!(text, ">= {}", constraint.degree());
        text
    }
}

struct Shown<F>(F);

impl<F: Fn(&mut fmt::Formatter) -> fmt::Result> fmt::Display for Shown<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}
