//! What other programs read of isoseis: shell completions, manual pages and the job's schema.

use std::path::Path;

use clap::CommandFactory;

use super::Cli;
use crate::messages::{Error, Result};

pub fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "isoseis", &mut script);
    super::terminal::print(script)
}

pub fn manual(folder: &Path) -> Result<()> {
    clap_mangen::generate_to(Cli::command(), folder).map_err(|cause| Error::writing(folder, cause))
}

pub fn schema() -> Result<()> {
    super::terminal::print(format!("{:#}\n", crate::job::schema::schema()))
}
