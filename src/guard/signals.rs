//! Catches a library's fatal signals, and its calls to `exit`.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::sync::OnceLock;
use std::{io, mem, ptr};

use prngbench_generators::plugin::in_call;

use super::{ERROR_STATUS, end, line};

const SIGNALS: [(c_int, &str); 6] = [
    (libc::SIGSEGV, "SIGSEGV, a segmentation fault"),
    (libc::SIGBUS, "SIGBUS, a bus error"),
    (libc::SIGABRT, "SIGABRT, an abort or a failed assertion"),
    (libc::SIGFPE, "SIGFPE, an arithmetic error"),
    (libc::SIGILL, "SIGILL, an illegal instruction"),
    (libc::SIGTRAP, "SIGTRAP, a trap"),
];

/// Each registration of an exit handler runs once, so a second thread in `exit` would slip past a
/// single one and end the process with the library's status. This is more than there are threads.
const EXIT_HANDLERS: usize = 2048;

/// Written beforehand, since a signal handler may not allocate.
struct Lines {
    /// For each of [`SIGNALS`]: inside a call to the library, and elsewhere.
    crashed: [(String, String); SIGNALS.len()],
    exited: String,
}

static LINES: OnceLock<Lines> = OnceLock::new();

pub(super) fn catch(name: &str) -> io::Result<()> {
    let crashed = SIGNALS.map(|(_, cause)| {
        let inside = format!("the plug-in {name:?} crashed ({cause}); check that --signature matches it, and that it takes keys of any length and alignment");
        let elsewhere = format!("prngbench crashed ({cause}) with the plug-in {name:?} loaded; check that --signature matches it, and that it writes only to its own memory");
        (line(&inside), line(&elsewhere))
    });
    let exited = line(&format!(
        "the plug-in {name:?} exited instead of returning; it must return a number for every key"
    ));
    LINES.get_or_init(|| Lines { crashed, exited });

    for (signal, _) in SIGNALS {
        // SAFETY: all zeros is a valid `sigaction`, with an empty mask. The handler calls only what
        // a signal handler may. It runs on the spare stack that Rust gives each thread, so a stack
        // overflow is caught too.
        let status = unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            action.sa_sigaction = on_signal as extern "C" fn(c_int) as libc::sighandler_t;
            action.sa_flags = libc::SA_ONSTACK;
            libc::sigaction(signal, &action, ptr::null_mut())
        };
        if status != 0 {
            return Err(io::Error::last_os_error());
        }
    }
    // SAFETY: `on_exit` is part of the program, and so outlives its registration.
    let registered = (0..EXIT_HANDLERS).all(|_| unsafe { libc::atexit(on_exit) } == 0);
    if registered { Ok(()) } else { Err(io::ErrorKind::OutOfMemory.into()) }
}

extern "C" fn on_signal(signal: c_int) {
    let at = SIGNALS.iter().position(|&(known, _)| known == signal);
    match LINES.get().zip(at).map(|(lines, at)| &lines.crashed[at]) {
        Some((inside, elsewhere)) => end(if in_call() { inside } else { elsewhere }),
        None => end("error: the plug-in crashed\n"),
    }
}

extern "C" fn on_exit() {
    if let Some(lines) = LINES.get().filter(|_| in_call()) {
        end(&lines.exited);
    }
}

/// Takes no lock and runs no exit handler: the failed thread may hold anything.
pub(super) fn print_and_exit(line: &str) -> ! {
    // SAFETY: the pointer and length are those of `line`, and a signal handler may make both calls.
    unsafe {
        libc::write(libc::STDERR_FILENO, line.as_ptr().cast(), line.len());
        libc::_exit(ERROR_STATUS.into())
    }
}
