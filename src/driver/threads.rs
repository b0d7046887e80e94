//! The threads that the analyses run on. They recurse as deeply as the source nests, so their stacks are large.

use std::io;

/// Address space only: a page is committed when it is first touched.
const STACK_BYTES: usize = 512 << 20;

/// Runs `work`, and all parallel work that it starts, on such threads.
/// Where address space is short it takes fewer threads, never smaller stacks.
pub fn on_large_stacks<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    let pool = |threads| rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).num_threads(threads).build();
    let pool =
        pool(0).or_else(|_| pool(1)).map_err(|cause| io::Error::other(format!("cannot start a thread: {cause}")))?;
    Ok(pool.install(work))
}
