//! Holds off requests to stop while files are renamed, so that a set is never left half replaced.

/// Runs `work`. A SIGTERM, SIGINT or SIGHUP that comes meanwhile takes effect when it ends.
#[cfg(unix)]
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    use std::sync::atomic::{AtomicI32, Ordering};
    use std::sync::{Mutex, PoisonError};
    use std::{mem, ptr};

    static PENDING: AtomicI32 = AtomicI32::new(0);
    /// Handlers belong to the process, so two runs in one must take turns.
    static TURN: Mutex<()> = Mutex::new(());

    extern "C" fn remember(signal: libc::c_int) {
        PENDING.store(signal, Ordering::SeqCst);
    }

    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    // A mask would shield only this thread, and the signal would go to another.
    let replaced = [libc::SIGTERM, libc::SIGINT, libc::SIGHUP].map(|signal| {
        // SAFETY: all zeros is a valid `sigaction`, and the handler only stores to an atomic.
        unsafe {
            let (mut action, mut earlier): (libc::sigaction, libc::sigaction) = mem::zeroed();
            action.sa_sigaction = remember as extern "C" fn(libc::c_int) as libc::sighandler_t;
            action.sa_flags = libc::SA_RESTART;
            (libc::sigaction(signal, &action, &mut earlier) == 0).then_some((signal, earlier))
        }
    });
    let outcome = work();
    // SAFETY: each action is the one that the system gave for that signal.
    unsafe {
        for (signal, earlier) in replaced.iter().flatten() {
            libc::sigaction(*signal, earlier, ptr::null_mut());
        }
        let signal = PENDING.swap(0, Ordering::SeqCst);
        if signal != 0 {
            libc::raise(signal);
        }
    }
    outcome
}

/// Runs `work`. A Ctrl+C, or the closing of the window, takes effect when it ends.
#[cfg(windows)]
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    use std::sync::{Mutex, Once};

    static WORKING: Mutex<()> = Mutex::new(());
    static INSTALLED: Once = Once::new();

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn SetConsoleCtrlHandler(handler: extern "system" fn(u32) -> i32, is_added: i32) -> i32;
    }

    /// Windows calls it on a thread of its own. Its 0 passes the request on, which ends the process.
    extern "system" fn wait(_request: u32) -> i32 {
        drop(WORKING.lock());
        0
    }

    INSTALLED.call_once(|| {
        // SAFETY: the handler has the signature that Windows expects, and lasts as long as the process.
        unsafe { SetConsoleCtrlHandler(wait, 1) };
    });
    let _working = WORKING.lock();
    work()
}
