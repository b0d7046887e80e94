//! Work that would never end, behind a throw that keeps the original from it.
//!
//! A *margin* is an expression over the parameter `trip`, which is at least 2. A *gate* leaves the method when its margin
//! is zero, and slow work ends soon only while its margin is positive. A gate always stands in the head of the statement
//! that holds the slow work, so shrinking cannot part them.

use super::{Generator, Place, Range, Statement};

/// Zero on some inputs, and never negative.
const FIXED_MARGIN: &str = "(trip - 2)";

impl Generator {
    /// The first statement of a loop's body. Where the index cannot skip `trip`, the iterations after the gate's are slow.
    pub(super) fn gate_of_loop(&mut self, range: &Range, index: Option<&str>, place: &mut Place) -> String {
        let meets_trip = range.is_rising && range.step == 1 && ["0", "1", "2"].contains(&range.first.as_str());
        let index = index.filter(|_| meets_trip && self.chooser.chance(85));
        place.margin = Some(index.map_or(FIXED_MARGIN.to_owned(), |index| format!("(trip - {index})")));
        self.chooser.expand(" $gate", place)
    }

    /// Slow statements, operands or loops, after a statement that may keep the original from them.
    pub(super) fn behind_a_gate(&mut self, mut place: Place) -> Statement {
        place.margin = Some(FIXED_MARGIN.to_owned());
        match self.chooser.below(6) {
            0 => self.simple("$gated_work", &place),
            1 => Statement::around("for (int lap = 2; lap < trip; lap++) {", vec![self.simple("$step", &place)], "}"),
            2 | 3 => {
                let head = self.chooser.expand("{ $costly_gate", &place);
                Statement::around(head, self.works(&place), "}")
            }
            _ => {
                place.margin = Some("(trip - at)".to_owned());
                let head = self.chooser.expand("{ for (int at = 0; at < n; at++) { $gate $beside_gate }", &place);
                place.margin = Some("(trip - n + 1)".to_owned());
                let (first, last) = ("0".to_owned(), "n".to_owned());
                let range = Range { first, last, is_rising: true, step: 1, is_shifted: false, walked: None };
                Statement::around(head, self.one_loop(&range, false, &mut place), "}")
            }
        }
    }
}
