//! An explanation as a table, with long collections folded.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use super::Explanation;

pub(super) struct Table<'a> {
    pub root: &'a Explanation,
    pub levels: usize,
    pub parts: usize,
}

/// One part, or several that are shown as their sum.
struct Row<'a> {
    name: String,
    members: Vec<&'a Explanation>,
}

impl Row<'_> {
    fn bits(&self) -> u64 {
        self.members.iter().map(|member| member.bits).sum()
    }

    fn caption(&self) -> String {
        match self.members[..] {
            [root] if self.name.is_empty() => root.summary.clone(),
            [only] => format!("{}: {}", only.name, only.summary),
            _ => format!("{} ×{}", self.name, self.members.len()),
        }
    }
}

impl<'a> Table<'a> {
    fn rows_below(&self, row: &Row<'a>) -> Vec<Row<'a>> {
        let (mut rows, mut places) = (Vec::<Row<'a>>::new(), BTreeMap::new());
        let is_sum = row.members.len() > 1;
        for part in row.members.iter().flat_map(|member| &member.parts) {
            let name = if is_sum && part.is_element { "[…]" } else { &part.name };
            let place = if is_sum { *places.entry(name).or_insert(rows.len()) } else { rows.len() };
            match rows.get_mut(place) {
                Some(row) => row.members.push(part),
                None => rows.push(Row { name: name.into(), members: vec![part] }),
            }
        }
        if rows.len() <= self.parts {
            return rows;
        }
        let whole = row.bits();
        let stands_out = |row: &Row<'_>| row.bits().saturating_mul(self.parts as u64) > whole;
        let (mut rows, rest): (Vec<_>, Vec<_>) = rows.into_iter().partition(stands_out);
        let name = if rows.is_empty() { "all" } else { "others" }.into();
        rows.push(Row { name, members: rest.into_iter().flat_map(|row| row.members).collect() });
        rows
    }
}

impl Display for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = format!("{}", self.root.bits).len().max("bits".len());
        write!(f, "{:>width$}   share  {:>width$}  part", "bits", "own")?;
        let mut pending = vec![(0, Row { name: String::new(), members: vec![self.root] })];
        while let Some((level, row)) = pending.pop() {
            let below = if level < self.levels { self.rows_below(&row) } else { Vec::new() };
            let bits = row.bits();
            let own = match below.is_empty() {
                true => String::new(),
                false => format!("{}", bits - below.iter().map(Row::bits).sum::<u64>()),
            };
            let share = 100.0 * bits as f64 / self.root.bits.max(1) as f64;
            let (indent, caption) = ("  ".repeat(level), row.caption());
            write!(f, "\n{bits:>width$}  {share:>5.1}%  {own:>width$}  {indent}{caption}")?;
            pending.extend(below.into_iter().rev().map(|row| (level + 1, row)));
        }
        Ok(())
    }
}
