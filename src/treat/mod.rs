//! What to build where: the catalogue, economics, the budget and the encroachment model.

pub mod appraise;
mod area_search;
pub mod budget;
pub mod catalogue;
mod contracts;
mod crash_type;
pub mod decided;
mod effect;
pub mod limits;
pub mod money;
pub mod orders;
pub mod package;
pub mod priced;
pub mod program;
pub mod record;
pub mod recorded;
pub mod roadside;
pub mod screened;
pub mod site;
pub mod site_table;
pub mod summary;
pub mod uncertainty;
