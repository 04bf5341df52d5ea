//! The shape laid out for walking. A slot is a node at one place and in one code, with all that
//! the hot paths need beside it; a node's children are adjacent slots.

use alloc::vec;
use alloc::vec::Vec;
use core::sync::atomic::AtomicBool;

use godel_format::wire::{Truncated, leading_word};
use once_cell::race::OnceBox;

use super::{Facts, Form, Graph, Int, NodeId, Place, ROOT, Size};
use crate::ground::error::Segment;
use crate::ground::name::Name;
use crate::learning::proof::Finding;

/// Which code a slot is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Delimited,
    /// It takes up whatever input is left.
    Final,
    /// An integer or a string that a map's key code spells.
    Key,
    /// A `Value` that is a map's key: final, and not a string.
    OtherKey,
}

/// A call that the slot serves with no further questions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Other,
    Unit,
    Bool,
    U8,
    U16,
    U32,
    U64,
    I8,
    I16,
    I32,
    I64,
    F32,
    F64,
    Text,
    Any,
    Option,
    Enum,
    Fields,
    Seq,
    /// The same on a cycle, while more than one level is left.
    RecursiveEnum,
    RecursiveSeq,
    /// No part: it follows a product's fields.
    End,
}

/// A field at which the fields of a final product change places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hook {
    None,
    /// The last infinite field, where finite ones follow it.
    FinalField,
    /// The first of those.
    Tail,
}

/// How a map's keys are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeyCode {
    /// Integers of up to 64 bits, as gaps.
    Integer(Int),
    /// Other finite keys, by their delimited code words.
    Word,
    Text,
    /// Other infinite keys, by their own messages.
    Message,
    /// In `Value`: the messages of keys that are not strings, then the strings.
    Mixed,
}

impl KeyCode {
    pub fn new(form: Form, size: Size) -> Self {
        match form {
            Form::Int(int) if int.bits <= 64 => Self::Integer(int),
            Form::Text => Self::Text,
            Form::Any => Self::Mixed,
            _ if size == Size::Infinite => Self::Message,
            _ => Self::Word,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Slot {
    pub op: Op,
    pub form: Form,
    pub mode: Mode,
    pub recursive: bool,
    /// A `Value` position whose type may not give back what it wrote.
    pub unfaithful: bool,
    /// Whether `Serialize` is known to write a product's fields in the places where they are read.
    pub audited: AtomicBool,
    pub node: u32,
    pub parent: u32,
    first: u32,
    len: u32,
    /// The [`label`] of its name, or `UNNAMED`; 0 if it cannot be written without more ado.
    pub label: u32,
    pub hook: Hook,
    /// As a variant: its tag's code word and width.
    pub tag: (u32, u32),
    /// As a variant at position `n`: the variant whose tag is `n`.
    pub with_tag: u32,
    /// A sum's code for its tags.
    pub tags: Truncated,
    /// Its position in its parent, and its name if it has one.
    pub part: u32,
    pub name: Option<Name>,
    /// As a field: what was learnt when it was first skipped, and first written by another name.
    pub when_skipped: OnceBox<Finding>,
    pub when_renamed: OnceBox<Finding>,
}

/// A digest of a name that the compiler works out where the name is a constant. It is odd.
#[inline(always)]
pub(crate) fn label(name: &str) -> u32 {
    let (bytes, len) = (name.as_bytes(), name.len());
    let mix = |sum: u64, at: usize| {
        (sum ^ leading_word(&bytes[at..])).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29)
    };
    let sum = mix(len as u64, 0);
    let sum = if len <= 8 { sum } else { mix(mix(mix(sum, len / 4), len / 2), len - 8) };
    1 | (sum ^ sum >> 32) as u32
}

const UNNAMED: u32 = 2;

static ANY: Slot = Slot::bare(Form::Any, Mode::Delimited).with_op(Op::Any);
static ANY_FINAL: Slot = Slot::bare(Form::Any, Mode::Final);
static ANY_KEY: Slot = Slot::bare(Form::Any, Mode::Key);
static ANY_OTHER_KEY: Slot = Slot::bare(Form::Any, Mode::OtherKey);
static BYTE: Slot = Slot::bare(Form::Int(Int::new(8, false)), Mode::Delimited).with_op(Op::U8);

impl Slot {
    const fn bare(form: Form, mode: Mode) -> Self {
        Self {
            op: Op::Other,
            form,
            mode,
            recursive: false,
            unfaithful: false,
            audited: AtomicBool::new(true),
            node: 0,
            parent: 0,
            first: 0,
            len: 0,
            label: 0,
            hook: Hook::None,
            tag: (0, 0),
            with_tag: 0,
            tags: Truncated::new(1),
            part: 0,
            name: None,
            when_skipped: OnceBox::new(),
            when_renamed: OnceBox::new(),
        }
    }

    const fn with_op(mut self, op: Op) -> Self {
        self.op = op;
        self
    }

    /// A position inside a `Value`.
    #[inline]
    pub fn any(mode: Mode) -> &'static Self {
        match mode {
            Mode::Delimited => &ANY,
            Mode::Final => &ANY_FINAL,
            Mode::Key => &ANY_KEY,
            Mode::OtherKey => &ANY_OTHER_KEY,
        }
    }

    /// An element of a byte string.
    pub fn byte() -> &'static Self {
        &BYTE
    }

