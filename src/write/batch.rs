//! Encodes a layer's rows on every core and hands them on in order, in bounded memory.

use std::ops::Range;

use rayon::prelude::*;

use super::layer::{GeometryKind, OutputLayer, Value};
use crate::base::ground::{LonLat, is_on_earth};

/// Few enough that a batch's values and bytes stay in a core's cache. No power of two, or a row's
/// values would all compete for the same cache lines.
const BATCH_ROWS: usize = 200;
const BATCHES_PER_THREAD: usize = 32;

/// The values of some consecutive rows.
pub struct Batch<'a> {
    layer: &'a dyn OutputLayer,
    pub rows: Range<usize>,
    /// One field after another.
    values: Vec<Value<'a>>,
}

impl<'a> Batch<'a> {
    /// A row's values, in the order of the fields.
    pub fn values(&self, row: usize) -> impl Iterator<Item = &Value<'a>> {
        self.values.iter().skip(row - self.rows.start).step_by(self.rows.len())
    }

    pub fn place(&self, row: usize, vertices: &mut Vec<LonLat>) {
        place(self.layer, row, vertices);
    }
}

/// Replaces `vertices` by a valid geometry of the layer's kind, or by nothing.
pub fn place(layer: &dyn OutputLayer, row: usize, vertices: &mut Vec<LonLat>) {
    vertices.clear();
    layer.geometry(row, vertices);
    vertices.retain(|&vertex| is_on_earth(vertex));
    match layer.geometry_kind() {
        GeometryKind::None => vertices.clear(),
        GeometryKind::Point => vertices.truncate(1),
        GeometryKind::Line if vertices.len() == 1 => vertices.push(vertices[0]),
        GeometryKind::Line => {}
    }
}

/// Calls `encode` on each batch in parallel and `consume` on each result in row order. One wave of
/// batches is consumed while the next is encoded. Buffers are reused, so `encode` clears its own.
pub fn encode_in_order<Buffer: Default + Send, Failure: Send>(
    layer: &dyn OutputLayer,
    encode: impl Fn(&Batch, &mut Buffer) + Sync,
    mut consume: impl FnMut(&Buffer) -> Result<(), Failure> + Send,
) -> Result<(), Failure> {
    let (row_count, field_count) = (layer.row_count(), layer.specs().len());
    let wave_rows = BATCH_ROWS * BATCHES_PER_THREAD * rayon::current_num_threads().min(16);
    let encode_wave = |first_row: usize, buffers: &mut Vec<Buffer>| {
        let end = row_count.min(first_row + wave_rows);
        buffers.resize_with((end - first_row).div_ceil(BATCH_ROWS), Buffer::default);
        buffers.par_iter_mut().enumerate().for_each_init(
            || Batch { layer, rows: 0..0, values: Vec::with_capacity(BATCH_ROWS * field_count) },
            |batch, (index, buffer)| {
                let start = first_row + index * BATCH_ROWS;
                batch.rows = start..end.min(start + BATCH_ROWS);
                batch.values.clear();
                for field in 0..field_count {
                    layer.gather(field, batch.rows.clone(), &mut batch.values);
                }
                encode(batch, buffer);
            },
        );
    };
    let (mut ready, mut next) = (Vec::new(), Vec::new());
    for first_row in (0..row_count).step_by(wave_rows) {
        let consume_ready = || ready.iter_mut().try_for_each(|buffer| consume(buffer));
        rayon::join(consume_ready, || encode_wave(first_row, &mut next)).0?;
        std::mem::swap(&mut ready, &mut next);
    }
    ready.iter().try_for_each(consume)
}
