//! Commands that are printed for the user to paste.

/// The text as one word of this system's shell.
pub fn shell_word(text: &str) -> String {
    let plain = if cfg!(windows) { r"_-./\:" } else { "_-./" };
    if text.chars().all(|letter| letter.is_alphanumeric() || plain.contains(letter)) {
        text.into()
    } else if cfg!(windows) {
        // cmd.exe passes single quotes on as text.
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