    #[inline(always)]
    pub fn is_final(&self) -> bool {
        matches!(self.mode, Mode::Final | Mode::OtherKey)
    }

    /// A map's are its key, its value, and in the final code the value of its last possible key.
    #[inline(always)]
    pub fn children<'s>(&self, slots: &'s [Slot]) -> &'s [Slot] {
        let first = self.first as usize;
        &slots[first..first + self.len as usize]
    }

    /// A product's fields, their `Op::End`, and slots that mean nothing to it.
    #[inline(always)]
    pub fn fields<'s>(&self, slots: &'s [Slot]) -> &'s [Slot] {
        slots.get(self.first as usize..).unwrap_or_default()
    }

    #[inline(always)]
    pub fn child<'s>(&self, slots: &'s [Slot], index: usize) -> &'s Slot {
        &slots[self.first as usize + index]
    }

    #[inline(always)]
    pub fn arity(&self) -> usize {
        self.len as usize
    }

    /// Its place in the graph.
    pub fn place(&self) -> Place {
        Place { node: self.parent as usize, part: self.part as usize }
    }

    /// The step from its parent, for an error's path.
    pub fn segment(&self) -> Segment {
        self.name.clone().map_or(Segment::Index(self.part.into()), Segment::Name)
    }
}

pub(super) fn lay_out(graph: &Graph, facts: &[Facts]) -> Vec<Slot> {
    let mut layout = Layout { graph, facts, slots: Vec::new() };
    layout.push(ROOT, Mode::Final);
    let mut blocks = vec![[None; 2]; graph.nodes.len()];
    let mut next = 0;
    while let Some(slot) = layout.slots.get(next) {
        if slot.op == Op::End {
            next += 1;
            continue;
        }
        let (node, is_final) = (slot.node as usize, slot.is_final());
        let block = &mut blocks[node][usize::from(is_final)];
        let (first, len) = *block.get_or_insert_with(|| layout.push_children(node, is_final));
        (layout.slots[next].first, layout.slots[next].len) = (first, len);
        next += 1;
    }
    layout.slots
}

struct Layout<'a> {
    graph: &'a Graph,
    facts: &'a [Facts],
    slots: Vec<Slot>,
}

