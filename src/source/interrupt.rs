//! Lets work that holds temporary files clean up before an interrupt ends the process.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

/// While one lives, an interrupt is only noted, and the holder polls for it.
pub struct Deferral(());

static DEFERRALS: AtomicUsize = AtomicUsize::new(0);
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

impl Deferral {
    pub fn begin() -> Deferral {
        DEFERRALS.fetch_add(1, SeqCst);
        Deferral(())
    }

    pub fn check(&self) -> io::Result<()> {
        if INTERRUPTED.load(SeqCst) { Err(io::Error::other("interrupted")) } else { Ok(()) }
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        DEFERRALS.fetch_sub(1, SeqCst);
    }
}

/// Takes over the signals that end a process. A file-size limit becomes a failed write, as a full disk is.
#[cfg(unix)]
pub fn catch_interrupts() {
    extern "C" fn on_signal(signal: libc::c_int) {
        const MESSAGE: &str = "error: interrupted\n";
        INTERRUPTED.store(true, SeqCst);
        if DEFERRALS.load(SeqCst) == 0 {
            // SAFETY: the three calls are allowed in a signal handler, and the pointer is to a constant of that length.
            unsafe {
                libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
                libc::signal(signal, libc::SIG_DFL);
                libc::raise(signal);
            }
        }
    }
    // SAFETY: the handler touches only atomics and makes only calls that are allowed there.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
            if libc::signal(signal, on_signal as *const () as libc::sighandler_t) == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
    }
}

#[cfg(not(unix))]
pub fn catch_interrupts() {}
