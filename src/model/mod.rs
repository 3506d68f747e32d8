//! The models: the crash risk index, crash prediction, systemic risk factors, median cable and curve signs.

pub mod along_road;
mod assessment;
mod busy;
pub mod cable;
mod coverage;
pub mod high_injury;
mod index;
pub mod pattern;
pub mod prediction;
pub mod roadside;
mod scorer;
mod scores;
pub mod signs;
pub mod spill_over;
pub mod suspect;
pub mod systemic;
pub mod thin_record;

pub use assessment::Assessment;
pub use scorer::{Score, Scorer, SegmentScore, Status};
pub use scores::{ModelInputs, Scores};
