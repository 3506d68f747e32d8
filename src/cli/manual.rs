//! Shell completions and the man page, from the same definition as `--help`.

use std::io::{self, Write};

use clap_mangen::Man;

use crate::base::error::{Error, Result};

const EXIT_STATUS: &str = r#".SH "EXIT STATUS"
.TP
0
Done.
.TP
1
The run failed. Earlier results are unchanged.
.TP
2
Wrong usage or settings.
.TP
3
A guard refused to replace good results.
"#;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print a shell's completion script
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

pub fn run(command: &Command, mut definition: clap::Command) -> Result<()> {
    let mut text = Vec::new();
    match command {
        Command::Completions { shell } => {
            clap_complete::generate(*shell, &mut definition, "roadrisk", &mut text)
        }
        Command::Man => man_page(definition, &mut text).map_err(Error::failed)?,
    }
    // A closed pipe is no failure.
    let _ = io::stdout().write_all(&text);
    Ok(())
}

/// One page that holds every command, so that there is one file to install.
fn man_page(definition: clap::Command, page: &mut Vec<u8>) -> io::Result<()> {
    let mut definition = definition.disable_help_subcommand(true);
    definition.build();
    let man = Man::new(definition.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_options_section(page)?;
    definition.get_subcommands().try_for_each(|command| command_section(command, page))?;
    page.write_all(EXIT_STATUS.as_bytes())
}

fn command_section(command: &clap::Command, page: &mut Vec<u8>) -> io::Result<()> {
    // The flags that every command takes stand once, at the top.
    let man = Man::new(command.clone().mut_args(|arg| {
        let is_hidden = arg.is_hide_set() || arg.is_global_set() || arg.get_id() == "help";
        arg.hide(is_hidden)
    }));
    let mut sections = Vec::new();
    man.render_synopsis_section(&mut sections)?;
    man.render_description_section(&mut sections)?;
    man.render_options_section(&mut sections)?;
    writeln!(page, ".SH \"{}\"", command.get_bin_name().unwrap_or_default().to_uppercase())?;
    for line in String::from_utf8_lossy(&sections).lines() {
        writeln!(page, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
    }
    command.get_subcommands().try_for_each(|command| command_section(command, page))
}
