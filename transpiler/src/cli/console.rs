//! Standard output and standard error.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::time::Duration;

use anstream::{AutoStream, ColorChoice};
use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::args::Format;
use crate::diff::Styled;
use crate::input::explain;
use crate::pipeline::Outcome;
use crate::report::Message;

/// Nobody reads more excerpts than this, of errors or of warnings. The other formats give them all.
const MAX_EXCERPTS: usize = 100;

#[derive(Clone, Copy, Hash)]
pub struct Console {
    pub format: Format,
}

impl Console {
    /// Shows the messages, and gives what was made if they allow.
    pub fn report<T>(self, outcome: Outcome<T>) -> Option<T> {
        self.show(&self.render(&outcome.messages));
        outcome.product
    }

    pub fn render(self, messages: &[Message]) -> String {
        match self.format {
            Format::Short => messages.iter().map(Message::short).collect(),
            Format::Json => messages.iter().map(Message::json).collect(),
            Format::Human => {
                let mut counts = [0, 0];
                let shown = messages.iter().filter(|message| {
                    let count = &mut counts[usize::from(message.is_error())];
                    *count += 1;
                    *count <= MAX_EXCERPTS
                });
                let text: String = shown.map(Message::styled).collect();
                match counts.iter().map(|count| count.saturating_sub(MAX_EXCERPTS)).sum() {
                    0_usize => text,
                    more => format!("{text}and {more} more; `--message-format short` lists them all\n"),
                }
            }
        }
    }

    /// Writes to standard error, without colour unless that is a terminal and `NO_COLOR` is unset.
    pub fn show(self, rendered: &str) {
        anstream::stderr().write_all(rendered.as_bytes()).ok();
    }

    pub fn fail(self, error: &anyhow::Error) {
        let causes = error.chain().map(|cause| cause.downcast_ref().map_or_else(|| cause.to_string(), explain));
        self.show(&self.render(&[Message::error(causes.collect::<Vec<_>>().join(": "))]));
    }

    /// Tells a person, but not a script, what was done.
    pub fn remark(self, text: &str) {
        if self.is_watched() {
            self.show(&format!("{text}\n"));
        }
    }

    /// A spinner that appears with its first message, and vanishes when dropped.
    pub fn progress(self) -> impl Fn(&str) {
        let spinner = if self.is_watched() { ProgressBar::new_spinner() } else { ProgressBar::hidden() };
        let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})").expect("the template is valid");
        let spinner = spinner.with_style(style).with_finish(ProgressFinish::AndClear);
        move |message| {
            if !spinner.is_hidden() {
                spinner.set_message(message.to_owned());
                spinner.enable_steady_tick(Duration::from_millis(100));
            }
        }
    }

    fn is_watched(self) -> bool {
        self.format == Format::Human && io::stderr().is_terminal()
    }
}

/// A reader that has gone away, as `head` does, is no error.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

pub fn print_styled(runs: Styled) -> Result<()> {
    let is_plain = AutoStream::choice(&io::stdout()) == ColorChoice::Never;
    let paint = |(style, text)| if is_plain { text } else { format!("{style}{text}{style:#}") };
    print(runs.into_iter().map(paint).collect::<String>().as_bytes())
}
