//! Puts each decision on this year's network. It goes by the place and not by the ID, since IDs shift.

use super::Screening;
use super::lists::List;
use crate::base::error::Result;
use crate::base::ground::{self, FEET_PER_MILE, LonLat};
use crate::base::id::{Segments, SiteId};
use crate::join::{Findings, Input, Roads, stretches_of_row};
use crate::layer::shape::Shape;
use crate::network::{Position, Stretch};
use crate::sites::decisions::{Decision, Decisions, Scope, Verdict};
use crate::sites::{SiteKind, SiteSet, curves::CurveSite, lookup, naming};

/// A point this near an intersection means the intersection.
const AT_INTERSECTION_FT: f64 = 100.0;
/// A road that is drawn again stays within this.
const SAME_PLACE_FT: f64 = 300.0;
/// A hot spot that starts this far beyond an ID's milepost is the one that had the ID. Other corridors are longer.
const SHIFT_FT: f64 = 0.45 * FEET_PER_MILE;
/// A stretch means a curve where this share of it is that curve and its run-outs.
const MOSTLY_CURVE: f64 = 0.6;

pub fn place(mut input: Input, screening: &Screening, findings: &mut Findings) -> Result<Decisions> {
    let roads = &screening.assessment.roads;
    input.layer.settle_routes(roads.network.has_route_keys);
    let (placer, mut decisions) =
        (Placer { input: &input, screening, roads }, Decision::all_of(&input.layer)?);
    for decision in &mut decisions {
        match placer.scope(decision) {
            Ok((scope, description)) => (decision.scope, decision.description) = (scope, Some(description)),
            Err(cause) => {
                let remedy = "give a `site_id`, or `route`, `from_mp` and `to_mp`, or a point, as in decisions-template.csv";
                findings.warnings.push(format!(
                    "{}: the decision matches no site, since {cause}; {remedy}",
                    decision.origin
                ));
                findings.problems.push(input.layer.problem("unmatched_decision", decision.index, cause));
            }
        }
    }
    findings.account(
        &input.key,
        &input.layer,
        decisions.iter().filter(|decision| decision.description.is_some()).count(),
    );
    Ok(Decisions::new(decisions))
}

/// The kind of priced site that an ID names. Those of other lists stand for all the work along them.
fn kind_of(id: &str) -> Option<SiteKind> {
    let by_prefix =
        || SiteKind::named(id.split(':').next()?).filter(|kind| SiteKind::TREATABLE.contains(kind));
    place_of(id).map(|_| SiteKind::Intersection).or_else(by_prefix)
}

/// An intersection's ID is its place. Programs of release 0.2 put its kind before it.
fn place_of(id: &str) -> Option<LonLat> {
    ground::of_label(id.trim_start_matches("intersection:").strip_prefix('X')?.split('~').next()?)
}

struct Placer<'p> {
    input: &'p Input,
    screening: &'p Screening,
    roads: &'p Roads,
}

