//! The one error type of the library.

use std::fmt;
use std::io;

/// Why an operation could not be carried out.
///
/// A proof that does not hold is an outcome, not a failure of the verifier, but it travels the
/// same way so that `?` can never mistake it for success.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A graph, formula or other input is malformed or past a stated limit.
    #[error("{0}")]
    Input(#[from] InputError),
    /// The request makes no sense, or cannot be met within a stated limit.
    #[error("{0}")]
    Usage(String),
    /// Reading or writing failed.
    #[error("{what}: {source}")]
    Io {
        /// The file or stream.
        what: String,
        /// What the operating system said.
        source: io::Error,
    },
    /// A proof is wrong, malformed or incomplete.
    #[error("{0}")]
    Rejected(#[from] Rejection),
}

/// The library's result type.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl From<certiclique_check::Rejection> for Error {
    fn from(fault: certiclique_check::Rejection) -> Error {
        Rejection::at_offset(fault.offset, fault.rule, &fault.reason).into()
    }
}

impl From<certiclique_check::Error> for Error {
    fn from(error: certiclique_check::Error) -> Error {
        match error {
            certiclique_check::Error::Rejected(fault) => fault.into(),
            certiclique_check::Error::Input(source) => Error::io(crate::files::PROOF_STREAM)(source),
            certiclique_check::Error::Output(what, source) => Error::io(what)(source),
            certiclique_check::Error::Memory(cause) => Error::Usage(cause.into()),
        }
    }
}

impl Error {
    /// An adapter for `map_err` that names the file an I/O error is about.
    pub(crate) fn io(what: impl fmt::Display) -> impl FnOnce(io::Error) -> Error {
        move |source| Error::Io { what: what.to_string(), source }
    }

    /// Puts a file's `name` in place of the `generic` one, if this is an I/O error about that.
    pub(crate) fn naming(self, generic: &str, name: &str) -> Error {
        match self {
            Error::Io { what, source } if what == generic => Error::Io { what: name.into(), source },
            other => other,
        }
    }
}

/// A fault in an input file: where it is, and what is wrong.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct InputError {
    /// The file's name as the user gave it.
    pub file: String,
    /// The line, counted from 1, unless the fault is in the file as a whole.
    pub line: Option<u64>,
    /// What is wrong.
    pub cause: String,
}

impl InputError {
    pub(crate) fn at(line: u64, cause: impl Into<String>) -> Self {
        InputError { file: String::new(), line: Some(line), cause: cause.into() }
    }

    pub(crate) fn whole(cause: impl Into<String>) -> Self {
        InputError { file: String::new(), line: None, cause: cause.into() }
    }

    pub(crate) fn in_file(self, file: impl fmt::Display) -> Self {
        InputError { file: file.to_string(), ..self }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.file, self.cause),
            None => write!(f, "{}: {}", self.file, self.cause),
        }
    }
}

/// The step at which a proof fails.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct Rejection {
    /// The line of the proof on which the step starts, counted from 1. In a compact proof it counts
    /// the lines of text alone, and is 0 if the fault is not in them.
    pub line: u64,
    /// In a compact proof, the byte at or just after the fault, counted from 0.
    pub offset: Option<u64>,
    /// The rule's name.
    pub rule: String,
    /// The constraint or goal that failed, and why.
    pub reason: String,
}

impl Rejection {
    pub(crate) fn at_line(line: u64, rule: &str, reason: &str) -> Self {
        Rejection { line, offset: None, rule: rule.into(), reason: reason.into() }
    }

    pub(crate) fn at_offset(offset: u64, rule: &str, reason: &str) -> Self {
        Rejection { offset: Some(offset), ..Rejection::at_line(0, rule, reason) }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.offset, self.line) {
            (None, line) => write!(f, "line {line}")?,
            (Some(offset), 0) => write!(f, "offset {offset}")?,
            (Some(offset), line) => write!(f, "offset {offset}, line {line} of the text")?,
        }
        write!(f, ", rule `{}`: {}", self.rule, self.reason)
    }
}

/// Input text made safe and short enough to quote in a message.
pub(crate) fn excerpt(text: &[u8]) -> String {
    const LONGEST: usize = 48;
    let shown = String::from_utf8_lossy(&text[..text.len().min(LONGEST)]);
    format!("`{}{}`", printable(&shown), if text.len() > LONGEST { "..." } else { "" })
}

/// `text` with its control characters escaped, so that it stays on one line.
pub(crate) fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out
}
