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

/// The words that agree with a count, as `is` or `are`.
pub fn agreeing<'w>(count: usize, one: &'w str, many: &'w str) -> &'w str {
    if count == 1 { one } else { many }
}

/// A count with the words that agree with it, as `1 row has` or `1,200 rows have`.
pub fn counted_as(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count as f64, 0), agreeing(count, one, many))
}

/// Says that no row of a layer is what it should be, as `none of its 12 rows is`.
pub fn no_row_is(rows: usize) -> String {
    if rows == 1 { "its one row is not".into() } else { format!("none of its {} is", counted(rows, "row")) }
}

/// A length to the nearest mile, as `1 mile` or `1,200 miles`.
pub fn whole_miles(miles: f64) -> String {
    counted(miles.round_ties_even() as usize, "mile")
}

/// A factor to two decimals, or to two significant digits where it is small: `1.25` or `0.0031`.
pub fn multiplier(factor: f64) -> String {
    let zeros = if factor > 0.0 { (-factor.log10().floor() - 1.0).max(0.0) as usize } else { 0 };
    grouped(factor, 2 + zeros)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_agree_with_their_count() {
        assert_eq!(
            [0, 1, 1200].map(|count| counted(count, "crash")),
            ["0 crashes", "1 crash", "1,200 crashes"]
        );
        assert_eq!(
            [1, 2].map(|count| counted_as(count, "row has", "rows have")),
            ["1 row has", "2 rows have"]
        );
        assert_eq!([0.9, 1.6].map(whole_miles), ["1 mile", "2 miles"]);
    }

    #[test]
    fn a_small_multiplier_keeps_its_digits() {
        assert_eq!(
            [12.5, 1.0, 0.257, 0.0312, 0.00314].map(multiplier),
            ["12.50", "1.00", "0.26", "0.031", "0.0031"]
        );
    }
}
