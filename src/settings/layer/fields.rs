//! The fields that a layer can hold: their names, units and possible values.

use std::sync::LazyLock;

use crate::base::{attribute::Attribute, unit::Unit};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Form {
    Text,
    /// Text that names something, so `12.0` is `12`.
    Key,
    Number,
    /// A number that often passes a thousand, so `1,200` may well be 1200.
    LargeNumber,
    /// A number, or a post and an offset.
    Milepost,
    Coordinate,
    /// The H of H:1V.
    SlopeRatio,
    /// A year, or a date that holds one.
    Year,
    Month,
    Date,
    Severity,
}

/// The layers in which a column of the field's own name is read unasked.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Scope {
    Any,
    Roadway,
    Crashes,
    Intersections,
    Roads,
    Barriers,
    /// Barriers, objects and inventories.
    Roadside,
    Decisions,
    /// None: a column of that name may mean something else.
    Mapped,
}

#[derive(Debug)]
pub struct Field {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub form: Form,
    pub scope: Scope,
    pub unit: Option<Unit>,
    /// Values outside it cannot be true, and are mostly codes for "unknown".
    pub possible: [f64; 2],
}

const fn field(name: &'static str, form: Form) -> Field {
    Field { name, aliases: &[], form, scope: Scope::Any, unit: None, possible: [f64::MIN, f64::MAX] }
}

const fn milepost(name: &'static str) -> Field {
    Field { unit: Some(Unit::Mi), possible: [-1e3, 1e8], ..field(name, Form::Milepost) }
}

const fn decided(name: &'static str, form: Form) -> Field {
    Field { scope: Scope::Decisions, ..field(name, form) }
}

const fn people(name: &'static str) -> Field {
    Field { scope: Scope::Mapped, possible: [0.0, 500.0], ..field(name, Form::Number) }
}

const fn size(name: &'static str, scope: Scope, unit: Unit, possible: [f64; 2]) -> Field {
    Field { scope, unit: Some(unit), possible, ..field(name, Form::Number) }
}

const fn roadway(name: &'static str, form: Form, unit: Option<Unit>, possible: [f64; 2]) -> Field {
    Field { scope: Scope::Roadway, unit, possible, ..field(name, form) }
}

/// A field that holds an attribute, or one side's part of it.
const fn like(attribute: Attribute, name: &'static str) -> Field {
    let declared = attribute.declared();
    let [least, most] = declared.possible;
    let form = if most > 10_000.0 { Form::LargeNumber } else { Form::Number };
    // A sign says left or right, or up or down.
    let is_signed = matches!(attribute, Attribute::CurveDegree | Attribute::GradePct);
    roadway(name, form, declared.unit, [if is_signed { -most } else { least }, most])
}

const fn of(attribute: Attribute) -> Field {
    like(attribute, attribute.name())
}

pub static FIELDS: &[Field] = &[
    field("route", Form::Key),
    milepost("from_mp"),
    milepost("to_mp"),
    milepost("mp"),
    Field { aliases: &["lon", "longitude", "lng", "long"], ..field("x", Form::Coordinate) },
    Field { aliases: &["lat", "latitude"], ..field("y", Form::Coordinate) },
    field("year", Form::Year),
    field("date", Form::Date),
    Field { scope: Scope::Crashes, ..field("month", Form::Month) },
    Field { scope: Scope::Crashes, ..field("severity", Form::Severity) },
    Field { scope: Scope::Crashes, ..field("narrative", Form::Text) },
    Field { scope: Scope::Crashes, ..field("light", Form::Key) },
    people("killed"),
    people("seriously_injured"),
    people("slightly_injured"),
    people("possibly_injured"),
    people("injured"),
    Field { aliases: &["install_date"], ..field("install_year", Form::Year) },
    field("id", Form::Key),
    field("name", Form::Text),
    field("type", Form::Key),
    field("class", Form::Key),
    field("owner", Form::Key),
    field("junction", Form::Key),
    field("access", Form::Key),
    Field { scope: Scope::Roads, ..field("motorcar", Form::Key) },
    Field { scope: Scope::Roads, ..field("motor_vehicle", Form::Key) },
    Field { scope: Scope::Roads, ..field("vehicle", Form::Key) },
    Field { scope: Scope::Mapped, ..field("facility_type", Form::Key) },
    field("bridge", Form::Key),
    field("tunnel", Form::Key),
    field("z_level", Form::Key),
    field("direction", Form::Key),
    Field { scope: Scope::Intersections, ..field("control", Form::Key) },
    Field { scope: Scope::Intersections, aliases: &["lighting"], ..field("lit", Form::Key) },
    field("status", Form::Key),
    field("source", Form::Text),
    field("surface", Form::Key),
    field("treatments", Form::Text),
    Field { scope: Scope::Roadside, ..field("side", Form::Key) },
    size("offset_ft", Scope::Roadside, Unit::Ft, [-300.0, 300.0]),
    size("fill_height_ft", Scope::Roadway, Unit::Ft, [-1e3, 1e3]),
    size("height_in", Scope::Barriers, Unit::In, [10.0, 96.0]),
    Field { form: Form::LargeNumber, ..size("length_ft", Scope::Barriers, Unit::Ft, [0.0, 1e6]) },
    Field { scope: Scope::Barriers, ..field("terminal", Form::Key) },
    Field { scope: Scope::Barriers, ..field("condition", Form::Key) },
    of(Attribute::Lanes),
    of(Attribute::Aadt),
    of(Attribute::TruckPct),
    roadway("truck_aadt", Form::LargeNumber, None, [0.0, 90_000.0]),
    of(Attribute::LaneWidthFt),
    of(Attribute::ShoulderWidthFt),
    like(Attribute::ShoulderWidthFt, "shoulder_left_ft"),
    like(Attribute::ShoulderWidthFt, "shoulder_right_ft"),
    of(Attribute::PavedShoulderFt),
    of(Attribute::MedianWidthFt),
    of(Attribute::SurfaceWidthFt),
    roadway("resurfacing", Form::Key, None, [0.0, 1.0]),
    of(Attribute::GradePct),
    of(Attribute::CurveDegree),
    roadway("curve_radius_ft", Form::LargeNumber, Some(Unit::Ft), [-1e7, 1e7]),
    of(Attribute::VcurveLengthFt),
    of(Attribute::DrivewaysPerMi),
    of(Attribute::SideSlope),
    roadway("side_slope_ratio", Form::SlopeRatio, None, [0.05, 1000.0]),
    of(Attribute::FixedObjects),
    of(Attribute::SpeedMph),
    decided("site_id", Form::Text),
    decided("decision", Form::Text),
    decided("treatment", Form::Text),
    decided("cost", Form::Text),
    decided("by", Form::Text),
    Field { aliases: &["notes"], ..decided("note", Form::Text) },
];

pub static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| FIELDS.iter().map(|field| field.name).collect());

pub fn find(name: &str) -> Option<&'static Field> {
    FIELDS.iter().find(|field| field.name == name || field.aliases.contains(&name))
}
