//! Which of a file's columns feeds each field.

use super::fars;
use crate::base::error::{Error, Result};
use crate::base::unit::Unit;
use crate::base::words::agreeing;
use crate::layer::LayerKind;
use crate::layer::sheet::{DBF_NAME_LENGTH, Found, NamePattern, Sheet, Wanted, fold, suggest_column};
use crate::settings::layer::fields::{FIELDS, Field, Form, Scope};
use crate::settings::layer::{FieldName, FieldSource, LayerSettings};

/// A field, and the settings that say how to read it.
pub struct Mapping<'a> {
    pub field: &'static Field,
    /// `None` when the field is only looked for under its own name.
    pub source: Option<&'a FieldSource>,
}

impl Mapping<'_> {
    pub fn names(&self) -> Vec<&str> {
        match self.source {
            Some(source) if !source.column.is_empty() => source.column.iter().map(String::as_str).collect(),
            _ => std::iter::once(self.field.name).chain(self.field.aliases.iter().copied()).collect(),
        }
    }

    /// The column that is added to the field's own.
    pub fn addend(&self) -> Option<&str> {
        self.source?.plus.as_deref()
    }

    fn check(&self, layer: &str) -> Result<()> {
        let (name, Some(source)) = (self.field.name, self.source) else { return Ok(()) };
        let is_measure = matches!(
            self.field.form,
            Form::Number | Form::LargeNumber | Form::Milepost | Form::Coordinate | Form::SlopeRatio
        );
        let fault = match (source.unit, source.scale) {
            (Some(unit), _) if self.field.unit.and_then(|ours| unit.factor_to(ours)).is_none() => {
                "this `unit`"
            }
            (_, Some(scale)) if !is_measure || !scale.is_normal() => "this `scale`",
            _ if source.plus.is_some() && !is_measure => "`plus`",
            _ if source.first_filled && !is_measure => "`first_filled`",
            _ if source.join.is_some() && name != "route" => {
                return Err(Error::usage(format!("`{layer}.fields.{name}` cannot take `join`"))
                    .remedy("only `route` can be a key of several columns"));
            }
            _ => return Ok(()),
        };
        Err(Error::usage(format!("`{layer}.fields.{name}` cannot take {fault}")).remedy(
            "give a length's unit as ft, in, mi, m, cm or km, and a number's scale as a factor other than 0",
        ))
    }
}

/// How one layer's files are to be read.
pub struct Plan<'a> {
    pub kind: LayerKind,
    pub settings: &'a LayerSettings,
    pub mappings: Vec<Mapping<'a>>,
}

impl<'a> Plan<'a> {
    pub fn new(kind: LayerKind, settings: &'a LayerSettings) -> Result<Self> {
        let mut mappings = Vec::new();
        for field in FIELDS {
            let source = settings.fields.get(&FieldName(field.name));
            let is_in_scope = match field.scope {
                // A decision's date is shown as written, and is not the year of the work.
                Scope::Any => !(kind == LayerKind::Decisions && field.form == Form::Date),
                Scope::Decisions => kind == LayerKind::Decisions,
                Scope::Mapped => false,
                Scope::Crashes => kind == LayerKind::Crashes,
                Scope::Roads => kind == LayerKind::Roads,
                Scope::Barriers => kind == LayerKind::Barriers,
                Scope::Roadside => {
                    matches!(kind, LayerKind::Barriers | LayerKind::Objects | LayerKind::Inventory)
                }
                Scope::Intersections => kind == LayerKind::Intersections,
                Scope::Roadway => matches!(
                    kind,
                    LayerKind::Roads | LayerKind::Aadt | LayerKind::Inventory | LayerKind::Treated
                ),
            };
            if source.is_some() || is_in_scope {
                let mapping = Mapping { field, source };
                mapping.check(kind.name())?;
                mappings.push(mapping);
            }
        }
        if settings.z_unit.is_some_and(|unit| unit.factor_to(Unit::Ft).is_none()) {
            return Err(Error::usage(format!("`{}.z_unit` is not a unit of length", kind.name()))
                .remedy("use \"ft\" or \"m\""));
        }
        Ok(Self { kind, settings, mappings })
    }

    pub fn wanted_columns(&self) -> Wanted {
        let addends = self.mappings.iter().filter_map(Mapping::addend);
        let filtered = self.settings.conditions.keys().map(String::as_str);
        let names = self.mappings.iter().flat_map(Mapping::names).chain(addends).chain(filtered);
        let names = names.chain((self.kind == LayerKind::Crashes).then_some(fars::LONGITUDE)).map(fold);
        let names = names
            .flat_map(|name| [name.chars().take(DBF_NAME_LENGTH).collect(), format!("{name}_"), name])
            .collect();
        Wanted { names, patterns: self.raw_patterns() }
    }

