//! Text as words, for matching phrases whatever their case and punctuation; and figures as text.

/// The words in lower case, each with one space on either side.
pub fn words_of(text: &str) -> String {
    let lower = text.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.fold(" ".to_owned(), |all, word| all + word + " ")
}

/// A figure with thousands separators, as `12,345.6`.
pub fn grouped(value: f64, decimals: usize) -> String {
    let plain = format!("{:.decimals$}", value.abs());
    let whole_digits = plain.find('.').unwrap_or(plain.len());
    let is_negative = value < 0.0 && plain.contains(|c| ('1'..='9').contains(&c));
    let mut text = String::from(if is_negative { "-" } else { "" });
    for (index, digit) in plain.char_indices() {
        if index > 0 && index < whole_digits && (whole_digits - index) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Whole dollars, as `$12,345`.
pub fn money(dollars: f64) -> String {
    format!("${}", grouped(dollars, 0))
}

/// A count with its noun, as `1 crash` or `1,200 projects`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with("sh") => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", grouped(count as f64, 0))
}

/// A sum such as `250000`, `$250,000`, `250k` or `5M`. `Err` holds the remedy.
pub fn parse_dollars(text: &str) -> Result<f64, String> {
    let plain = text.trim().trim_start_matches('$').trim().replace([',', '_'], "").to_lowercase();
    let scaled = [("k", 1e3), ("m", 1e6), ("", 1.0)].into_iter().find_map(|(suffix, scale)| {
        plain.strip_suffix(suffix)?.parse::<f64>().ok().map(|amount| (amount * scale * 100.0).round() / 100.0)
    });
    // A comma before the cents would multiply the sum by a hundred.
    let has_decimal_comma =
        text.split(',').skip(1).any(|group| group.bytes().take_while(u8::is_ascii_digit).count() != 3);
    let amount = scaled.filter(|amount| (0.0..=1e13).contains(amount) && !has_decimal_comma);
    amount.ok_or_else(|| "give a sum of dollars, as in 250000, 250k or 5M".into())
}

/// Keeps control characters in users' data from steering the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}
