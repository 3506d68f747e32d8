//! Searching a sorted slice whose items are about evenly spaced.

/// As `partition_point`, but it looks outward from `share` of the way along. A binary search of a whole road would
/// miss the cache at nearly every step.
#[inline]
pub fn partition_near<T>(items: &[T], share: f64, is_before: impl Fn(&T) -> bool) -> usize {
    let guess = ((share * items.len() as f64) as usize).min(items.len());
    let (mut low, mut high, mut step) = (guess, guess, 1);
    while low > 0 && !is_before(&items[low - 1]) {
        (high, low, step) = (low - 1, low.saturating_sub(step), 2 * step);
    }
    while high < items.len() && is_before(&items[high]) {
        (low, high, step) = (high + 1, items.len().min(high + step), 2 * step);
    }
    low + items[low..high].partition_point(is_before)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_guess_gives_the_answer_of_a_binary_search() {
        let uneven = Vec::from_iter((0..40).map(|place| place * place / 30));
        for items in (0..=uneven.len()).map(|count| &uneven[..count]) {
            for share in [f64::NAN, -1.0, 0.0, 0.1, 0.5, 0.97, 1.0, f64::INFINITY] {
                for limit in -1..52 {
                    let is_before = |&item: &i32| item <= limit;
                    assert_eq!(partition_near(items, share, is_before), items.partition_point(is_before));
                }
            }
        }
    }
}
