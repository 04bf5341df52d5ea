//! The rules inside a self-describing position: for each spot, a union of the kinds that it takes.

use alloc::collections::BTreeSet;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::any::TypeId;
use core::mem;
use core::ops::Range;

use super::Learner;
use super::maps::Branch;
use super::site::{Site, UNHEARD_OF};
use crate::ground::assumptions::wording::{Expects, is_unknown_variant, is_wrong_kind};
use crate::ground::complaints::Mark;
use crate::ground::stack::with_room;
use crate::ground::value::Value;
use crate::shape::Form;
use crate::uses::generate::entropy::{hash, mix};
use crate::uses::generate::grammar::{Frame, Hearing, INTEGER, Kind, RuleId, Spot, Step};

/// Past these a position is taken to make up types without end, and nothing more is learnt of it.
const DEEPEST: usize = 32;
const MOST_RULES: usize = 1 << 16;

/// How many spots inside a known type must sound the same at another spot for it to be that type.
const LONGEST_TRAIL: usize = 24;

/// How many times over a type must hold itself, so that nested lists do not pass for a recursion.
const TURNS: usize = 4;

/// What cannot go on before a rule has a value.
pub(super) enum Task {
    /// That of a struct's next field, by this name.
    Field(Branch, Value),
    /// That of the last of a tuple's elements so far.
    Element { union: RuleId, site: Site, elements: Vec<RuleId> },
}

/// Types have no identity behind a buffer, so they are told apart by how they sound.
#[derive(Default)]
pub(super) struct Memory {
    known: Vec<Known>,
    /// Each spot that was visited, and its sound.
    trail: Vec<(Spot, u64)>,
    /// The unions that are the tag of an internally tagged enum.
    pub tags: BTreeSet<RuleId>,
}

struct Known {
    signature: (u64, Vec<TypeId>),
    rule: RuleId,
    /// Its own spot and those inside it; empty while it is being learnt.
    trail: Range<usize>,
}

fn sound(hearing: &Hearing) -> u64 {
    hearing.gist().into_iter().fold(0, |sum, text| mix(sum ^ hash(text.as_bytes())))
}

pub(super) fn entry(key: impl Into<Value>, value: Value) -> Value {
    Value::Map([(key.into(), value)].into())
}

