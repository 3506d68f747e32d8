//! The demo county against the truth that it was generated from.

use crate::common::*;

#[test]
fn crashes_land_on_their_true_segments() {
    let folder = Folder::new();
    folder.run(&["init", "--demo", ".", "--miles", "1000", "--seed", "5"]);
    folder.screen(&["output.top=1"]);
    let (truth, placed) = (folder.csv("truth/crashes.csv"), folder.csv("out/crashes.csv"));
    assert_eq!(truth.len(), placed.len());
    let sound: Vec<_> = truth.iter().zip(&placed).filter(|(truth, _)| truth["fault"].is_empty()).collect();
    let right = sound.iter().filter(|(truth, placed)| {
        let Some((route, from_mp)) = placed["segment_id"].rsplit_once(':') else { return false };
        let segment_number = |mp: &str| (mp.parse::<f64>().unwrap() / 0.05 + 1e-6).floor();
        // An end piece under 0.01 mile belongs to the segment before it.
        let past_start = truth["mp"].parse::<f64>().unwrap() - from_mp.parse::<f64>().unwrap();
        let at_joined_end =
            (0.05..0.06).contains(&past_start) && segment_number(&placed["mp"]) > segment_number(from_mp);
        route == truth["route"] && (segment_number(from_mp) == segment_number(&truth["mp"]) || at_joined_end)
    });
    let share = right.count() as f64 / sound.len() as f64;
    println!("{:.2}% of {} crashes are on their true segment", 100.0 * share, sound.len());
    assert!(sound.len() > 3000 && share >= 0.99, "{share}");
}

#[test]
fn counted_roads_get_their_true_traffic_and_the_rest_get_none() {
    let folder = Folder::demo();
    folder.screen(&[]);
    let (segments, mut checked) = (folder.segments(), 0);
    for truth in folder.csv("truth/traffic.csv") {
        let [from_mp, to_mp, two_way] =
            ["from_mp", "to_mp", "two_way_aadt"].map(|column| truth[column].parse::<f64>().unwrap());
        let expected = match truth["route"].starts_with("SR-900") {
            true => Some(two_way / 2.0),
            false => (truth["counted"] == "true").then_some(two_way),
        };
        let inside = segments.iter().filter(|segment| {
            segment["route"] == *truth["route"]
                && number(&segment["from_mp"]) > from_mp + 0.01
                && number(&segment["to_mp"]) < to_mp - 0.01
        });
        for segment in inside {
            assert_eq!(segment["aadt"].as_f64(), expected, "{segment}");
            checked += 1;
        }
    }
    assert!(checked > 2500, "{checked}");
}
