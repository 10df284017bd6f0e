//! Deals the blocks to threads that live only for the call. A standing pool would hang in a child of `fork`, which is
//! how `multiprocessing` starts its workers.

use std::sync::Mutex;
use std::thread;

use crate::block::{Columns, Impossible, Model, ROWS, Results, Worker};
use crate::doubts::Doubts;

/// A thread takes this many rows at a time. Fewer would not pay for starting it.
const SHARE: usize = 8 * ROWS;

/// Whatever the number of threads, the results and the error are the same.
pub fn fill(model: &Model, columns: &Columns, out: Results, threads: Option<usize>) -> Result<Doubts, Impossible> {
    let threads = match out[0].len().div_ceil(SHARE) {
        0 | 1 => 1,
        shares => threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from)).min(shares),
    };
    let shares = Mutex::new(split(out, 0, SHARE));
    let work = || {
        let mut worker = Worker::default();
        while let Some((first, share)) = shares.lock().ok().and_then(|mut shares| shares.next()) {
            for (first, out) in split(share, first, ROWS) {
                let own =
                    columns.map(|column| if column.len() > 1 { &column[first..][..out[0].len()] } else { column });
                worker.fill(model, &own, out).map_err(|Impossible(row, at)| Impossible(first + row, at))?;
            }
        }
        Ok(worker.doubts)
    };
    let outcomes: Vec<Result<Doubts, Impossible>> = thread::scope(|scope| {
        // The others do the share of a thread that the system refuses.
        let others: Vec<_> =
            (1..threads).map_while(|_| thread::Builder::new().spawn_scoped(scope, work).ok()).collect();
        let joined =
            others.into_iter().map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        [work()].into_iter().chain(joined).collect()
    });
    if let Some(&first) = outcomes.iter().filter_map(|outcome| outcome.as_ref().err()).min() {
        return Err(first);
    }
    let mut doubts = Doubts::default();
    outcomes.iter().flatten().for_each(|own| doubts.merge(own));
    Ok(doubts)
}

/// Pieces of so many rows, each with the number of its first.
fn split(out: Results<'_>, first: usize, rows: usize) -> impl Iterator<Item = (usize, Results<'_>)> {
    let [median, sigma, tau, phi] = out.map(|column| column.chunks_mut(rows));
    let pieces = median.zip(sigma).zip(tau).zip(phi).map(|(((median, sigma), tau), phi)| [median, sigma, tau, phi]);
    (first..).step_by(rows).zip(pieces)
}
