//! The crate's plan: floors without circles, and one door each way.

mod door;
mod floors;
