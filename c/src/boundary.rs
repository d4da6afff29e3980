//! Pointers from C, and errors and panics on their way to it.
//!
//! A handle crosses as `Option<&T>` or `Option<Box<T>>`, which have the layout of a pointer that may be null.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Once;

use certiclique::{Error, Result};

/// Whether a call has succeeded. Later releases may add codes.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(non_camel_case_types)]
pub enum Code {
    CERTICLIQUE_OK = 0,
    /// A null pointer, a vertex out of range, or a request that makes no sense or is past a limit.
    CERTICLIQUE_ERROR_ARGUMENT = 1,
    /// A file is malformed or ambiguous.
    CERTICLIQUE_ERROR_INPUT = 2,
    /// A file cannot be read or written.
    CERTICLIQUE_ERROR_IO = 3,
    /// A proof does not hold.
    CERTICLIQUE_ERROR_REJECTED = 4,
    /// A bug in the library.
    CERTICLIQUE_ERROR_INTERNAL = 5,
}

thread_local!(static MESSAGE: RefCell<CString> = RefCell::default());

/// The message of this thread's last error, or an empty one. It is valid until the thread's next error.
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_last_error() -> *const c_char {
    MESSAGE.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn certiclique_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

pub(crate) fn c_string(text: impl ToString) -> CString {
    CString::new(text.to_string().replace('\0', "\\0")).unwrap_or_default()
}

/// The decimal that a double prints as. A whole one has all its digits, if a sum of weights can be so large.
pub(crate) fn decimal(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() < 1e27 { format!("{number:.0}") } else { format!("{number:e}") }
}

pub(crate) fn usage<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::Usage(cause.into()))
}

pub(crate) fn given<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.map_or_else(|| usage(format!("`{name}` is a null pointer")), Ok)
}

/// Runs `work`, and stores the message if it fails.
pub(crate) fn guarded(work: impl FnOnce() -> Result<()>) -> Code {
    // Only other Rust code that is linked statically with this library shares the hook.
    static SILENCED: Once = Once::new();
    SILENCED.call_once(|| std::panic::set_hook(Box::new(|_| {})));
    let (code, message) = match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) => return Code::CERTICLIQUE_OK,
        Ok(Err(error @ Error::Input(_))) => (Code::CERTICLIQUE_ERROR_INPUT, error.to_string()),
        Ok(Err(error @ Error::Io { .. })) => (Code::CERTICLIQUE_ERROR_IO, error.to_string()),
        Ok(Err(Error::Rejected(at))) => {
            (Code::CERTICLIQUE_ERROR_REJECTED, format!("the proof is rejected at {at}"))
        }
        Ok(Err(error)) => (Code::CERTICLIQUE_ERROR_ARGUMENT, error.to_string()),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let cause = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause is given");
            (Code::CERTICLIQUE_ERROR_INTERNAL, format!("this is a bug in certiclique: {cause}"))
        }
    };
    _ = MESSAGE.try_with(|stored| stored.replace(c_string(message)));
    code
}

/// Gives the caller a new handle, or null if `make` fails.
///
/// # Safety
/// `out` is null, or valid for writing a pointer.
pub(crate) unsafe fn create<T>(out: *mut *mut T, make: impl FnOnce() -> Result<T>) -> Code {
    // SAFETY: the caller vouches for `out`, whose value is never read.
    let out = unsafe { out.cast::<MaybeUninit<*mut T>>().as_mut() };
    guarded(|| {
        let out = given(out, "out")?.write(std::ptr::null_mut());
        *out = Box::into_raw(Box::new(make()?));
        Ok(())
    })
}

/// What `read` finds in a handle. If it fails or there is none, that is 0 or null.
pub(crate) fn field<H, T: Default>(handle: Option<H>, name: &str, read: impl FnOnce(H) -> Result<T>) -> T {
    let mut value = T::default();
    guarded(|| read(given(handle, name)?).map(|found| value = found));
    value
}

/// # Safety
/// `start` is null, or valid for `length` entries that nothing changes meanwhile.
pub(crate) unsafe fn array<'a, T>(start: *const T, length: usize, name: &str) -> Result<&'a [T]> {
    if length == 0 {
        return Ok(&[]);
    }
    given((!start.is_null()).then_some(()), name)?;
    if !start.is_aligned() || length > isize::MAX as usize / size_of::<T>() {
        return usage(format!("`{name}` is not aligned, or is longer than any array can be"));
    }
    // SAFETY: it is not null, is aligned and has a possible length, and the caller vouches for the rest.
    Ok(unsafe { std::slice::from_raw_parts(start, length) })
}

/// # Safety
/// `start` is null, or a string that ends in a zero and that nothing changes meanwhile.
pub(crate) unsafe fn string<'a>(start: *const c_char) -> Option<&'a CStr> {
    // SAFETY: it is not null, and the caller vouches for the rest.
    (!start.is_null()).then(|| unsafe { CStr::from_ptr(start) })
}

pub(crate) fn path_of(text: Option<&CStr>) -> Result<PathBuf> {
    let text = given(text, "path")?;
    if text == c"-" {
        return usage(
            "the library does not use standard input or output: write `./-` for a file of that name",
        );
    }
    #[cfg(unix)]
    return Ok(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(text.to_bytes()).into());
    #[cfg(not(unix))]
    return text.to_str().map(PathBuf::from).or_else(|_| usage("a path must be UTF-8"));
}
