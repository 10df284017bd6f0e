//! The two ways to end that no `Result` carries: a panic, and memory running out.

use std::panic::AssertUnwindSafe;
use std::sync::OnceLock;

use super::voice::{is_json, language};
use super::{json, stream};
use crate::messages::{Error, Result};

/// Spelt ahead, since there will be no memory to do it with.
static OUT_OF_MEMORY: OnceLock<String> = OnceLock::new();
/// Where the first panic was, and what it said.
static PANIC: OnceLock<String> = OnceLock::new();

pub fn prepare() {
    let error = Error::failure("the memory ran out").remedy(
        "keep only the rows or features that the map needs, make fewer products with --only, or use fewer --threads. \
         Any earlier maps are as they were",
    );
    OUT_OF_MEMORY.get_or_init(|| match is_json() {
        true => format!("{}\n", json::error(&error)),
        false => format!("{}: {}\n", Error::label().get(language()), error.spelt(language())),
    });
}

/// Says that the memory ran out, and ends the process with status 1. It is for the allocator, and allocates nothing.
#[cold]
pub fn out_of_memory() -> ! {
    // The lock is kept, so that no other thread says it again.
    let _lock = std::io::stderr().lock();
    stream::write(OUT_OF_MEMORY.get().map_or(&[], String::as_bytes));
    // SAFETY: it ends the process at once. `exit` would tear GDAL down under the other threads.
    unsafe { libc::_exit(1) }
}

/// Makes a panic, on any of the work's threads, an error like any other.
pub fn catch_panics(work: impl FnOnce() -> Result<()>) -> Result<()> {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        PANIC.get_or_init(|| panic.to_string().replace('\n', " "));
        // One that cannot unwind is never caught, and a developer may want its backtrace.
        if !is_json() {
            usual(panic);
        }
    }));
    std::panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let panic = PANIC.get().map_or("", String::as_str);
        Err(Error::failure(format!("isoseis has a fault of its own: {panic}"))
            .remedy("please report this, with the command and its input files"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_on_another_thread_is_an_error_with_status_1() {
        let error = catch_panics(|| rayon::join(|| Ok(()), || panic!("a slip")).0).unwrap_err();
        let message = json::error(&error);
        assert_eq!(message["status"], 1);
        assert!(error.cause().contains("panicked at src") && error.cause().ends_with("a slip"), "{message}");
    }
}
