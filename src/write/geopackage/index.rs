//! SQLite's R-tree, packed by sort-tile-recursive and written straight to its node tables.
//!
//! Inserting boxes one at a time takes far longer than writing the features themselves.

use rayon::prelude::*;
use rusqlite::{Connection, params, params_from_iter};

use crate::base::ground::LonLat;

const ROOT_NODE: u32 = 1;
const NODE_HEADER_BYTES: usize = 4;
const CELL_BYTES: usize = 24;
const PAIRS_PER_INSERT: usize = 256;

/// West, east, south, north: the order of the index's columns.
#[derive(Clone, Copy)]
pub struct Bounds(pub [f32; 4]);

impl Bounds {
    /// Rounded outwards, since the index holds single precision.
    pub fn around(vertices: &[LonLat]) -> Option<Self> {
        let down = |x: f64| if f64::from(x as f32) > x { (x as f32).next_down() } else { x as f32 };
        vertices.iter().map(|&[x, y]| Self([down(x), -down(-x), down(y), -down(-y)])).reduce(Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self([a[0].min(b[0]), a[1].max(b[1]), a[2].min(b[2]), a[3].max(b[3])])
    }
}

/// A feature in a leaf, or a node in its parent.
#[derive(Clone, Copy)]
pub struct Entry {
    pub id: u32,
    pub bounds: Bounds,
}

impl Entry {
    /// Orders by one side, and by ID so that ties fall the same way on every run.
    fn order(&self, side: usize) -> u64 {
        u64::from((self.bounds.0[side] + 360.0).to_bits()) << 32 | u64::from(self.id)
    }
}

pub fn create(package: &Connection, name: &str, mut entries: Vec<Entry>) -> rusqlite::Result<()> {
    package.execute_batch(&format!(
        r#"CREATE VIRTUAL TABLE "{name}" USING rtree(id, minx, maxx, miny, maxy)"#
    ))?;
    let node_bytes: usize =
        package.query_row(&format!(r#"SELECT length(data) FROM "{name}_node""#), [], |row| row.get(0))?;
    let capacity = (node_bytes - NODE_HEADER_BYTES) / CELL_BYTES;
    let mut store_node =
        package.prepare(&format!(r#"INSERT OR REPLACE INTO "{name}_node" VALUES (?, ?)"#))?;
    let mut last_node = ROOT_NODE;
    let mut depth = 0;
    while !entries.is_empty() {
        let is_root = entries.len() <= capacity;
        tile(&mut entries, capacity);
        let (mut nodes, mut homes) = (Vec::new(), Vec::with_capacity(entries.len()));
        for children in entries.chunks(capacity) {
            last_node += 1;
            let id = if is_root { ROOT_NODE } else { last_node };
            store_node.execute(params![id, node(children, if is_root { depth } else { 0 }, node_bytes)])?;
            homes.extend(children.iter().map(|child| [child.id, id]));
            let bounds = children.iter().map(|child| child.bounds).fold(children[0].bounds, Bounds::union);
            nodes.extend((!is_root).then_some(Entry { id, bounds }));
        }
        insert_pairs(package, &format!("{name}_{}", if depth == 0 { "rowid" } else { "parent" }), homes)?;
        entries = nodes;
        depth += 1;
    }
    Ok(())
}

/// Sorts into north-south strips, and each strip from south to north.
fn tile(entries: &mut [Entry], capacity: usize) {
    let nodes_per_strip = entries.len().div_ceil(capacity).isqrt();
    entries.par_sort_unstable_by_key(|entry| entry.order(0));
    let strips = entries.par_chunks_mut(nodes_per_strip * capacity);
    strips.for_each(|strip| strip.sort_unstable_by_key(|entry| entry.order(2)));
}

/// Big-endian: the tree's depth (in the root only), the count, then each child's ID and bounds.
fn node(children: &[Entry], depth: u16, node_bytes: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(node_bytes);
    bytes.extend_from_slice(&depth.to_be_bytes());
    bytes.extend_from_slice(&(children.len() as u16).to_be_bytes());
    for child in children {
        bytes.extend_from_slice(&u64::from(child.id).to_be_bytes());
        bytes.extend_from_slice(child.bounds.0.map(f32::to_be_bytes).as_flattened());
    }
    bytes.resize(node_bytes, 0);
    bytes
}

/// In key order, so that SQLite only appends.
fn insert_pairs(package: &Connection, table: &str, mut pairs: Vec<[u32; 2]>) -> rusqlite::Result<()> {
    pairs.par_sort_unstable_by_key(|pair| pair[0]);
    for chunk in pairs.chunks(PAIRS_PER_INSERT) {
        let sql = format!(r#"INSERT INTO "{table}" VALUES (?,?){}"#, ",(?,?)".repeat(chunk.len() - 1));
        package.prepare_cached(&sql)?.execute(params_from_iter(chunk.as_flattened()))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn sqlite_accepts_the_tree_and_finds_what_brute_force_finds() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(7);
        for count in [0, 1, 51, 52, 2601, 2602, 9000] {
            let mut place = || [random.random_range(-111.0..-110.0), random.random_range(45.0..46.0)];
            let points: Vec<LonLat> = (0..count).map(|_| place()).collect();
            let entry =
                |(id, point): (u32, &LonLat)| Entry { id, bounds: Bounds::around(&[*point]).unwrap() };
            let package = Connection::open_in_memory().unwrap();
            create(&package, "tree", (1..).zip(&points).map(entry).collect()).unwrap();

            let verdict: String =
                package.query_row("SELECT rtreecheck('tree')", [], |row| row.get(0)).unwrap();
            assert_eq!(verdict, "ok", "{count} entries");
            let sql = "SELECT id FROM tree WHERE minx < -110.5 AND maxy > 45.75 ORDER BY id";
            let mut query = package.prepare(sql).unwrap();
            let found: Vec<u32> =
                query.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect();
            let inside = (1..).zip(&points).filter(|(_, [x, y])| *x < -110.5 && *y > 45.75);
            assert_eq!(found, inside.map(|(id, _)| id).collect::<Vec<u32>>());
        }
    }
}
