//! Random values of a shape, drawn to reach its edges.

use alloc::string::String;
use alloc::vec::Vec;

use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::shape::Tree;
use crate::shape::{Form, Int, NodeId, Shape};
use crate::uses::generate::sample::Entropy;

const EDGE_FLOATS: [f64; 9] =
    [0.0, -0.0, 1.0, -1.0, f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, f64::MIN];
const EDGE_SCALARS: [char; 12] =
    ['\0', '\n', '"', '\\', '\x7F', '\u{80}', 'é', '\u{301}', '語', '\u{FFFF}', '🦀', char::MAX];

/// The size that is left to the elements of even a long collection, unless it recurses.
const LEAST_SHARE: usize = 4;

pub(super) struct Generator<'a, 'e> {
    pub shape: &'a Shape,
    pub entropy: Entropy<'e>,
    /// The levels that are left.
    pub depth: u32,
}

impl Generator<'_, '_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.entropy.below(choices.len())]
    }

    fn len(&mut self, size: usize) -> usize {
        match self.entropy.below(8) {
            0 => 0,
            1 => size,
            2..5 => self.entropy.below(size.saturating_add(1)),
            _ => (1 + self.entropy.below(4)).min(size),
        }
    }

    /// `node` has a value.
    pub fn value(&mut self, node: NodeId, size: usize) -> Tree {
        self.tree(node, size, false)
    }

    /// Inside a recursion the parts share `size`; elsewhere each may have all of it.
    fn tree(&mut self, id: NodeId, size: usize, mut shares: bool) -> Tree {
        let (node, facts, depth) = (&self.shape.graph[id], &self.shape.facts[id], self.depth);
        let mut size = if facts.recursive && depth == 0 { 0 } else { size };
        if facts.recursive {
            (self.depth, shares) = (depth.saturating_sub(1), true);
        }
        let tree = match node.form() {
            Form::Text => Tree::Text(self.text(size).into()),
            Form::Bytes => Tree::Bytes(self.bytes(size).into()),
            Form::Any => Tree::any(self.any(size, self.depth.min(6))),
            Form::Option | Form::Enum => {
                let variant = if facts.recursive && depth == 0 {
                    facts.choices[0]
                } else {
                    self.variant(id, size)
                };
                size = size.saturating_sub(facts.recursive.into());
                Tree::variant(variant, self.tree(node.parts[variant].node, size, shares))
            }
            Form::Product => {
                let infinite = node.children().filter(|&part| self.shape.facts[part].is_infinite());
                let share = if shares { size / infinite.count().max(1) } else { size };
                Tree::list(node.children().map(|part| self.tree(part, share, shares)))
            }
            form if form.is_collection() => {
                let can_hold = node.children().all(|part| self.shape.facts[part].height.is_some());
                let len = if can_hold { self.len(size) } else { 0 };
                let share = match shares {
                    true => size.saturating_sub(1) / len.max(1),
                    false => (size / len.max(1)).max(size.min(LEAST_SHARE)),
                };
                let parts = (0..len).flat_map(|_| node.children());
                Tree::list(parts.map(|part| self.tree(part, share, shares)))
            }
            form => Tree::Scalar(self.scalar(form)),
        };
        self.depth = depth;
        tree
    }

    fn variant(&mut self, id: NodeId, size: usize) -> usize {
        let facts = &self.shape.facts[id];
        let height =
            |&variant: &usize| self.shape.facts[self.shape.graph[id].parts[variant].node].height;
        // The choices of a recursive sum are in the order of their heights.
        let shallow = facts.choices.partition_point(|variant| height(variant) < facts.height);
        let choices = match size {
            _ if !facts.recursive => &facts.choices[..],
            0 => &facts.choices[..shallow],
            _ if shallow < facts.choices.len() && self.entropy.below(size.min(8) + 1) > 1 => {
                &facts.choices[shallow..]
            }
            _ => &facts.choices[..],
        };
        self.pick(choices)
    }

    fn number(&mut self, int: Int) -> u128 {
        let wide = u128::from(self.entropy.word()) << 64 | u128::from(self.entropy.word());
        let number = match self.entropy.below(8) {
            0 => self.pick(&[0, 0, 1, 2]),
            1 => int.greatest() - self.pick(&[0, 0, 1, 1, 2]),
            2 | 3 => wide % 32,
            4..7 => (wide & int.greatest()) >> self.entropy.below(int.bits.into()),
            _ => wide & int.greatest(),
        };
        number.max(int.least())
    }

    fn float(&mut self) -> f64 {
        match self.entropy.below(4) {
            0 => self.pick(&EDGE_FLOATS),
            1 => self.entropy.below(21) as f64 - 10.0,
            _ => f64::from(self.entropy.word() as i32) / f64::from(1 << self.entropy.below(31)),
        }
    }

    fn char(&mut self) -> char {
        match self.entropy.below(8) {
            0 => self.pick(&EDGE_SCALARS),
            1 => godel_format::wire::scalar_at(self.entropy.below(0x2_0000) as u32),
            _ => char::from(b' ' + self.entropy.below(95) as u8),
        }
    }

    fn scalar(&mut self, form: Form) -> Scalar {
        let raw = self.entropy.word();
        let is_raw = self.entropy.below(6) == 0;
        match form {
            Form::Bool => Scalar::Bool(raw & 1 == 1),
            Form::Int(int) => Scalar::Int(int, self.number(int)),
            Form::F32 if is_raw => Scalar::F32(self.pick(&[
                raw as u32,
                raw as u32,
                1,
                f32::MAX.to_bits(),
                f32::MIN.to_bits(),
            ])),
            Form::F32 => Scalar::F32((self.float() as f32).to_bits()),
            Form::F64 if is_raw => Scalar::F64(self.pick(&[raw, raw, raw, 1])),
            Form::F64 => Scalar::F64(self.float().to_bits()),
            Form::Char => Scalar::Char(self.char()),
            _ => Scalar::Unit,
        }
    }

    fn text(&mut self, size: usize) -> String {
        let (len, is_plain) = (self.len(size), self.entropy.below(2) == 0);
        let letter = |own: &mut Self| char::from(b'a' + own.entropy.below(26) as u8);
        (0..len).map(|_| if is_plain { letter(self) } else { self.char() }).collect()
    }

    fn bytes(&mut self, size: usize) -> Vec<u8> {
        (0..self.len(size)).map(|_| self.number(Int::new(8, false)) as u8).collect()
    }

    fn any(&mut self, size: usize, depth: u32) -> Value {
        let len = self.len(size).min(size / 2);
        let share = size / len.max(1) / 2;
        match self.entropy.below(if depth == 0 || size == 0 { 13 } else { 20 }) {
            0 => Value::Unit,
            1 => Value::None,
            2 => (self.entropy.below(2) == 1).into(),
            3 | 4 => (self.number(Int::new(64, false)) as u64).into(),
            5 => (Int::new(64, true).value(self.number(Int::new(64, true))) as i64).into(),
            6 => Value::U128(self.number(Int::new(128, false))),
            7 => Value::I128(Int::new(128, true).value(self.number(Int::new(128, true)))),
            8 => (self.float() as f32).into(),
            9 => self.float().into(),
            10 | 11 => self.text(size).into(),
            12 => Value::Bytes(self.bytes(size)),
            13 => Value::Some(self.any(size - 1, depth - 1).into()),
            14..17 => Value::Seq((0..len).map(|_| self.any(share, depth - 1)).collect()),
            _ => {
                let entry = |_| {
                    let is_text = self.entropy.below(8) > 0;
                    let key = if is_text {
                        self.text(LEAST_SHARE).into()
                    } else {
                        self.any(share, depth - 1)
                    };
                    (key, self.any(share, depth - 1))
                };
                Value::Map((0..len).map(entry).collect())
            }
        }
    }
}
