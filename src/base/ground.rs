//! Ground distances on the WGS 84 ellipsoid.
//!
//! Everything is kept in longitude and latitude and measured in a flat frame around the place in
//! question, so accuracy does not depend on how wide the network is.

use geo::{Coord, Vector2DOps};

/// Longitude, then latitude, in degrees.
pub type LonLat = [f64; 2];
/// Feet east, then feet north.
pub type Feet = [f64; 2];

pub const FEET_PER_MILE: f64 = 5280.0;
pub const METRES_PER_FOOT: f64 = 0.3048;
/// Degree of curve (arc definition) times radius in feet.
pub const DEGREE_TIMES_RADIUS_FT: f64 = 5729.58;

const EQUATOR_RADIUS_FT: f64 = 6_378_137.0 / METRES_PER_FOOT;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

/// A plane that touches the ground at one place. Distances within a few miles of it are true to
/// better than 0.05%.
#[derive(Debug, Clone, Copy)]
pub struct LocalFrame {
    origin: LonLat,
    feet_per_degree: [f64; 2],
}

impl LocalFrame {
    #[inline]
    pub fn at(origin: LonLat) -> Self {
        let cos = origin[1].to_radians().cos().max(1e-6);
        let flattening = 1.0 - ECCENTRICITY_SQUARED * (1.0 - cos * cos);
        let normal = EQUATOR_RADIUS_FT.to_radians() / flattening.sqrt();
        let meridian = normal * (1.0 - ECCENTRICITY_SQUARED) / flattening;
        Self { origin, feet_per_degree: [normal * cos, meridian] }
    }

    pub fn feet(&self, point: LonLat) -> Feet {
        [
            wrap_longitude(point[0] - self.origin[0]) * self.feet_per_degree[0],
            (point[1] - self.origin[1]) * self.feet_per_degree[1],
        ]
    }

    pub fn lon_lat(&self, offset: Feet) -> LonLat {
        [0, 1].map(|axis| self.origin[axis] + offset[axis] / self.feet_per_degree[axis])
    }
}

fn wrap_longitude(degrees: f64) -> f64 {
    if degrees.abs() > 180.0 { degrees - 360.0_f64.copysign(degrees) } else { degrees }
}

/// The step from `a` to `b`, measured at their middle latitude.
#[inline]
pub fn step_ft(a: LonLat, b: LonLat) -> Feet {
    let frame = LocalFrame::at([a[0], f64::midpoint(a[1], b[1])]);
    let [east, half_north] = frame.feet(b);
    [east, 2.0 * half_north]
}

/// `magnitude` guards against overflow, at six times the cost.
pub fn length(vector: Feet) -> f64 {
    Coord::from(vector).magnitude_squared().sqrt()
}

pub fn dot(a: Feet, b: Feet) -> f64 {
    Coord::from(a).dot_product(b.into())
}

/// Positive when `b` points to the left of `a`.
pub fn cross(a: Feet, b: Feet) -> f64 {
    Coord::from(a).wedge_product(b.into())
}

/// The vector scaled to length 1; the zero vector stays zero.
pub fn unit(vector: Feet) -> Feet {
    let size = length(vector).max(f64::MIN_POSITIVE);
    [vector[0] / size, vector[1] / size]
}

#[inline]
pub fn distance_ft(a: LonLat, b: LonLat) -> f64 {
    length(step_ft(a, b))
}

/// The point at `share` of the way from `a` to `b`.
pub fn between(a: LonLat, b: LonLat, share: f64) -> LonLat {
    [wrap_longitude(a[0] + share * wrap_longitude(b[0] - a[0])), a[1] + share * (b[1] - a[1])]
}

/// The mean of some points that lie close together.
pub fn centre(mut points: impl Iterator<Item = LonLat>) -> LonLat {
    let first = points.next().unwrap_or_default();
    points.zip(2..).fold(first, |mean, (point, count)| between(mean, point, 1.0 / f64::from(count)))
}

/// A place to about 30 ft, for use in IDs: `44.0000N120.5000W`.
pub fn label([lon, lat]: LonLat) -> String {
    let (north, east) = (if lat < 0.0 { 'S' } else { 'N' }, if lon < 0.0 { 'W' } else { 'E' });
    format!("{:.4}{north}{:.4}{east}", lat.abs(), lon.abs())
}

/// The place that [`label`] wrote.
pub fn of_label(text: &str) -> Option<LonLat> {
    let (lat, lon) = text.strip_suffix(['E', 'W'])?.split_once(['N', 'S'])?;
    let signed = |degrees: &str, negative: char| {
        let degrees: f64 = degrees.parse().ok().filter(|_| degrees.contains('.'))?;
        Some(if text.contains(negative) { -degrees } else { degrees })
    };
    Some([signed(lon, 'W')?, signed(lat, 'S')?])
}

/// A link that opens a phone's navigation to a place.
pub fn directions_to([lon, lat]: LonLat) -> String {
    format!("https://www.google.com/maps/dir/?api=1&destination={lat:.5},{lon:.5}")
}

pub fn is_on_earth(point: LonLat) -> bool {
    point[0].abs() <= 180.0 && point[1].abs() <= 90.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use geo::{Destination, Geodesic, Point};

    #[test]
    fn distances_match_the_geodesic_from_florida_to_the_aleutians() {
        for start in [[-81.0, 25.0], [-110.0, 47.0], [-156.0, 71.0], [179.999, 52.0]] {
            for bearing in [0.0, 37.0, 90.0, 215.0] {
                let end = Geodesic.destination(Point::from(start), bearing, 3000.0 * METRES_PER_FOOT);
                let measured = distance_ft(start, [end.x(), end.y()]);
                assert!((measured - 3000.0).abs() < 0.01, "{start:?} {bearing}: {measured}");
            }
        }
    }
}
