//! Values that every kind of site has.

use crate::base::field::Value;
use crate::score::Assessment;
use crate::sites::{CrashKind, Site};

pub fn route(a: &Assessment, site: Site) -> Value<'_> {
    a.roads.route_id(site.first()).into()
}

pub fn milepost<const END: usize>(a: &Assessment, site: Site) -> Value<'_> {
    site.mileposts(&a.roads.network)[END].into()
}

pub fn miles(a: &Assessment, site: Site) -> Value<'_> {
    a.roads.network.miles(site.segments).into()
}

pub fn crashes(a: &Assessment, site: Site, kind: CrashKind) -> Value<'_> {
    kind.on(&a.roads, site.segments).into()
}
