//! Where a run is: a bar for people, or lines of JSON.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::voice::{is_json, language};
use super::{json, note, stream};
use crate::messages::{Text, text};
use crate::pipeline::{Progress, Stage};

/// The least time between two lines of one stage, but for its last.
const PAUSE: Duration = Duration::from_millis(100);

/// Draws only on a terminal, and clears itself when dropped.
pub struct Bar {
    bar: ProgressBar,
    /// For JSON.
    count: Option<Mutex<Count>>,
    quiet: bool,
}

struct Count {
    stage: Stage,
    done: usize,
    total: usize,
    told: Instant,
}

impl Count {
    fn new(stage: Stage, total: usize) -> Self {
        Self { stage, done: 0, total, told: Instant::now() }
    }

    fn tell(&mut self) {
        let (start, end) = self.stage.share();
        let fraction = start + (end - start) * self.done as f64 / self.total.max(1) as f64;
        stream::send(&json::progress(self.stage, self.done, self.total, fraction));
        self.told = Instant::now();
    }
}

impl Bar {
    pub fn new(quiet: bool) -> Self {
        let bar = if quiet || is_json() { ProgressBar::hidden() } else { ProgressBar::new_spinner() };
        let count = (!quiet && is_json()).then(|| Mutex::new(Count::new(Stage::Reading, 0)));
        let this = Self { bar, count, quiet };
        this.begin(Stage::Reading, 0);
        if !this.bar.is_hidden() {
            this.bar.enable_steady_tick(Duration::from_millis(120));
        }
        this
    }

    /// Before a result is printed.
    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }

    /// The lock is held while a line is written, so that lines keep their order.
    fn counted(&self, change: impl FnOnce(&mut Count)) {
        if let Some(count) = &self.count {
            change(&mut count.lock().unwrap_or_else(PoisonError::into_inner));
        }
    }
}

impl Progress for Bar {
    fn begin(&self, stage: Stage, steps: usize) {
        let template = match steps {
            0 | 1 => Text::same("{spinner} {msg}"),
            _ => text!(
                "{{msg:11}} [{{bar:32}}] {{percent:>3}} %, {{eta}} left",
                "{{msg:13}} [{{bar:32}}] {{percent:>3}} %, sisa {{eta_precise}}",
            ),
        };
        if let Ok(style) = ProgressStyle::with_template(template.get(language())) {
            self.bar.set_style(style.progress_chars("=> "));
        }
        self.bar.set_message(stage.words().get(language()).to_owned());
        self.bar.set_length(steps as u64);
        self.bar.reset();
        self.counted(|count| {
            *count = Count::new(stage, steps);
            count.tell();
        });
    }

    fn step(&self) {
        self.bar.inc(1);
        self.counted(|count| {
            count.done += 1;
            if count.done == count.total || count.told.elapsed() >= PAUSE {
                count.tell();
            }
        });
    }

    fn say(&self, message: &Text) {
        if !self.quiet {
            self.bar.suspend(|| note(message));
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.clear();
    }
}