    /// The agency's own columns that are kept as they are.
    pub fn raw_patterns(&self) -> Vec<NamePattern> {
        self.settings
            .extra_columns
            .iter()
            .chain(&self.settings.optional_columns)
            .map(|name| NamePattern::new(name))
            .collect()
    }

    pub fn mapping(&self, field: &str) -> Option<&Mapping<'a>> {
        self.mappings.iter().find(|mapping| mapping.field.name == field)
    }

    /// The column that feeds a field in this file.
    pub fn column<'s>(&self, mapping: &Mapping, sheet: &'s Sheet) -> Result<Option<Found<'s>>> {
        let mut names = mapping.names();
        // Beside longitude and latitude, X and Y are in some CRS that only a setting can name.
        let is_ours = mapping.source.is_none_or(|source| source.column.is_empty());
        if mapping.field.form == Form::Coordinate
            && is_ours
            && self.settings.crs.is_none()
            && sheet.crs.is_none()
        {
            names.rotate_left(1);
        }
        match mapping.field.name {
            // Its `ROUTE` is the type of road.
            "route" if mapping.source.is_none() && fars::is_table(sheet) => return Ok(None),
            "x" if is_ours && fars::is_table(sheet) => names.push(fars::LONGITUDE),
            "light" if is_ours && fars::is_table(sheet) => names.push(fars::LIGHT),
            _ => {}
        }
        for name in names {
            let Some(found) = sheet.find(name)? else { continue };
            // `mp = "FROM_MP"` says what that column is, so it is not also read as `from_mp`.
            let is_taken = |other: &Mapping| {
                other.field.form == mapping.field.form
                    && !matches!(other.field.form, Form::Key | Form::Text)
                    && other
                        .source
                        .is_some_and(|source| source.column.iter().any(|column| fold(column) == fold(name)))
            };
            if mapping.source.is_some() || !self.mappings.iter().any(is_taken) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Stops on a named column that no file has, and warns of one that only some files have.
    pub fn check_columns(&self, sheets: &[Sheet]) -> Result<Vec<String>> {
        let layer = self.kind.name();
        let mut needed: Vec<(String, Vec<&str>, bool)> = Vec::new();
        for mapping in &self.mappings {
            let setting = format!("`{layer}.fields.{}`", mapping.field.name);
            let has_codes = mapping.field.form == Form::Severity && self.settings.severity.is_some();
            needed.extend(mapping.addend().map(|name| (setting.clone(), vec![name], true)));
            needed.push((setting, mapping.names(), mapping.source.is_some() || has_codes));
        }
        needed.extend(
            self.settings.extra_columns.iter().map(|name| ("a crash type rule".into(), vec![&**name], true)),
        );

        // An export with no features has no column names either.
        let sheets: Vec<&Sheet> =
            sheets.iter().filter(|sheet| sheet.row_count() > 0 || !sheet.names.is_empty()).collect();
        let mut warnings = Vec::new();
        for (setting, names, _) in needed.iter().filter(|(.., is_required)| *is_required) {
            let lacks = |sheet: &&&Sheet| names.iter().all(|name| !sheet.has(name));
            let lacking: Vec<_> = sheets.iter().filter(lacks).collect();
            let Some(first) = lacking.first() else { continue };
            let message = format!("{} has no column `{}`, which {setting} needs", first.label, names[0]);
            if lacking.len() == sheets.len() {
                return Err(Error::failed(message).remedy(suggest_column(names[0], &first.names)));
            }
            warnings.push(format!(
                "{message} ({} of {} files {} it); if it has another name there, list both: column = [\"{}\", \"OTHER\"]",
                lacking.len(), sheets.len(), agreeing(lacking.len(), "lacks", "lack"),
                names[0]
            ));
        }
        let route = self.mapping("route").and_then(|route| route.source);
        for name in route
            .iter()
            .filter(|route| route.join.is_none() && route.starts_with_area())
            .flat_map(|route| &route.column)
        {
            warnings.extend(sheets.iter().find(|sheet| !sheet.has(name)).map(|sheet| {
                format!(
                    "{} has no column `{name}`, so `{layer}.fields.route` is no key of several columns, and each file uses the first that it has; correct the name, or set `join = false` if that is meant",
                    sheet.label
                )
            }));
        }
        Ok(warnings)
    }
}
