//! Text as words, for matching phrases whatever their case and punctuation.

/// The words in lower case, each with one space on either side.
pub fn words_of(text: &str) -> String {
    let lower = text.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.fold(" ".to_owned(), |all, word| all + word + " ")
}
