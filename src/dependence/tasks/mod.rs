//! Whether statements, operands and recursive calls may start ahead of their turn.

pub mod branches;
pub mod callees;
pub mod calls;
pub mod contract;
pub mod legality;
pub mod method;
pub mod operands;

mod boxes;
