//! A set of vertices that is emptied in constant time.

pub(crate) struct Marks {
    stamps: Vec<u32>,
    current: u32,
}

impl Marks {
    pub(crate) fn new(size: usize) -> Marks {
        Marks { stamps: vec![0; size], current: 1 }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        if self.current == u32::MAX {
            self.stamps.fill(0);
            self.current = 0;
        }
        self.current += 1;
    }

    /// Returns whether the vertex is new.
    #[inline]
    pub(crate) fn insert(&mut self, v: u32) -> bool {
        std::mem::replace(&mut self.stamps[v as usize], self.current) != self.current
    }

    #[inline]
    pub(crate) fn contains(&self, v: u32) -> bool {
        self.stamps[v as usize] == self.current
    }
}
