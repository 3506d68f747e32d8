//! What the joins work on.

use super::{Findings, roadway::Roadway};
use crate::network::Network;
use crate::project::Project;

/// The joins that build on one another's values.
pub struct Joins<'a> {
    pub project: &'a Project,
    pub network: &'a Network,
    pub roadway: &'a mut Roadway,
    pub findings: &'a mut Findings,
}
