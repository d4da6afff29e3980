//! The vector kernels, and the choice of an instruction set at run time, so that a plain build gets the full speed.
//!
//! The search is written once, generic in [`Vectors`], and always inlined. [`Isa::run`] compiles it again for each
//! instruction set. Every kernel gives the same answer in all of them, so a proof does not depend on the machine.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;

use crate::bits::BitMatrix;

/// Up to 64 sets of `W` words, word by word, so that one vector holds the same word of several sets.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(in crate::search) struct Lane(pub(in crate::search) [u64; 64]);

/// A number for each of 64 vertices.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(in crate::search) struct Keys(pub(in crate::search) [u16; 64]);

/// A value of such a type exists only on a machine that has its instructions.
pub(in crate::search) trait Vectors: Copy {
    /// Of the first `count` sets in `lanes`, those that have no member in `set`, and those that have at most one.
    /// The bits from `count` on mean nothing.
    fn meet<const W: usize>(self, lanes: &[Lane; W], count: usize, set: &[u64; W]) -> (u64, u64);

    /// Takes `step` off the keys of the members of `set`, and gives the least key.
    fn lower(self, keys: &mut [Keys], step: u16, set: impl Fn(usize) -> u64) -> u16;

    /// The last vertex that has this `key`.
    fn last_with(self, keys: &[Keys], key: u16) -> usize;

    /// As [`BitMatrix::induced`].
    #[inline(always)]
    fn induced(self, rows: &BitMatrix, keep: &[u32]) -> BitMatrix {
        rows.induced(keep)
    }

    /// The same where `keep` is the members of `set`, in increasing order.
    #[inline(always)]
    fn restricted(self, rows: &BitMatrix, keep: &[u32], _set: &[u64]) -> BitMatrix {
        rows.induced(keep)
    }
}

/// Code that is compiled for each instruction set. Its `run` should be `#[inline(always)]`.
pub(in crate::search) trait Kernel {
    type Output;

    fn run(self, vectors: impl Vectors) -> Self::Output;
}

/// An instruction set that this machine has. The field is private, so there is no other kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Isa(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
}

impl Isa {
    /// Every instruction set that this machine has, the best last.
    pub(crate) fn available() -> Vec<Isa> {
        let mut sets = vec![Isa(Level::Portable)];
        #[cfg(target_arch = "x86_64")]
        {
            sets.extend(avx2::Avx2::detect().map(|vectors| Isa(Level::Avx2(vectors))));
            sets.extend(avx512::Avx512::detect().map(|vectors| Isa(Level::Avx512(vectors))));
        }
        sets
    }

    /// The best one, or the one that the variable `CERTICLIQUE_ISA` names if the machine has it.
    pub(crate) fn best() -> Isa {
        static BEST: std::sync::LazyLock<Isa> = std::sync::LazyLock::new(|| {
            let (sets, wanted) = (Isa::available(), std::env::var("CERTICLIQUE_ISA").unwrap_or_default());
            *sets.iter().find(|isa| isa.name() == wanted).unwrap_or(&sets[sets.len() - 1])
        });
        *BEST
    }

    fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "avx512",
        }
    }

    /// Runs `code`, which should be an `#[inline(always)]` closure, with these instructions.
    #[inline(always)]
    pub(crate) fn run<R>(self, code: impl FnOnce() -> R) -> R {
        struct Plain<F>(F);
        impl<R, F: FnOnce() -> R> Kernel for Plain<F> {
            type Output = R;

            #[inline(always)]
            fn run(self, _: impl Vectors) -> R {
                self.0()
            }
        }
        self.run_kernel(Plain(code))
    }

    #[inline(always)]
    pub(in crate::search) fn run_kernel<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            Level::Portable => portable::run(kernel),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(vectors) => vectors.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(vectors) => vectors.run(kernel),
        }
    }
}
