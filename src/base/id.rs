//! Typed places in the network's lists, so that a run cannot be taken for a route or a segment.

use std::{
    marker::PhantomData,
    ops::{Add, Deref, DerefMut, Index, IndexMut, Range, Sub},
};

use rayon::prelude::*;

use super::search::partition_near;

pub trait Id: Copy + Ord + Send + From<usize> + Into<usize> {}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident),*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl Id for $name {}

        impl From<usize> for $name {
            fn from(index: usize) -> Self {
                Self(index as u32)
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> Self {
                id.0 as Self
            }
        }
    )*};
}
ids!(RouteId, RunId, SegmentId, /** A place in one set of sites. */ SiteId);

impl Add<usize> for SegmentId {
    type Output = Self;

    fn add(self, count: usize) -> Self {
        Self(self.0 + count as u32)
    }
}

/// How many segments lie between.
impl Sub for SegmentId {
    type Output = usize;

    fn sub(self, earlier: Self) -> usize {
        (self.0 - earlier.0) as usize
    }
}

/// Consecutive IDs, without `end`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Ids<I> {
    pub start: I,
    pub end: I,
}

pub type Segments = Ids<SegmentId>;

impl<I: Id> Ids<I> {
    pub fn new(indices: Range<usize>) -> Self {
        Self { start: indices.start.into(), end: indices.end.into() }
    }

    pub fn one(id: I) -> Self {
        Self::new(id.into()..id.into() + 1)
    }

    pub fn indices(self) -> Range<usize> {
        self.start.into()..self.end.into()
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone {
        self.indices().map(I::from)
    }

    pub fn par_iter(self) -> impl IndexedParallelIterator<Item = I> {
        self.indices().into_par_iter().map(I::from)
    }

    pub fn len(self) -> usize {
        self.indices().len()
    }

    pub fn last(self) -> I {
        (self.end.into() - 1).into()
    }

    /// The later of the two, where there is an even number.
    pub fn middle(self) -> I {
        (self.start.into() + self.len() / 2).into()
    }

    pub fn contains(self, id: I) -> bool {
        self.start <= id && id < self.end
    }

    /// Those that are in both, which may be none.
    pub fn within(self, other: Self) -> Self {
        Self { start: self.start.max(other.start), end: self.end.min(other.end) }
    }

    /// With `count` more at each end, as far as `limits` allow.
    pub fn widened(self, count: usize, limits: Self) -> Self {
        Self::new(self.start.into().saturating_sub(count)..self.end.into() + count).within(limits)
    }
}

/// The items that have `id`, in a list sorted by it.
pub fn with_id<I: Id, T>(items: &[T], id: I, id_of: impl Fn(&T) -> I) -> &[T] {
    let last: usize = items.last().map_or(0, |item| id_of(item).into());
    let share = Into::<usize>::into(id) as f64 / (last + 1) as f64;
    let rest = &items[partition_near(items, share, |item| id_of(item) < id)..];
    &rest[..partition_near(rest, 0.0, |item| id_of(item) == id)]
}

/// Like `vec![value; count]`, on every core: first touching a state's worth of memory is slow.
pub fn filled<T: Clone + Send>(value: T, count: usize) -> Vec<T> {
    rayon::iter::repeat_n(value, count).with_min_len(1 << 16).collect()
}

/// A list that only one kind of ID can index.
#[derive(Debug, Clone)]
pub struct ById<I, T>(Vec<T>, PhantomData<fn(I)>);

impl<I, T> Default for ById<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I: Id, T> ById<I, T> {
    pub fn ids(&self) -> Ids<I> {
        Ids::new(0..self.0.len())
    }

    pub fn entries(&self) -> impl Iterator<Item = (I, &T)> {
        self.ids().iter().zip(&self.0)
    }

    pub fn get(&self, id: I) -> Option<&T> {
        self.0.get(id.into())
    }

    pub fn slice(&self, ids: Ids<I>) -> &[T] {
        &self.0[ids.indices()]
    }
}

impl<I, T> From<Vec<T>> for ById<I, T> {
    fn from(items: Vec<T>) -> Self {
        Self(items, PhantomData)
    }
}

impl<I, T> FromIterator<T> for ById<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I: Id, T> Index<I> for ById<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.0[id.into()]
    }
}

impl<I: Id, T> IndexMut<I> for ById<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.into()]
    }
}

impl<I, T> Deref for ById<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I, T> DerefMut for ById<I, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