impl Layout<'_> {
    /// The field that a product passes the final code on to.
    fn last_infinite_field(&self, node: NodeId) -> Option<usize> {
        self.graph[node].parts.iter().rposition(|part| self.facts[part.node].is_infinite())
    }

    fn push(&mut self, place: Place, mode: Mode) -> &mut Slot {
        let part = &self.graph[place.node].parts[place.part];
        let (node, facts) = (&self.graph[part.node], &self.facts[part.node]);
        let mode = if mode == Mode::Final && !facts.is_infinite() { Mode::Delimited } else { mode };
        let mut slot = Slot::bare(node.form(), mode);
        (slot.node, slot.part) = (part.node as u32, place.part as u32);
        slot.recursive = facts.recursive;
        slot.unfaithful = slot.form == Form::Any && !node.faithful;
        slot.name = part.names.first().cloned();
        slot.parent = place.node as u32;
        slot.label = slot.name.as_deref().map_or(UNNAMED, label);
        slot.tags = Truncated::new(facts.choices.len().max(1) as u64);
        // Nothing in the calls shows that a tuple struct skips one field each way.
        slot.audited = (node.name.is_empty() || node.has_names()).into();
        slot.op = self.op(&slot);
        self.slots.push(slot);
        self.slots.last_mut().expect("it was just pushed")
    }

    fn op(&self, slot: &Slot) -> Op {
        let (node, facts) = (&self.graph[slot.node as usize], &self.facts[slot.node as usize]);
        match slot.form {
            _ if facts.height.is_none() => Op::Other,
            Form::Product => {
                let last = self.last_infinite_field(slot.node as usize).filter(|_| slot.is_final());
                let has_tail = last.is_some_and(|last| last + 1 < node.parts.len());
                let has_any = node.children().any(|part| self.graph[part].form() == Form::Any);
                if has_tail || has_any || node.needs_names { Op::Other } else { Op::Fields }
            }
            _ if slot.mode != Mode::Delimited => Op::Other,
            Form::Enum if slot.recursive && !node.needs_names => Op::RecursiveEnum,
            Form::Seq if slot.recursive && self.facts[node.parts[0].node].silent_below <= 1 => {
                Op::RecursiveSeq
            }
            _ if slot.recursive => Op::Other,
            Form::Unit => Op::Unit,
            Form::Bool => Op::Bool,
            Form::Int(Int { bits: bits @ ..=64, signed, nonzero: false }) => {
                let ops =
                    [[Op::U8, Op::U16, Op::U32, Op::U64], [Op::I8, Op::I16, Op::I32, Op::I64]];
                ops[usize::from(signed)][bits.ilog2() as usize - 3]
            }
            Form::F32 => Op::F32,
            Form::F64 => Op::F64,
            Form::Text => Op::Text,
            Form::Any => Op::Any,
            Form::Option if facts.choices.len() == 2 => Op::Option,
            Form::Enum if !node.needs_names => Op::Enum,
            Form::Seq
                if facts.is_infinite() && self.facts[node.parts[0].node].silent_below == 0 =>
            {
                Op::Seq
            }
            _ => Op::Other,
        }
    }

    fn push_children(&mut self, node: NodeId, is_final: bool) -> (u32, u32) {
        let first = self.slots.len();
        let places = (0..self.graph[node].children().len()).map(|part| Place { node, part });
        let final_if = |chosen| if is_final && chosen { Mode::Final } else { Mode::Delimited };
        match self.graph[node].form() {
            Form::Map | Form::Set => self.push_entry(node, is_final),
            Form::Option | Form::Enum => {
                places.for_each(|place| self.push(place, final_if(true)).label = 0);
                self.tag_variants(node, first, is_final);
            }
            Form::Product => {
                let last = self.last_infinite_field(node).filter(|_| is_final);
                places.for_each(|place| _ = self.push(place, final_if(Some(place.part) == last)));
                if let Some([field, tail, ..]) = last.map(|last| &mut self.slots[first + last..]) {
                    (field.hook, field.label) = (Hook::FinalField, 0);
                    (tail.hook, tail.label) = (Hook::Tail, 0);
                }
                let len = self.slots.len() - first;
                let mut end = Slot::bare(Form::Unit, Mode::Delimited);
                (end.op, end.parent, end.part) = (Op::End, node as u32, len as u32);
                self.slots.push(end);
                return (first as u32, len as u32);
            }
            _ => places.for_each(|place| _ = self.push(place, Mode::Delimited)),
        }
        (first as u32, (self.slots.len() - first) as u32)
    }

    fn push_entry(&mut self, node: NodeId, is_final: bool) {
        let (key, value) = (Place { node, part: 0 }, Place { node, part: 1 });
        let key_node = self.graph.at(key);
        let key_mode = match KeyCode::new(self.graph[key_node].form(), self.facts[key_node].size) {
            KeyCode::Word | KeyCode::Message => Mode::Final,
            _ => Mode::Key,
        };
        self.push(key, key_mode);
        if self.graph[node].form() == Form::Map {
            self.push(value, Mode::Delimited);
            self.push(value, if is_final { Mode::Final } else { Mode::Delimited });
        }
    }

    /// Variants without values get neither tag nor label.
    fn tag_variants(&mut self, node: NodeId, first: usize, is_final: bool) {
        let (facts, variants) = (&self.facts[node], &mut self.slots[first..]);
        let lists: &[_] =
            if is_final { &[&facts.finite, &facts.infinite] } else { &[&facts.choices] };
        for list in lists {
            for (tag, &variant) in list.iter().enumerate() {
                let (word, width) = Truncated::new(list.len() as u64).word(tag as u64);
                variants[variant].tag = (word as u32, width);
                variants[variant].label = variants[variant].name.as_deref().map_or(0, label);
                variants[tag].with_tag = variant as u32;
            }
        }
    }
}
