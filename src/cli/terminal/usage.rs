//! clap's help and usage errors in Indonesian. clap has no languages, so its own few words are changed afterwards.

use std::ffi::OsString;

use clap::builder::StyledStr;
use clap::error::ErrorKind;
use clap::{Arg, Command};

use crate::messages::catalogue::indonesian;

const OWN_WORDS: [(&str, &str); 8] = [
    ("Usage:", "Pemakaian:"),
    ("[OPTIONS]", "[OPSI]"),
    ("<COMMAND>", "<PERINTAH>"),
    ("Print this message or the help of the given subcommand(s)", "Tampilkan pesan ini, atau bantuan suatu perintah"),
    ("Print help", "Tampilkan bantuan"),
    ("Print version", "Tampilkan versi"),
    ("[aliases:", "[nama lain:"),
    ("[alias:", "[nama lain:"),
];

/// What clap has to say of these arguments, given that it said `error`.
pub fn in_indonesian(error: &clap::Error, command: Command, arguments: &[OsString]) -> String {
    let text = match error.kind() {
        ErrorKind::DisplayVersion => error.to_string(),
        ErrorKind::DisplayHelp | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
            let help = translated(command).try_get_matches_from(arguments).err();
            let heading = |line: &str| match line.strip_suffix(":\n").filter(|_| !line.starts_with(' ')) {
                Some(heading) => indonesian(heading) + ":\n",
                None => line.into(),
            };
            help.as_ref().unwrap_or(error).to_string().split_inclusive('\n').map(heading).collect()
        }
        _ => error.to_string().split_inclusive('\n').map(indonesian).collect(),
    };
    OWN_WORDS.into_iter().fold(text, |text, (english, own)| text.replace(english, own))
}

fn translated(mut command: Command) -> Command {
    let turn = |words: Option<&StyledStr>| words.map(|words| indonesian(&words.to_string()));
    if let Some(about) = turn(command.get_about()) {
        command = command.about(about);
    }
    if let Some(after) = turn(command.get_after_help()) {
        command = command.after_help(after);
    }
    let argument = |argument: Arg| {
        let mut help = turn(argument.get_help()).unwrap_or_default();
        if !argument.get_action().takes_values() {
            return argument.help(help);
        }
        let defaults: Vec<_> = argument.get_default_values().iter().map(|own| own.to_string_lossy().into()).collect();
        let choices = argument.get_possible_values().iter().map(|own| own.get_name().to_owned()).collect();
        for (label, values) in [("bawaan", defaults), ("pilihan", choices)] {
            help.extend((!values.is_empty()).then(|| format!(" [{label}: {}]", values.join(", "))));
        }
        argument.help(help.trim().to_owned()).hide_default_value(true).hide_possible_values(true)
    };
    command.mut_args(argument).mut_subcommands(translated)
}
