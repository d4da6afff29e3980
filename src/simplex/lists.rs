//! Sparse vectors, many to one allocation.

/// A number and its index. It is packed, since the solves are bound by memory.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct Entry {
    pub(super) at: u32,
    pub(super) value: f64,
}

#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    len: u32,
    room: u32,
}

/// A list that outgrows its room moves to the end, and its old place is not used again.
#[derive(Clone, Default)]
pub(super) struct Lists {
    spans: Vec<Span>,
    entries: Vec<Entry>,
}

impl Lists {
    pub(super) fn len(&self) -> usize {
        self.spans.len()
    }

    /// The entries that are stored, with those that have moved.
    pub(super) fn stored(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn clear(&mut self) {
        self.spans.clear();
        self.entries.clear();
    }

    #[inline(always)]
    pub(super) fn get(&self, list: usize) -> &[Entry] {
        let Span { start, len, .. } = self.spans[list];
        &self.entries[start as usize..][..len as usize]
    }

    #[inline]
    pub(super) fn add_list(&mut self, entries: impl IntoIterator<Item = Entry>) {
        let start = self.entries.len() as u32;
        self.entries.extend(entries);
        let len = self.entries.len() as u32 - start;
        self.spans.push(Span { start, len, room: len });
    }

    #[inline]
    pub(super) fn push(&mut self, list: usize, entry: Entry) {
        let span = &mut self.spans[list];
        if span.len == span.room {
            let start = self.entries.len();
            self.entries.extend_from_within(span.start as usize..(span.start + span.len) as usize);
            (span.start, span.room) = (start as u32, 2 * span.len + 2);
            self.entries.resize(start + span.room as usize, Entry::default());
        }
        self.entries[(span.start + span.len) as usize] = entry;
        span.len += 1;
    }

    /// Becomes the transpose of `other`, whose indices are below `count`.
    pub(super) fn transpose(&mut self, other: &Lists, count: usize) {
        self.clear();
        self.spans.resize(count, Span::default());
        for list in 0..other.len() {
            for entry in other.get(list) {
                self.spans[entry.at as usize].room += 1;
            }
        }
        let mut end = 0;
        for span in &mut self.spans {
            span.start = end;
            end += span.room;
        }
        self.entries.resize(end as usize, Entry::default());
        for list in 0..other.len() {
            for entry in other.get(list) {
                let span = &mut self.spans[entry.at as usize];
                self.entries[(span.start + span.len) as usize] =
                    Entry { at: list as u32, value: entry.value };
                span.len += 1;
            }
        }
    }
}
