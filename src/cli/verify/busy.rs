//! Tells whether other work is taking the machine's cores, which would make a speed-up look smaller than it is.

use std::thread;
use std::time::{Duration, Instant};

const PROBE: Duration = Duration::from_millis(150);
/// A thread that does nothing but read the clock, and finds it this much later, was not running in between.
const GAP: Duration = Duration::from_micros(200);
/// The machine is busy when less than this part of its cores is to be had.
const ENOUGH: f64 = 0.8;

/// The part of the cores, from 0 to 1, that a program gets just now. Unlike the load average, this does not count the
/// runs that have just ended, and it is right in a container.
pub fn free_part() -> f64 {
    let start = Instant::now();
    let spin = move || {
        let (mut last, mut running) = (Instant::now(), Duration::ZERO);
        while last - start < PROBE {
            let before = std::mem::replace(&mut last, Instant::now());
            running += Some(last - before).filter(|&step| step < GAP).unwrap_or_default();
        }
        running.div_duration_f64(PROBE)
    };
    let threads: Vec<_> = (0..cores()).filter_map(|_| thread::Builder::new().spawn(spin).ok()).collect();
    threads.into_iter().filter_map(|thread| thread.join().ok()).sum::<f64>() / cores() as f64
}

/// What to tell the user, from probes before and after the timed runs.
pub fn warning(before: f64, after: f64) -> Option<String> {
    let (free, cores) = (before.midpoint(after), cores());
    (free < ENOUGH).then(|| {
        let free = free * cores as f64;
        format!("the machine is busy: about {free:.1} of {cores} cores were free, so the speed-up says little")
    })
}

fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::atomic::{AtomicBool, Ordering};

    #[test]
    fn a_machine_with_every_core_taken_is_busy() {
        let is_done = AtomicBool::new(false);
        let free = thread::scope(|scope| {
            for _ in 0..3 * cores() {
                scope.spawn(|| {
                    while !is_done.load(Ordering::Relaxed) {
                        std::hint::spin_loop()
                    }
                });
            }
            let free = free_part();
            is_done.store(true, Ordering::Relaxed);
            free
        });
        assert!(warning(free, free).is_some(), "{free}");
        assert_eq!(warning(0.98, 0.9), None);
    }
}
