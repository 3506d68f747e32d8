//! A segment in plain words, with the sums behind its index.

use serde::Serialize;

use super::site;
use super::text::{SHOWN_CRASHES, anomalies, crash_table, figure, sections, sentences, treatments};
use crate::base::attribute::Attribute;
use crate::base::id::{SegmentId, Segments};
use crate::base::words::grouped;
use crate::cli::console::text_table;
use crate::model::Assessment;
use crate::rank::Screening;
use crate::summary::Explanation;
use crate::table::{self, output_layer::Row};
use crate::treat::screened::options::SiteOption;
use crate::wording::{self, Topic};

#[derive(Serialize)]
pub struct Answer {
    /// The segment's output fields.
    pub segment: Row,
    #[serde(flatten)]
    pub explanation: Explanation,
    /// By falling net benefit.
    pub treatments: Vec<SiteOption>,
    /// The listed sites on it.
    sites: Vec<site::Answer>,
}

impl Answer {
    pub fn new(screening: &Screening, segment: SegmentId, treatments: Vec<SiteOption>) -> Self {
        let site = screening.segments.sites.get(usize::from(segment).into());
        Self {
            segment: table::sites::segments(screening, 1, move |_| site).as_json(0..1, 1).remove(0),
            explanation: Explanation::of(&screening.assessment, segment),
            treatments,
            sites: site::Answer::all_on(screening, segment),
        }
    }

    pub fn describe(&self, screening: &Screening, segment: SegmentId) -> String {
        let words = wording::of_segments(screening);
        sections([
            headline(self, screening, segment)
                + &sentences(
                    &words,
                    &self.segment,
                    &[Topic::Caution, Topic::Unranked, Topic::Why, Topic::Assumed],
                ),
            parts(self),
            factors(self),
            barriers(self),
            self.sites.iter().map(|site| site.headline.as_str()).collect(),
            crashes(self, screening, segment),
            sentences(&words, &self.segment, &[Topic::Advice]),
            treatments(&self.treatments),
        ])
    }

    fn figure(&self, field: &str, decimals: usize) -> String {
        figure(&self.segment[field], decimals)
    }
}

fn headline(answer: &Answer, screening: &Screening, segment: SegmentId) -> String {
    let roads = &screening.assessment.roads;
    let name = roads.text("name", segment).map(|name| format!("{name}, ")).unwrap_or_default();
    let (id, from, to) =
        (roads.network.segment_id(segment), answer.figure("from_mp", 3), answer.figure("to_mp", 3));
    let count = grouped(screening.segments.ranked_count as f64, 0);
    let rank = screening.segments.rank_at(segment).map(|rank| {
        format!(", rank {} of {count}, tier {}", grouped(rank.into(), 0), answer.figure("tier", 0))
    });
    format!("{id}  {name}mileposts {from} to {to}{}\n", rank.unwrap_or_default())
}

fn parts(answer: &Answer) -> String {
    let explanation = &answer.explanation;
    let bases = [
        format!("road features add to {:.4}", explanation.geometry_sum),
        format!("{} crashes per million vehicle-miles", answer.figure("crash_rate", 2)),
        format!(
            "{} vehicles a day ({}), {}% trucks ({})",
            answer.figure("aadt", 0),
            explanation.aadt_source,
            answer.figure("truck_pct", 0),
            explanation.truck_pct_source
        ),
    ];
    let rows = explanation.parts.iter().zip(["road", "crashes", "traffic"]).zip(bases).map(
        |((part, label), basis)| {
            vec![
                label.into(),
                format!("{:.4}", part.score),
                format!("{:.2}", part.weight),
                format!("{:.4}", part.points),
                basis,
            ]
        },
    );
    if explanation.parts.is_empty() {
        String::new()
    } else {
        text_table(&["part", "score", "weight", "points", "from"], &rows.collect::<Vec<_>>())
    }
}

fn factors(answer: &Answer) -> String {
    let rows = answer.explanation.factors.iter().map(|line| {
        let value = match line.factor {
            Attribute::CurveDegree | Attribute::VcurveLengthFt if line.value == 0.0 => "none".into(),
            Attribute::VcurveLengthFt => format!("{:.0}{}", line.value, wording::unit(line.factor)),
            factor => format!("{:.1}{}", line.value, wording::unit(factor)),
        };
        let figures =
            [format!("{:.3}", line.rating), format!("{:.2}", line.weight), format!("{:.4}", line.points)];
        [line.factor.label().into(), value].into_iter().chain(figures).chain([line.source.clone()]).collect()
    });
    text_table(&["road feature", "value", "rating", "weight", "points", "source"], &rows.collect::<Vec<_>>())
}

fn barriers(answer: &Answer) -> String {
    let line = |side: &str| {
        let offset_ft = answer.segment[&format!("barrier_{side}_ft")].as_f64()?;
        let share = answer.segment[&format!("barrier_{side}_share")].as_f64()?;
        Some(format!(
            "Barrier on the {side}: {offset_ft:.1} ft from the lane, along {:.0}% of it.\n",
            100.0 * share
        ))
    };
    ["left", "right"].into_iter().filter_map(line).collect()
}

fn crashes(answer: &Answer, screening: &Screening, segment: SegmentId) -> String {
    let Some([first, last]) = screening.assessment.roads.crashes.years else {
        return "The project has no crashes.\n".into();
    };
    let ([from_mp, to_mp], all) = (answer.explanation.window_mp, &answer.explanation.crashes);
    let mut text = format!(
        "Crashes, {first} to {last}: {} on this segment, {} in its window (mileposts {from_mp:.2} to {to_mp:.2}).\n",
        answer.figure("crashes", 0),
        all.len()
    );
    let Assessment { roads, scores, .. } = &screening.assessment;
    let spilled =
        scores.windows(roads).crash_rows(segment).filter(|&row| scores.spill_over.holds(roads, row)).count();
    if spilled > 0 {
        text += &format!(
            "Of those in the window, {spilled} belong to intersections with busy roads, and count toward no hot spot.\n"
        );
    }
    if !scores.coverage.holds(segment) {
        text += "The crash file does not seem to cover this road.\n";
    }
    text += &anomalies(&screening.assessment, Segments::one(segment));
    text + &crash_table(all, |crash| crash.on_segment || all.len() <= SHOWN_CRASHES)
}
