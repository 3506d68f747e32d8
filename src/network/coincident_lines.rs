//! Thins out coincident lines, where many routes are drawn on one, so that each is compared with a few of the
//! others and not with all.

use std::collections::HashSet;

use rayon::prelude::*;
use rstar::{AABB, RTree};

use super::{
    Run,
    concurrent::SAME_ROAD_FT,
    crossings,
    index::{self, Leaf},
};
use crate::base::id::{ById, RunId};

/// More leaves than this over one vertex may be coincident.
const CROWD: usize = 24;

/// The tree less the crowded leaves that lie wholly on earlier runs. `None` where there are none.
pub fn thinned(runs: &ById<RunId, Run>, tree: &RTree<Leaf>) -> Option<RTree<Leaf>> {
    let is_crowded = |leaf: &Leaf| {
        let start = AABB::from_point(runs[leaf.run].path.points[leaf.edges.start as usize]);
        index::has_more_than(CROWD, tree, index::padded(&start, SAME_ROAD_FT))
    };
    let mut crowded: Vec<Leaf> =
        Vec::from_iter(tree).into_par_iter().filter(|leaf| is_crowded(leaf)).cloned().collect();
    crowded.sort_by_key(|leaf| (leaf.run, leaf.edges.start));
    let (mut on_top, mut buried) = (RTree::new(), HashSet::new());
    for leaf in crowded {
        if crossings::lies_on(&leaf, runs, &on_top) {
            buried.insert((leaf.run, leaf.edges.start));
        } else {
            on_top.insert(leaf);
        }
    }
    let left = tree.iter().filter(|leaf| !buried.contains(&(leaf.run, leaf.edges.start)));
    (!buried.is_empty()).then(|| RTree::bulk_load(left.cloned().collect()))
}
