//! One set of mathematical functions for every system, in place of each C library's own.
//!
//! C libraries differ in the last bit of a sine or a logarithm. That is enough to tip a marginal curve, and so to
//! shift ranks. The linker prefers these definitions, for PROJ and the crates as well as for our own code.

use std::mem::MaybeUninit;

macro_rules! from_libm {
    ($($name:ident($($argument:ident),+) -> $number:ty),* $(,)?) => {$(
        // SAFETY: each has the signature and the meaning of the C function that it replaces.
        #[unsafe(no_mangle)]
        extern "C" fn $name($($argument: $number),+) -> $number {
            libm::$name($($argument),+)
        }
    )*};
}

from_libm! {
    sin(x) -> f64, cos(x) -> f64, tan(x) -> f64, asin(x) -> f64, acos(x) -> f64, atan(x) -> f64, atan2(y, x) -> f64,
    sinh(x) -> f64, cosh(x) -> f64, asinh(x) -> f64, atanh(x) -> f64,
    exp(x) -> f64, expm1(x) -> f64, expf(x) -> f32, pow(x, y) -> f64, cbrt(x) -> f64, hypot(x, y) -> f64,
    log(x) -> f64, log1p(x) -> f64, log2(x) -> f64, log10(x) -> f64, logf(x) -> f32,
}

/// Compilers call it for a sine and a cosine of one angle.
#[unsafe(no_mangle)]
extern "C" fn sincos(x: f64, sine: &mut MaybeUninit<f64>, cosine: &mut MaybeUninit<f64>) {
    sine.write(libm::sin(x));
    cosine.write(libm::cos(x));
}
