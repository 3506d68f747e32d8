//! Encodes a layer's rows on every core and hands them on in order, in bounded memory.

use std::ops::Range;

use rayon::prelude::*;

use super::layer::OutputLayer;
use crate::base::field::Value;

/// Few enough that a batch's values and bytes stay in a core's cache. No power of two, or a row's
/// values would all compete for the same cache lines.
const BATCH_ROWS: usize = 200;
const BATCHES_PER_THREAD: usize = 32;

/// The values of some consecutive rows.
pub struct Batch<'a> {
    pub rows: Range<usize>,
    /// One field after another.
    values: Vec<Value<'a>>,
}

impl<'a> Batch<'a> {
    /// A row's values, in the order of the fields.
    pub fn values(&self, row: usize) -> impl Iterator<Item = &Value<'a>> {
        self.values.iter().skip(row - self.rows.start).step_by(self.rows.len())
    }
}

/// Calls `encode` on each batch in parallel and `consume` on each result in row order. One wave of
/// batches is consumed while the next is encoded. Buffers are reused, so `encode` clears its own.
pub fn encode_in_order<Buffer: Default + Send, Failure: Send>(
    layer: &OutputLayer,
    encode: impl Fn(&Batch, &mut Buffer) + Sync,
    mut consume: impl FnMut(&Buffer) -> Result<(), Failure> + Send,
) -> Result<(), Failure> {
    let (row_count, field_count) = (layer.row_count, layer.specs().len());
    let wave_rows = BATCH_ROWS * BATCHES_PER_THREAD * rayon::current_num_threads().min(16);
    let encode_wave = |first_row: usize, buffers: &mut Vec<Buffer>| {
        let end = row_count.min(first_row + wave_rows);
        buffers.resize_with((end - first_row).div_ceil(BATCH_ROWS), Buffer::default);
        buffers.par_iter_mut().enumerate().for_each_init(
            || Batch { rows: 0..0, values: Vec::with_capacity(BATCH_ROWS * field_count) },
            |batch, (index, buffer)| {
                let start = first_row + index * BATCH_ROWS;
                batch.rows = start..end.min(start + BATCH_ROWS);
                batch.values.clear();
                layer.gather(batch.rows.clone(), &mut batch.values);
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
