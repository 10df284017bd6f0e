//! The flags that say how to read a damage survey.

use crate::input::damage::survey::SurveyOptions;

// A doc comment here would replace the command's own help.
#[derive(Clone, clap::Args)]
pub struct SurveyFlags {
    /// The column of shaking at each building
    #[arg(long, value_name = "COL")]
    intensity: String,
    /// The column of damage states. Without it, --states names a column of counts for each state
    #[arg(long, value_name = "COL", required_unless_present = "states")]
    state: Option<String>,
    /// The states, mildest first; numbers sort themselves. Merge with +, as in light=0+1,moderate=2+3,heavy=4+5
    #[arg(long, value_name = "A,B,C", value_delimiter = ',')]
    states: Vec<String>,
    /// The column of building classes, each of which gets curves of its own
    #[arg(long, value_name = "COL")]
    by: Option<String>,
    /// The column that says how many buildings a row stands for
    #[arg(long, value_name = "COL", requires = "state")]
    count: Option<String>,
    /// What the shaking is, such as PGA or SA(0.3), where its header does not say
    #[arg(long = "measure", value_name = "MEASURE")]
    imt: Option<String>,
    /// Its unit, such as gal or %g. Curves are always in g or cm/s
    #[arg(long)]
    unit: Option<String>,
}

impl SurveyFlags {
    pub fn options(&self) -> SurveyOptions {
        let Self { intensity, state, states, by, count, imt, unit } = self.clone();
        SurveyOptions { intensity, state, states, by, count, imt, unit }
    }
}
