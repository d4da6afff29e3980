//! Choosing the instruction set at run time, so that a plain build gets the full speed.
//!
//! The bounder is written once, on arrays of words, and always inlined. Each wrapper here compiles
//! it again with more instructions allowed.
#![allow(unsafe_code)]

/// An instruction set that this machine has. The field is private, so there is no other kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Isa(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Isa {
    /// Every instruction set that this machine has, the best last.
    pub(crate) fn available() -> Vec<Isa> {
        let mut sets = vec![Isa(Level::Portable)];
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            if has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt") && has!("lzcnt") {
                sets.push(Isa(Level::Avx2));
                if has!("avx512f") && has!("avx512bw") && has!("avx512vl") && has!("avx512vpopcntdq") {
                    sets.push(Isa(Level::Avx512));
                }
            }
        }
        sets
    }

    pub(crate) fn best() -> Isa {
        Isa::available().pop().unwrap_or(Isa(Level::Portable))
    }

    /// Runs `code`, which should be an `#[inline(always)]` closure, with these instructions.
    #[inline(always)]
    pub(crate) fn run<R>(self, code: impl FnOnce() -> R) -> R {
        match self.0 {
            Level::Portable => portable(code),
            // SAFETY: only `available` makes this level, after detecting each feature that `avx2` enables.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { avx2(code) },
            // SAFETY: only `available` makes this level, after detecting each feature that `avx512` enables.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { avx512(code) },
        }
    }
}

#[inline(never)]
fn portable<R>(code: impl FnOnce() -> R) -> R {
    code()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,lzcnt")]
fn avx2<R>(code: impl FnOnce() -> R) -> R {
    code()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,lzcnt,avx512f,avx512bw,avx512vl,avx512vpopcntdq")]
fn avx512<R>(code: impl FnOnce() -> R) -> R {
    code()
}