impl Placer<'_> {
    /// With its place in words. `Err` says why it has none.
    fn scope(&self, decision: &Decision) -> Result<(Scope, String), String> {
        let id = decision.site_id.as_deref().unwrap_or_default();
        if let Some(place) = place_of(id) {
            let found = self
                .intersection_near(place, id, SAME_PLACE_FT / 2.0)
                .ok_or(format!("no intersection is at `{id}`"))?;
            return Ok(self.of_intersection(found));
        }
        let mut stretches = self.stretches(decision)?;
        let spot = stretches.first().filter(|first| first.span_ft.is_empty()).map(Stretch::middle);
        let near = spot
            .filter(|_| id.is_empty())
            .and_then(|at| self.intersection_near(self.roads.network.point_at(at), "", AT_INTERSECTION_FT));
        let names_no_work = id.is_empty() && decision.treatments.is_empty();
        let kind = match near {
            Some(found) if names_no_work => return Ok(self.of_intersection(found)),
            // Such a row means one site, and not everything that overlaps it.
            _ if names_no_work && (spot.is_some() || decision.is(Verdict::Require)) => {
                Some(if self.is_curve(&stretches[0]) { SiteKind::Curve } else { SiteKind::Corridor })
            }
            _ => kind_of(id),
        };
        let description = match spot.or((kind == Some(SiteKind::Curve)).then(|| stretches[0].middle())) {
            Some(at) => naming::of_place(self.roads, at),
            None => naming::describe(self.roads, self.roads.network.segments_within(&stretches[0])),
        };
        if kind == Some(SiteKind::Curve) {
            stretches.truncate(1);
        }
        let along = stretches
            .iter()
            .filter(|_| kind.is_none() && spot.is_none())
            .flat_map(|stretch| self.roads.intersections.on(stretch));
        let mut intersection_ids =
            Vec::from_iter(along.chain(near).map(|found| self.roads.intersections.all[found].id()));
        intersection_ids.sort();
        intersection_ids.dedup();
        Ok((Scope { kind, stretches, intersection_ids }, description))
    }

    fn of_intersection(&self, id: SiteId) -> (Scope, String) {
        let found = &self.roads.intersections.all[id];
        let stretches = vec![Stretch::at(self.roads.network.middle_of(found.segment))];
        let scope =
            Scope { kind: Some(SiteKind::Intersection), stretches, intersection_ids: vec![found.id()] };
        (scope, naming::of_intersection(self.roads, found))
    }

    /// The one with this ID, or else the nearest.
    fn intersection_near(&self, place: LonLat, id: &str, reach_ft: f64) -> Option<SiteId> {
        let all = self
            .roads
            .intersections
            .all
            .entries()
            .map(|(own, found)| (own, found, ground::distance_ft(found.place, place)));
        let near = all
            .filter(|found| found.2 <= reach_ft)
            .map(|(own, found, feet)| (own, if found.id() == id { -1.0 } else { feet }));
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|found| found.0)
    }

    fn is_curve(&self, stretch: &Stretch) -> bool {
        let (curves, segments) = (self.screening.list(List::Curves), self.roads.network.segments_on(stretch));
        let ranked = curves.sites.on(segments).iter().filter(|&id| curves.rank(id).is_some());
        ranked.map(|id| CurveSite::new(self.roads, id).reach()).any(|reach| {
            reach.span_ft.contains(&stretch.middle().along_ft)
                && reach.shared_ft(stretch) >= MOSTLY_CURVE * stretch.length_ft()
        })
    }

    /// At least one.
    fn stretches(&self, decision: &Decision) -> Result<Vec<Stretch>, String> {
        let (layer, row, network) = (&self.input.layer, decision.index, &self.roads.network);
        let route = layer.texts("route").map_or("", |routes| routes.get(row));
        let mileposts =
            layer.number("from_mp", row).zip(layer.number("to_mp", row)).filter(|(from, to)| from != to);
        let point = if let Shape::Point(point) = layer.shapes[row] { Some(point) } else { None };
        let by_mileposts = network.find_route(route).zip(mileposts).map(|(route, (from, to))| {
            Vec::from_iter(network.between_mileposts(network.routes[route].runs, from.min(to)..from.max(to)))
        });
        let length_ft = mileposts.map(|(from, to)| (to - from).abs() * FEET_PER_MILE);
        if let Some(stretches) = by_mileposts.filter(|stretches| {
            !stretches.is_empty() && point.is_none_or(|point| self.agree(stretches, point))
        }) {
            return Ok(stretches);
        }
        let has_milepost = ["mp", "from_mp", "to_mp"].iter().any(|field| layer.number(field, row).is_some());
        match (point, length_ft, &decision.site_id) {
            // The route or its mileposts have changed, and the point has not.
            (Some(point), Some(length_ft), _) => self.around(point, length_ft),
            (_, None, Some(id)) if let Some(stretch) = self.of_id(id) => Ok(vec![stretch]),
            (Some(point), ..) => self.around(point, 0.0),
            (_, None, Some(id)) if route.is_empty() => Err(format!("`{id}` is on none of the roads")),
            // Mileposts that could not be read must not widen a decision to the whole road.
            _ if let Some(fault) = layer.fault_of(row) => Err(fault.into()),
            _ if !route.is_empty() && !has_milepost && layer.shapes[row] == Shape::None => {
                self.whole_road(route)
            }
            _ => stretches_of_row(self.input, row, &self.roads.layer, network),
        }
    }

    /// Mileposts that roadrisk measured itself move when a road is drawn again, so a point has to confirm them.
    fn agree(&self, stretches: &[Stretch], point: LonLat) -> bool {
        let network = &self.roads.network;
        let is_on = |at: Position| {
            let near =
                Stretch { run: at.run, span_ft: at.along_ft - SAME_PLACE_FT..at.along_ft + SAME_PLACE_FT };
            stretches.iter().any(|stretch| stretch.shared_ft(&near) > 0.0)
        };
        network.routes[network.runs[stretches[0].run].route].has_plain_mileposts
            || network.finder().near(point, SAME_PLACE_FT).iter().any(|hit| is_on(hit.position))
    }

    fn around(&self, point: LonLat, length_ft: f64) -> Result<Vec<Stretch>, String> {
        let (network, reach_ft) =
            (&self.roads.network, self.input.settings.tolerance_ft.unwrap_or(SAME_PLACE_FT));
        let nearest = network.finder().near(point, reach_ft).first().map(|hit| hit.position);
        let Position { run, along_ft } =
            nearest.ok_or(format!("no road lies within {reach_ft} ft of its point"))?;
        let end_ft = (along_ft + length_ft / 2.0).min(network.runs[run].path.length_ft());
        Ok(vec![Stretch { run, span_ft: (along_ft - length_ft / 2.0).max(0.0)..end_ft }])
    }

    fn whole_road(&self, label: &str) -> Result<Vec<Stretch>, String> {
        let network = &self.roads.network;
        let parts =
            SiteSet::stretches(SiteKind::Corridor, network, lookup::road(self.roads, label).into_iter());
        let stretches = Vec::from_iter(parts.iter().map(|part| network.stretch_of(part.segments)));
        if stretches.is_empty() {
            Err(format!("the roads have no route or name `{label}`"))
        } else {
            Ok(stretches)
        }
    }

    /// The listed site that has an ID, or else the spot that the ID names.
    fn of_id(&self, id: &str) -> Option<Stretch> {
        let (a, network) = (&self.screening.assessment, &self.roads.network);
        let without_side = id.strip_suffix(":left").or(id.strip_suffix(":right")).unwrap_or(id);
        let segment_of =
            |id: &str| Some((lookup::segment(self.roads, id).ok()?, lookup::road_and_milepost(id)?.1));
        let (segment, mp) =
            without_side.split_once(':').and_then(|(_, rest)| segment_of(rest)).or_else(|| segment_of(id))?;
        let (middle, run) = (network.middle_of(segment), network.run_of(segment));
        if kind_of(id) == Some(SiteKind::Curve) {
            let on_run = network.at_milepost(run.route, mp).into_iter().find(|at| at.run == middle.run);
            return Some(Stretch::at(on_run.unwrap_or(middle)));
        }
        let near = Segments::one(segment).widened(1, run.segments);
        let listed = self.screening.listings().find_map(|listing| {
            listing.ranked.sites.touching(near, network).find(|&site| (listing.spec.id)(a, site) == id)
        });
        let ahead = network
            .segments_on(&Stretch { run: middle.run, span_ft: middle.along_ft..middle.along_ft + SHIFT_FT });
        let shifted = || {
            self.screening
                .hotspots
                .sites
                .touching(ahead, network)
                .next()
                .filter(|_| kind_of(id) == Some(SiteKind::Corridor))
        };
        Some(listed.or_else(shifted).map_or(Stretch::at(middle), |site| network.stretch_of(site.segments)))
    }
}