impl Learner<'_> {
    /// Gives a typed rule the parts that are inside it.
    pub(super) fn enter(&mut self, id: RuleId) {
        let (rule, graph) = (&self.grammar[id], &self.traced.graph);
        let tags = match (&rule.kind, rule.node) {
            (Kind::Adjacent, Some(node)) => {
                (0..graph[graph[node].parts[0].node].parts.len()).map(Some).collect()
            }
            _ => vec![None],
        };
        let place = rule.spot.as_ref().map(|spot| spot.place);
        for tag in tags {
            let spot = place.map(|place| Spot { place, tag, frames: Some(Vec::new()) });
            let part = spot.map_or(self.grammar.anything, |spot| self.position(spot));
            self.grammar[id].parts.push(part);
        }
    }

    /// The rule for a spot. It may be one that is still being learnt.
    pub(super) fn position(&mut self, spot: Spot) -> RuleId {
        let site = Site::new(&self.grammar, spot);
        let nested = entry(Value::Unit, Value::Seq(vec![Mark::Hole.bytes()]));
        if site.expects.is_empty() && site.ask(&self.grammar, &nested).is_accepted {
            return self.grammar.anything;
        }
        let (signature, start) = (self.signature(&site), self.memory.trail.len());
        self.memory.trail.push((site.spot.clone(), self.glance(&site)));
        let mut alike =
            self.memory.known.iter().rev().filter(|it| it.signature == signature).take(8);
        if let Some(known) = alike.find(|known| self.is_at(known, &site.spot)) {
            return known.rule;
        }
        let union = self.add(Kind::Union, Vec::new(), Some(site.spot.clone()));
        if site.spot.frames().len() > DEEPEST || union > MOST_RULES {
            return union;
        }
        let index = self.memory.known.len();
        self.memory.known.push(Known { signature, rule: union, trail: start..start });
        with_room(|| {
            self.scalars(union, &site);
            self.variants(union, &site);
            self.sequences(union, &site);
            self.maps(union, &site);
        });
        // Strings take byte strings too, so these are the last resort.
        let bytes = site.ask(&self.grammar, &Mark::Hole.bytes());
        let is_all_bytes = self.grammar[union].parts.is_empty() && bytes.is_hopeful();
        if (bytes.is_accepted || is_all_bytes) && !site.expects_only(&[Expects::Tag]) {
            self.add_leaf(union, Form::Bytes, &site);
        }
        self.memory.known[index].trail.end = self.memory.trail.len();
        union
    }

    fn signature(&self, site: &Site) -> (u64, Vec<TypeId>) {
        let hole = Mark::Hole.bytes();
        let values = [
            Value::Unit,
            0.into(),
            (-70_000).into(),
            0.5.into(),
            "".into(),
            "a".repeat(300).into(),
            Value::Seq(Vec::new()),
            Value::Map([].into()),
            Value::Seq(vec![hole.clone()]),
            entry(0, hole),
        ];
        let hearings = values.map(|value| site.ask(&self.grammar, &value));
        let sum = |sum, it: &Hearing| mix(sum ^ sound(it) ^ u64::from(it.is_accepted));
        (hearings.iter().fold(0, sum), hearings[1].calls.iter().map(|call| call.1).collect())
    }

    /// The quick part of a signature.
    fn glance(&self, site: &Site) -> u64 {
        let [hole, name] =
            [Mark::Hole.bytes(), UNHEARD_OF.into()].map(|it| site.ask(&self.grammar, &it));
        mix(sound(&hole)) ^ sound(&name)
    }

    /// Whether a known type, whose signature a spot has, is the one at that spot.
    fn is_at(&self, known: &Known, spot: &Spot) -> bool {
        let (home, own_sound) = &self.memory.trail[known.trail.start];
        let sounds = |way: &[Arc<Frame>], sound: u64| {
            self.glance(&Site::new(&self.grammar, spot.extended(way))) == sound
        };
        let inner = |other: &'_ Spot| {
            other.frames().get(home.frames().len()..).unwrap_or_default().to_vec()
        };
        if known.trail.is_empty() {
            let turn = inner(spot);
            return (1..=TURNS).all(|turns| sounds(&vec![&turn[..]; turns].concat(), *own_sound));
        }
        let trail = &self.memory.trail[known.trail.clone()][1..];
        let step = trail.len().div_ceil(LONGEST_TRAIL).max(1);
        trail.iter().step_by(step).all(|(other, sound)| sounds(&inner(other), *sound))
    }

    /// Adds an alternative to a union.
    pub(super) fn add_to(&mut self, union: RuleId, kind: Kind, parts: Vec<RuleId>) -> RuleId {
        // An option's content is written with a level around it.
        self.grammar[union].takes_level |= kind.is_nothing();
        let id = self.add(kind, parts, self.grammar[union].spot.clone());
        self.grammar[union].parts.push(id);
        self.settle(id);
        self.settle(union);
        id
    }

    fn add_leaf(&mut self, union: RuleId, form: Form, site: &Site) {
        let id = self.add(Kind::Leaf(form), Vec::new(), Some(site.spot.clone()));
        if self.settle(id) {
            self.grammar[union].parts.push(id);
            self.settle(union);
        }
    }

    fn scalars(&mut self, union: RuleId, site: &Site) {
        let ask = |it: &Self, value: Value| site.ask(&it.grammar, &value);
        if let Some(nothing) =
            [Value::Unit, Value::None].into_iter().find(|it| ask(self, it.clone()).is_accepted)
        {
            self.add_to(union, Kind::Const(nothing), Vec::new());
        }
        if site.expects.contains(&Expects::Tag) {
            self.memory.tags.insert(union);
        }
        let is_enum = site.expects.len() == 1 && self.has_unlisted_variants(site);
        if is_enum || site.expects_only(&[Expects::Tag]) {
            return;
        }
        let float = if site.expects_only(&[Expects::F32]) { Form::F32 } else { Form::F64 };
        let is_float = site.expects_only(&[Expects::F32, Expects::F64]);
        for (form, value) in
            [(Form::Bool, false.into()), (Form::Int(INTEGER), 0.into()), (float, 0.5.into())]
        {
            if (form == float || !is_float) && ask(self, value).is_hopeful() {
                self.add_leaf(union, form, site);
            }
        }
        let text = ask(self, UNHEARD_OF.into());
        let is_no_text = |text: &str| is_wrong_kind(text) || is_unknown_variant(text);
        if text.is_accepted || text.complaints.is_empty() || !text.texts().all(is_no_text) {
            self.add_leaf(union, Form::Text, site);
        }
    }

    /// The variants of an enum that is written as a name, or as a map from a name to its content.
    fn variants(&mut self, union: RuleId, site: &Site) {
        let names = site.variants(&site.ask(&self.grammar, &UNHEARD_OF.into()));
        let names = Vec::from_iter(names.into_iter().map(Value::from));
        let is_tag = site.expects_only(&[Expects::Tag]);
        if is_tag && names.is_empty() {
            return self.tags_by_index(union, site);
        }
        if self.has_unlisted_variants(site) {
            return self.variants_by_index(union, site);
        }
        for name in names {
            if site.ask(&self.grammar, &name).is_accepted {
                self.add_to(union, Kind::Const(name.clone()), Vec::new());
            }
            let with_content = site.ask(&self.grammar, &entry(name.clone(), Mark::Hole.bytes()));
            let is_unit = |text: &str| Expects::of(text) == Expects::Unit;
            let is_entered = with_content.has(Mark::Hole) || with_content.is_hopeful();
            if !is_tag && is_entered && !with_content.texts().any(is_unit) {
                let content = self.position(site.spot.inside(Step::Content, vec![name.clone()]));
                let no_others = self.no_others();
                self.add_to(union, Kind::Struct(vec![name]), vec![content, no_others]);
            }
        }
    }

    /// The last part of a struct that has no entries but its fields.
    pub(super) fn no_others(&mut self) -> RuleId {
        self.add(Kind::Const(Value::Map([].into())), Vec::new(), None)
    }

    /// Goes on with a task, or has it wait for a value of the rule.
    pub(super) fn resume(&mut self, rule: RuleId, task: Task) {
        match task {
            _ if !self.grammar[rule].is_usable() => self.waiting.push((rule, task)),
            Task::Field(branch, name) => self.require(&branch, name, rule),
            Task::Element { union, site, elements } => self.tuples(union, &site, elements),
        }
    }

    /// Adds what was learnt of the alternatives that never got a value, so that they can be named.
    pub(super) fn abandon_waiting(&mut self) {
        for (rule, task) in mem::take(&mut self.waiting) {
            match task {
                Task::Field(mut branch, name) => {
                    branch.fields.push((name, rule));
                    let no_others = self.no_others();
                    self.add_struct(branch.union, branch.fields, no_others);
                }
                Task::Element { union, elements, .. } => {
                    _ = self.add_to(union, Kind::Tuple, elements)
                }
            }
        }
    }

    pub(super) fn least_value(&self, id: RuleId) -> Option<Value> {
        Some(self.grammar.describe(id, self.grammar[id].seeds.first()?))
    }
}
