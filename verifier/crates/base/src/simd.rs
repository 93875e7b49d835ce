//! The levels of vector instructions, and which of them this processor has.

use std::fmt;

use clap::ValueEnum;
use fearless_simd::{Level, Simd};
use graph_shuffle::Error;

use super::error::reject;

// The best comes first. Comments on the variants would lengthen `--help`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum SimdLevel {
    Avx512,
    Avx2,
    Neon,
    Plain,
}

/// Work that is written once, and compiled for each level.
pub trait Kernel {
    type Output;

    fn on<S: Simd>(self, simd: S) -> Self::Output;
}

impl SimdLevel {
    /// Runs a kernel, unless this level has no vectors or the processor lacks them.
    pub fn run<K: Kernel>(self, kernel: K) -> Option<K::Output> {
        match (self, Level::new()) {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            (Self::Avx512, found) => found.as_avx512().map(|simd| kernel.on(simd)),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            (Self::Avx2, found) => found.as_avx2().map(|simd| kernel.on(simd)),
            #[cfg(target_arch = "aarch64")]
            (Self::Neon, found) => found.as_neon().map(|simd| kernel.on(simd)),
            _ => None,
        }
    }

    /// The levels that this processor has, from the best to plain.
    pub fn available() -> impl Iterator<Item = Self> {
        struct Probe;
        impl Kernel for Probe {
            type Output = ();

            fn on<S: Simd>(self, _: S) {}
        }
        let levels = Self::value_variants().iter().copied();
        levels.filter(|&level| level == Self::Plain || level.run(Probe).is_some())
    }

    pub fn best() -> Self {
        Self::available().next().unwrap_or(Self::Plain)
    }

    /// This level, if the processor has it.
    pub fn checked(self) -> Result<Self, Error> {
        if !Self::available().any(|level| level == self) {
            let names = Vec::from_iter(Self::available().map(|level| level.to_string()));
            reject!(
                "this processor cannot run `--simd {self}`. Leave out `--simd`, or give {}.",
                names.join(" or ")
            );
        }
        Ok(self)
    }
}

impl fmt::Display for SimdLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}
