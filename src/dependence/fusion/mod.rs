//! Whether loops may run as one.

pub mod legality;
pub mod schedule;
pub mod temporaries;
pub mod throws;
