//! What a road's `surface` says, read as whole words.

const NEGATIONS: &str = "non not no un";
/// These outweigh a paving material, as in "unpaved, recycled asphalt".
const UNPAVED: &str = "unpaved nonpaved unsealed unsurfaced unimproved millings";
const PAVED: &str = "paved pavement paving sealed asphalt asphaltic concrete bitum bitumen bituminous blacktop \
    chipseal chip hma pcc pccp bst tarmac";
/// A paving material outweighs these, as in "dense graded asphalt" or "chip seal on gravel".
const LOOSE: &str = "gravel graveled gravelled dirt earth earthen native aggregate graded primitive soil sand \
    grass ground compacted";

/// `None` where the words do not tell.
pub fn is_paved(surface: &str) -> Option<bool> {
    let surface = surface.to_lowercase();
    let words: Vec<&str> =
        surface.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let is_in = |list: &str, word: &str| list.split(' ').any(|listed| listed == word);
    let says = |list: &str, is_negated: bool| {
        (0..words.len())
            .any(|at| is_in(list, words[at]) && is_negated == (at > 0 && is_in(NEGATIONS, words[at - 1])))
    };
    if says(UNPAVED, false) || says("paved pavement sealed surfaced", true) {
        Some(false)
    } else if says(PAVED, false) {
        Some(true)
    } else {
        says(LOOSE, false).then_some(false)
    }
}
