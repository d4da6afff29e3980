//! Whether a long look of the fast path is worth taking. Leaving one out only sends a check the general way.

/// Looks are left out from this many misses on. A hit makes up for several.
const TOO_MANY: u32 = 256;
const MISSES_PER_HIT: u32 = 2;

/// One look in this many is still taken, as a proof can change its style.
const SAMPLE: u32 = 64;

#[derive(Default)]
pub(super) struct Patience {
    misses: u32,
    asked: u32,
}

impl Patience {
    #[inline]
    pub(super) fn allows_look(&mut self) -> bool {
        self.asked = self.asked.wrapping_add(1);
        self.misses < TOO_MANY || self.asked.is_multiple_of(SAMPLE)
    }

    #[inline]
    pub(super) fn note(&mut self, has_hit: bool) {
        self.misses = if has_hit {
            self.misses.saturating_sub(MISSES_PER_HIT)
        } else {
            (self.misses + 1).min(TOO_MANY + 16)
        };
    }
}
