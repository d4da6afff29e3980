//! All independent sets of a *window* of up to 128 vertices, as a decision diagram (Bergman and others, 2014).
//!
//! A state is the set of vertices that are still free, and decides its first. The diagram depends on the edges alone,
//! so once it is built, the heaviest set under any weights takes one pass over its states.

use std::ops::Add;

use rustc_hash::FxHashMap;

use crate::reduce::Part;

pub(super) use crate::compact::cutting::LARGEST_WINDOW;

/// The states that follow are earlier ones. State 0 is the empty set.
#[derive(Clone, Copy, Default)]
struct State {
    place: u8,
    without: u16,
    with: u16,
}

pub(super) struct Diagram {
    /// The window's vertices in the order in which they are decided. Sets and weights go by place in it.
    pub(super) vertices: Vec<u32>,
    rows: Vec<u128>,
    states: Vec<State>,
    numbers: FxHashMap<u128, u16>,
    /// By vertex of the part: one more than its place, or 0.
    places: Vec<u8>,
    pub(super) work: u64,
}

pub(super) fn members(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}

impl Diagram {
    pub(super) fn new(size: usize) -> Diagram {
        Diagram {
            vertices: Vec::new(),
            rows: Vec::new(),
            states: Vec::new(),
            numbers: FxHashMap::default(),
            places: vec![0; size],
            work: 0,
        }
    }

    pub(super) fn place_of(&self, v: u32) -> Option<usize> {
        usize::from(self.places[v as usize]).checked_sub(1)
    }

    /// The neighbours that any vertex of the part has in the window.
    pub(super) fn neighbours(&self, part: &Part, v: u32) -> u128 {
        let list = &part.lists[v as usize];
        if list.len() > 8 * self.vertices.len() {
            let adjacent = self.vertices.iter().enumerate().filter(|(_, u)| list.binary_search(u).is_ok());
            return adjacent.fold(0, |set, (place, _)| set | 1 << place);
        }
        list.iter().filter_map(|&u| self.place_of(u)).fold(0, |set, place| set | 1 << place)
    }

    fn number(&mut self, part: &Part, vertices: &[u32]) {
        self.vertices.drain(..).for_each(|v| self.places[v as usize] = 0);
        self.vertices.extend(vertices);
        for (place, &v) in vertices.iter().enumerate() {
            self.places[v as usize] = place as u8 + 1;
        }
        self.rows = vertices.iter().map(|&v| self.neighbours(part, v)).collect();
        self.work +=
            vertices.iter().map(|&v| 20 + 2 * part.lists[v as usize].len().min(400) as u64).sum::<u64>();
    }

    /// Builds it in an order of its own choice. Returns false if that takes more than `most` states.
    pub(super) fn build(&mut self, part: &Part, window: &[u32], most: usize) -> bool {
        self.number(part, window);
        let order: Vec<u32> = self.narrow_order().into_iter().map(|place| window[place]).collect();
        self.build_in_order(part, &order, most)
    }

    pub(super) fn build_in_order(&mut self, part: &Part, window: &[u32], most: usize) -> bool {
        self.number(part, window);
        self.states.clear();
        self.states.push(State::default());
        self.numbers.clear();
        let all = u128::MAX.checked_shr((LARGEST_WINDOW - window.len()) as u32).unwrap_or(0);
        let is_built = self.state_of(all, most.min(u16::MAX.into())).is_some();
        self.work += 35 * self.states.len() as u64;
        is_built
    }

    /// Next comes the vertex that adds the fewest to the border between the decided and the others.
    fn narrow_order(&mut self) -> Vec<usize> {
        let count = self.rows.len();
        let (mut order, mut decided, mut border) = (Vec::new(), 0u128, 0u128);
        let mut reached_at = vec![0; count];
        while order.len() < count {
            let cost =
                |&place: &usize| ((self.rows[place] & !border & !decided).count_ones(), reached_at[place]);
            let next = members(border).min_by_key(cost);
            let next =
                next.or_else(|| (0..count).rev().filter(|place| decided >> place & 1 == 0).min_by_key(cost));
            let next = next.expect("a vertex is left");
            order.push(next);
            members(self.rows[next] & !border).for_each(|place| reached_at[place] = order.len());
            decided |= 1 << next;
            border = (border | self.rows[next]) & !decided;
            self.work += 6 * u64::from(border.count_ones());
        }
        order
    }

    fn state_of(&mut self, free: u128, most: usize) -> Option<u16> {
        if free == 0 {
            return Some(0);
        }
        if let Some(&number) = self.numbers.get(&free) {
            return Some(number);
        }
        let (place, rest) = (free.trailing_zeros() as u8, free & (free - 1));
        let without = self.state_of(rest, most)?;
        let with = self.state_of(rest & !self.rows[usize::from(place)], most)?;
        let number = (self.states.len() < most).then_some(self.states.len() as u16)?;
        self.states.push(State { place, without, with });
        self.numbers.insert(free, number);
        Some(number)
    }

    /// The weight of a heaviest set. `values` gets that of each state.
    pub(super) fn heaviest<W: Copy + Default + PartialOrd + Add<Output = W>>(
        &mut self,
        weights: &[W],
        values: &mut Vec<W>,
    ) -> W {
        values.resize(self.states.len(), W::default());
        for (at, state) in self.states.iter().enumerate().skip(1) {
            let without = values[usize::from(state.without)];
            let with = values[usize::from(state.with)] + weights[usize::from(state.place)];
            values[at] = if with > without { with } else { without };
        }
        self.work += 2 * self.states.len() as u64;
        values[self.states.len() - 1]
    }

    /// A set of the weight that `values` show, with as many vertices as fit.
    pub(super) fn trace<W: Copy + PartialOrd + Add<Output = W>>(&self, weights: &[W], values: &[W]) -> u128 {
        let (mut at, mut set) = (self.states.len() - 1, 0);
        while at != 0 {
            let State { place, without, with } = self.states[at];
            let is_taken =
                values[usize::from(with)] + weights[usize::from(place)] >= values[usize::from(without)];
            set |= u128::from(is_taken) << place;
            at = usize::from(if is_taken { with } else { without });
        }
        set
    }
}
