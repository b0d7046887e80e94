//! The threads that the analyses run on. They recurse as deeply as the source nests, so their stacks are large.

use std::io;

/// Address space only: a page is committed when it is first touched.
const STACK_BYTES: usize = 512 << 20;

/// Runs `work`, and all parallel work that it starts, on such threads.
/// Where the process's address space is limited, the stacks get a quarter of it: fewer threads first, then smaller stacks.
pub fn on_large_stacks<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    let mut pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
    if let Some(budget) = address_space_limit().map(|limit| limit / 4) {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        pool = pool.stack_size(budget.min(STACK_BYTES)).num_threads((budget / STACK_BYTES).clamp(1, cores));
    }
    let pool = pool.build().map_err(|cause| io::Error::other(format!("cannot start a thread: {cause}")))?;
    Ok(pool.install(work))
}

#[cfg(unix)]
fn address_space_limit() -> Option<usize> {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the pointer is to a live `rlimit`.
    let is_known = unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) } == 0;
    usize::try_from(limit.rlim_cur).ok().filter(|_| is_known && limit.rlim_cur != libc::RLIM_INFINITY)
}

#[cfg(not(unix))]
fn address_space_limit() -> Option<usize> {
    None
}
