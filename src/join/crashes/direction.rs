//! Puts a crash on the carriageway that its direction of travel belongs to.

use crate::base::ground::{self, Feet};
use crate::network::{Finder, Network, Position};

/// A compass direction within about 15 degrees of square to the road fits neither carriageway.
const LEAST_ALIGNMENT: f64 = 0.25;
/// Carriageways need not keep one distance apart along a segment.
const SLACK_FT: f64 = 100.0;

enum Travel {
    Compass(Feet),
    /// Whether toward higher mileposts.
    Rising(bool),
}

fn parse(cell: &str) -> Option<Travel> {
    let letters = cell.to_lowercase().replace(|c: char| !c.is_ascii_alphabetic(), "");
    let short = [("north", "n"), ("south", "s"), ("east", "e"), ("west", "w"), ("bound", "b")];
    let short = short.iter().fold(letters, |text, (word, letter)| text.replace(word, letter));
    let (east, north) = match short.strip_suffix('b').unwrap_or(&short) {
        "i" | "inc" | "increasing" | "ascending" => return Some(Travel::Rising(true)),
        "d" | "dec" | "decreasing" | "descending" => return Some(Travel::Rising(false)),
        "n" => (0.0, 1.0),
        "ne" => (1.0, 1.0),
        "e" => (1.0, 0.0),
        "se" => (1.0, -1.0),
        "s" => (0.0, -1.0),
        "sw" => (-1.0, -1.0),
        "w" => (-1.0, 0.0),
        "nw" => (-1.0, 1.0),
        _ => return None,
    };
    Some(Travel::Compass(ground::unit([east, north])))
}

/// The place across the median, if the direction of travel belongs to that side. Traffic keeps
/// right, so each carriageway's own traffic has the median on its left.
pub fn across_median(
    position: Position,
    direction: &str,
    network: &Network,
    finder: &mut Finder,
) -> Option<Position> {
    let opposite = network.opposite_of(network.segment_at(position))?;
    let travel = parse(direction)?;
    let (point, rising) = network.runs[position.run].path.point_and_direction_at(position.along_ft);
    let other_run = network.segments[opposite.across].run;
    let hits = finder.near(point, f64::from(opposite.apart_ft) + SLACK_FT);
    let across = hits.iter().find(|hit| hit.position.run == other_run)?;
    let is_rising = match travel {
        Travel::Compass(heading) => {
            Some(ground::dot(heading, rising)).filter(|fit| fit.abs() > LEAST_ALIGNMENT)? > 0.0
        }
        // Where the two count their mileposts from opposite ends, both are "increasing".
        Travel::Rising(is_rising) => (ground::dot(across.direction, rising) > 0.0).then_some(is_rising)?,
    };
    (is_rising != opposite.median_on_left).then_some(across.position)
}
