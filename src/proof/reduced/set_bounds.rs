//! A set bound as text. Against its negation, the first sum makes the vertex true, and the second is then false.

use super::steps::weighted;
use crate::bits;
use crate::proof::text::Text;
use crate::verify::reduced::{Remainder, SetBound, SetBounds};

pub(super) fn label(text: &mut Text, place: usize) -> &mut Text {
    text.put("@s_").number(place as u64)
}

/// Writes the bound that `bounds` has just read. `members` are the part's vertices.
pub(super) fn write(
    read: &SetBound,
    bounds: &SetBounds,
    members: &[u32],
    remainder: &Remainder,
    text: &mut Text,
) {
    let Some((place, set, bound)) = bounds.last() else { return };
    let set: Vec<u32> = bits::ones(set).map(|at| members[at]).collect();
    weighted(label(text, place).put(" pbc"), " ~x", set.iter().copied(), remainder);
    text.put(" >= ").show(remainder.weight_of(&set).saturating_sub(bound)).put(" : subproof\n");
    for (negation, places) in [("pol -1", &read.without), ("pol -2", &read.with)] {
        text.put(negation);
        for &place in places {
            label(text.put(" "), place).put(" +");
        }
        text.put(";");
    }
    text.put("qed;\n");
}
