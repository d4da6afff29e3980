//! The definition of an order by one linear constraint.

use std::fmt::Display;

use super::buffer::Text;

/// Defines the order `name`, in which an assignment is earlier if its weighted sum is larger.
/// Transitivity is the sum of the two premises and the negated goal.
pub(crate) fn define_order(text: &mut Text, name: &str, coefficients: &[impl Display]) {
    let placeholders = |text: &mut Text, prefix: &str| {
        (1..=coefficients.len() as u64).for_each(|i| _ = text.put(prefix).number(i));
    };
    placeholders(text.put("def_order ").put(name).put("\nvars left"), " u");
    placeholders(text.put(";\nright"), " v");
    text.put(";\nend;\ndef");
    for (i, coefficient) in (1..).zip(coefficients) {
        text.put(" ").show(coefficient).put(" u").number(i).put(" -").show(coefficient).put(" v").number(i);
    }
    placeholders(text.put(" >= 0;\nend;\ntransitivity vars fresh_right"), " w");
    text.put(";\nend;\nproof proofgoal #1 pol 1 2 + 3 +; qed : -1; qed;\nend;\nend;\n");
}
