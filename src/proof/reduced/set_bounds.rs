//! A set bound as text. Against its negation, the first sum makes the vertex true, and the second is then false.

use super::steps::weighted;
use crate::bits;
use crate::proof::text::Text;
use certiclique_check::reduced::{Remainder, SetBound, SetBounds};

pub(super) fn label(text: &mut Text, place: usize) -> &mut Text {
    text.put("@s_").number(place as u64)
}

/// Writes the bound that `bounds` has just read. `members` are the part's vertices.
///
/// A bound that is the set's whole weight says nothing, and VeriPB 3.0.2 fails on it near 2^63. So it is not written,
/// which `is_written` records for each place, and the sums are as tight without it.
pub(super) fn write(
    read: &SetBound,
    bounds: &SetBounds,
    members: &[u32],
    remainder: &Remainder,
    is_written: &mut Vec<bool>,
    text: &mut Text,
) {
    let Some((place, set, bound)) = bounds.last() else { return };
    let set: Vec<u32> = bits::ones(set).map(|at| members[at]).collect();
    let degree = remainder.weight_of(&set).saturating_sub(bound);
    is_written.push(degree > 0);
    if degree == 0 {
        return;
    }
    weighted(label(text, place).put(" pbc"), " ~x", set.iter().copied(), remainder);
    text.put(" >= ").show(degree).put(" : subproof\n");
    for (negation, places) in [("pol -1", &read.without), ("pol -2", &read.with)] {
        text.put(negation);
        for &place in places.iter().filter(|&&place| is_written[place]) {
            label(text.put(" "), place).put(" +");
        }
        text.put(";");
    }
    text.put("qed;\n");
}
