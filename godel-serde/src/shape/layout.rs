//! Laying a graph out as slots.

use alloc::vec;
use alloc::vec::Vec;

use godel_format::wire::Truncated;

use super::{Facts, Form, Graph, Hook, Int, KeyCode, Label, Mode, NodeId, Op, Place, ROOT, Slot};

pub(super) fn lay_out(graph: &Graph, facts: &[Facts]) -> Vec<Slot> {
    let mut layout = Layout { graph, facts, slots: Vec::new() };
    layout.push(ROOT, Mode::Final);
    let mut blocks = vec![[None; 2]; graph.nodes.len()];
    let mut next = 0;
    while let Some(slot) = layout.slots.get(next) {
        if slot.hook == Hook::End {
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

    fn label(&self, place: Place) -> Label {
        let name = self.graph[place.node].parts[place.part].names.first();
        name.map_or(Label::NONE, |name| Label::of(name))
    }

    fn push(&mut self, place: Place, mode: Mode) -> &mut Slot {
        let part = &self.graph[place.node].parts[place.part];
        let (node, facts) = (&self.graph[part.node], &self.facts[part.node]);
        let mode = if mode == Mode::Final && !facts.is_infinite() { Mode::Delimited } else { mode };
        let mut slot = Slot::bare(node.form(), mode);
        (slot.node, slot.part) = (part.node as u32, place.part as u32);
        slot.recursive = facts.recursive;
        slot.unfaithful = slot.form == Form::Any && !node.faithful;
        slot.parent = place.node as u32;
        slot.shortcut = self.label(place);
        let tagged = if slot.is_final() { &facts.finite } else { &facts.choices };
        slot.tags = Truncated::new(tagged.len().max(1) as u64);
        // Nothing in the calls shows that a tuple struct skips one field each way.
        slot.needs_audit = !node.name.is_empty() && !node.has_names();
        slot.op = self.op(&slot);
        let forms = || node.children().map(|part| self.graph[part].form());
        slot.has_units_alone = slot.op == Op::Enum && forms().all(|form| form == Form::Unit);
        if slot.op == Op::Fields && forms().all(|form| form != Form::Any) {
            slot.exact_fields = node.parts.len() as u32;
        }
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
                if has_tail || node.needs_names { Op::Other } else { Op::Fields }
            }
            Form::Enum if slot.is_final() && !node.needs_names => Op::FinalEnum,
            _ if slot.mode != Mode::Delimited => Op::Other,
            Form::Enum if slot.recursive && !node.needs_names => Op::RecursiveEnum,
            Form::Seq if slot.recursive && self.facts[node.parts[0].node].silent_below <= 1 => {
                Op::RecursiveSeq
            }
            Form::Option if slot.recursive && facts.choices == [0, 1] => Op::RecursiveOption,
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
                places.for_each(|place| self.push(place, final_if(true)).shortcut = Label::NONE);
                self.tag_variants(node, first, is_final);
            }
            Form::Product => {
                let last = self.last_infinite_field(node).filter(|_| is_final);
                places.for_each(|place| _ = self.push(place, final_if(Some(place.part) == last)));
                if let Some([field, tail, ..]) = last.map(|last| &mut self.slots[first + last..]) {
                    (field.hook, field.shortcut) = (Hook::FinalField, field.shortcut.hooked());
                    (tail.hook, tail.shortcut) = (Hook::Tail, tail.shortcut.hooked());
                }
                let len = self.slots.len() - first;
                let (parent, part) = (node as u32, len as u32);
                let end = Slot::bare(Form::Unit, Mode::Delimited);
                self.slots.push(Slot { hook: Hook::End, parent, part, ..end });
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

    /// Variants without values get neither tag nor shortcut.
    fn tag_variants(&mut self, node: NodeId, first: usize, is_final: bool) {
        let facts = &self.facts[node];
        let lists: &[_] =
            if is_final { &[&facts.infinite, &facts.finite] } else { &[&facts.choices] };
        for list in lists {
            for (tag, &variant) in list.iter().enumerate() {
                let (word, width) = Truncated::new(list.len() as u64).word(tag as u64);
                let (word, width) = match is_final && !self.slots[first + variant].is_final() {
                    true if facts.finite_are_units => (tag as u64, list.len().ilog2() + 1),
                    true => (word << 1, width + 1),
                    false => (word, width),
                };
                self.slots[first + variant].tag = (word as u32, width);
                self.slots[first + variant].shortcut = self.label(Place { node, part: variant });
                self.slots[first + tag].with_tag = variant as u32;
            }
        }
    }
}
