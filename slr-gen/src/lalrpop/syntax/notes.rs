//! Errors, and warnings that are also written into the output as comments.

use slr_core::diagnostic::{Diagnostic, Place};

use super::ast::Comments;

pub type Checked<T> = Result<T, Box<Diagnostic>>;

/// What starts a comment that asks the reader to decide something.
const MARK: &str = "TODO(slr)";

/// The warnings about what could not be carried over as it was.
#[derive(Default)]
pub struct Notes(pub Vec<Diagnostic>);

impl Notes {
    /// Warns, and says the same in a marked comment.
    pub fn mark(&mut self, comments: &mut Comments, place: Place, message: &str, help: &str) {
        comments.remark(&format!("{MARK}: {message}."));
        comments.remark(&format!("{}{}.", help[..1].to_uppercase(), &help[1..]));
        self.0.push(Diagnostic::warning(place, message).with_help(help));
    }
}

impl Comments {
    /// Adds a comment of one line, unless it is there.
    pub fn remark(&mut self, text: &str) {
        let escaped = |it: char| if it.is_control() { it.escape_debug().to_string() } else { it.to_string() };
        let comment = format!("// {}", text.chars().map(escaped).collect::<String>());
        if !self.above.contains(&comment) {
            self.above.push(comment);
        }
    }
}
