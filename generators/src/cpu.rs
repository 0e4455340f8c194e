//! Chooses at run time between portable code and the same code compiled for AVX2 or AVX-512.
//! On ARM, the portable code is compiled for NEON, which every such processor has.

use std::sync::LazyLock;

/// The instructions that kernels may use.
#[derive(Clone, Copy, Debug)]
pub struct Cpu {
    #[cfg(target_arch = "x86_64")]
    avx2: bool,
    #[cfg(target_arch = "x86_64")]
    avx512: bool,
}

impl Cpu {
    /// None beyond those of the build's target.
    pub const PORTABLE: Cpu = Cpu {
        #[cfg(target_arch = "x86_64")]
        avx2: false,
        #[cfg(target_arch = "x86_64")]
        avx512: false,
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
            #[cfg(target_arch = "x86_64")]
            avx512: is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vl"),
        }
    }

    /// Whether AVX2 may be used.
    #[cfg(target_arch = "x86_64")]
    pub fn has_avx2(self) -> bool {
        self.avx2
    }

    /// Whether AVX-512 may be used.
    #[cfg(target_arch = "x86_64")]
    pub fn has_avx512(self) -> bool {
        self.avx512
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

    /// The same, and with AVX-512 where there is that. Each form adds to the time of a build, so it is
    /// only for kernels that gain much.
    #[allow(unsafe_code)]
    #[inline(always)]
    pub fn run_widest<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.avx2 && self.avx512 {
            #[target_feature(enable = "avx512f,avx512vl,bmi1,bmi2,lzcnt,popcnt")]
            fn with_avx512<T>(kernel: impl FnOnce() -> T) -> T {
                kernel()
            }
            // SAFETY: only `of_this_processor` sets the flags, having found each of these features.
            return unsafe { with_avx512(kernel) };
        }
        self.run(kernel)
    }
}
