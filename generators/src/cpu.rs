//! Chooses at run time between portable code and the same code compiled for AVX2.

use std::sync::LazyLock;

/// The instructions that kernels may use.
#[derive(Clone, Copy, Debug)]
pub struct Cpu {
    #[cfg(target_arch = "x86_64")]
    avx2: bool,
}

impl Cpu {
    /// None beyond those of the build's target.
    pub const PORTABLE: Cpu = Cpu {
        #[cfg(target_arch = "x86_64")]
        avx2: false,
    };

    /// What this processor has, unless the environment variable `PRNGBENCH_PORTABLE` is set.
    #[inline]
    pub fn detect() -> Self {
        static DETECTED: LazyLock<Cpu> =
            LazyLock::new(|| match std::env::var_os("PRNGBENCH_PORTABLE") {
                Some(value) if !value.is_empty() => Cpu::PORTABLE,
                _ => Cpu::of_this_processor(),
            });
        *DETECTED
    }

    fn of_this_processor() -> Self {
        Cpu {
            #[cfg(target_arch = "x86_64")]
            avx2: is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("lzcnt")
                && is_x86_feature_detected!("popcnt"),
        }
    }

    /// Whether AVX2 may be used.
    #[cfg(target_arch = "x86_64")]
    pub fn has_avx2(self) -> bool {
        self.avx2
    }

    /// Runs `kernel`. Only code that is inlined into it gains the wider instructions, so the
    /// closure and what it calls must be `#[inline(always)]`.
    #[allow(unsafe_code)]
    #[inline(always)]
    pub fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.avx2 {
            #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
            fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
                kernel()
            }
            // SAFETY: only `of_this_processor` sets the flag, having found each of these features.
            return unsafe { with_avx2(kernel) };
        }
        kernel()
    }
}
