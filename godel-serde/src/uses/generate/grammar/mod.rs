//! What a type accepts: its shape, what lies inside its self-describing positions, and values that
//! pass its checks. It serves generation alone, and never affects a message.
//!
//! A value of a rule is a [`Tree`]: a variant for a choice, and a list for a record or a collection.
//! Outside self-describing positions that is the shape's own tree. Inside them, `Tree::Any` may
//! stand at any rule, for a `Value` that the rule cannot spell.

mod convert;
mod offer;
mod serve;
mod spelling;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::{Index, IndexMut, Range};

use godel_format::wire::zigzag;

pub(crate) use self::offer::{Frame, Hearing, Spot, Step};
pub(crate) use self::serve::View;
pub(crate) use self::spelling::leaf_of;
use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::learning::trace::{Samples, Subject};
use crate::shape::{Form, Graph, Int, NodeId, Tree};

pub(crate) type RuleId = usize;

/// The rule of the type itself.
pub(crate) const START: RuleId = 0;

/// The form of a `Value`'s integers, whose range says which of them it can hold.
pub(crate) const INTEGER: Int = Int::new(128, true);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    Leaf(Form),

    /// A typed option or enum.
    Sum,
    Product,
    /// A typed sequence, set or map.
    Collection,
    /// A self-describing position. Its one part, like all below it, makes a `Value`.
    Described,
    /// An adjacently tagged enum. Each part makes the content of a variant.
    Adjacent,

    Const(Value),
    /// A field that is left out.
    Absent,
    /// A choice that is not spelled.
    Union,
    Some,
    Tuple,
    /// The keys of its fields. One more part makes a map of the other entries.
    Struct(Vec<Value>),
    Seq,
    Map,
}

impl Kind {
    pub fn is_choice(&self) -> bool {
        matches!(self, Self::Sum | Self::Described | Self::Adjacent | Self::Union)
    }

    pub fn is_record(&self) -> bool {
        matches!(self, Self::Product | Self::Some | Self::Tuple | Self::Struct(_))
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Self::Collection | Self::Seq | Self::Map)
    }

    /// Whether it stands for no value at all.
    pub fn is_nothing(&self) -> bool {
        matches!(self, Self::Absent | Self::Const(Value::Unit | Value::None))
    }
}

/// How a rule's values come to be accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Check {
    /// None was seen to be refused.
    None,
    /// Some are refused.
    Loose,
    /// Most are refused, so they are made by changing accepted ones.
    Strict,
    /// Only the seeds will do.
    Closed,
}

#[derive(Clone)]
pub(crate) struct Rule {
    pub kind: Kind,
    pub parts: Vec<RuleId>,
    /// The node of a typed rule.
    pub node: Option<NodeId>,
    /// Where its values can be put to the type, if they can on their own.
    pub spot: Option<Spot>,
    /// The integers, or the lengths, that it takes; all if there are none. Both ends belong.
    pub ranges: Vec<(i128, i128)>,
    /// What its integers are multiples of.
    pub stride: i128,
    /// The bits that they may have.
    pub mask: i128,
    /// The alternatives that name variants by indexes which may lie past the last. Together they
    /// count as one, and the earlier are the likelier.
    pub guesses: Range<usize>,
    pub check: Check,
    /// Values that are accepted, the least first. Without any, the rule cannot be used.
    pub seeds: Vec<Tree>,
    /// Seeds of a type that ignores what it cannot parse. It accepts most changes to them, but only
    /// those to their numbers are sure to mean something.
    pub forms: Vec<Tree>,
    /// Its values in the user's examples.
    pub examples: Vec<Tree>,
    pub is_recursive: bool,
    /// Whether it may count towards the depth limit.
    pub takes_level: bool,
    /// The levels that its least value takes in self-describing positions.
    pub levels: u32,
}

impl Rule {
    pub fn new(kind: Kind, parts: Vec<RuleId>, spot: Option<Spot>) -> Self {
        let (ranges, seeds, forms, examples) = Default::default();
        Self {
            takes_level: matches!(kind, Kind::Some | Kind::Tuple | Kind::Struct(_) | Kind::Seq),
            kind,
            parts,
            node: None,
            spot,
            ranges,
            stride: 1,
            mask: -1,
            guesses: 0..0,
            check: Check::None,
            seeds,
            forms,
            examples,
            is_recursive: false,
            levels: 0,
        }
    }

    pub fn is_usable(&self) -> bool {
        !self.seeds.is_empty()
    }

    /// The rule of the part at `index`, if `tree` is a value of this one.
    pub fn part_of(&self, tree: &Tree, index: usize) -> RuleId {
        match *tree {
            Tree::Variant(variant, _) => self.parts[variant],
            _ => self.parts[index % self.parts.len()],
        }
    }
}

/// An externally tagged enum under `flatten`. serde lists its variants nowhere.
pub(crate) struct FlattenedEnum {
    /// The rule of the struct that holds it.
    pub holder: RuleId,
    pub name: String,
    /// Those that were guessed, or are in examples.
    pub variants: Vec<String>,
}

pub(crate) struct Grammar {
    pub rules: Vec<Rule>,
    /// The rule of any `Value`.
    pub anything: RuleId,
    /// Whether the shape has a self-describing position.
    pub has_described: bool,
    /// The structs whose optional fields had to be guessed, by their Rust names.
    pub guessed_structs: Vec<(String, RuleId)>,
    pub flattened_enums: Vec<FlattenedEnum>,
    pub subject: Subject,
    pub graph: Graph,
    /// What is passed to the earlier parts of a tuple, on the way to a later one.
    pub samples: Samples,
}

impl Grammar {
    /// The parts of a value, each with its rule.
    pub fn parts<'a>(
        &'a self,
        id: RuleId,
        tree: &'a Tree,
    ) -> impl Iterator<Item = (RuleId, &'a Tree)> + Clone {
        let parts = tree.parts().iter().enumerate();
        parts.map(move |(index, part)| (self[id].part_of(tree, index), part))
    }

    /// Whether a value of one rule is also one of the other, checks aside.
    pub fn are_alike(&self, a: RuleId, b: RuleId) -> bool {
        let (one, other) = (&self[a], &self[b]);
        match (&one.kind, &other.kind) {
            (Kind::Leaf(one), Kind::Leaf(other)) => one == other,
            _ => a == b || (one.node.is_some() && one.node == other.node),
        }
    }

    /// The levels that a value takes at most.
    pub fn levels(&self, id: RuleId, tree: &Tree) -> u32 {
        let inner = self.parts(id, tree).map(|(id, part)| self.levels(id, part)).max();
        inner.unwrap_or(0) + u32::from(self[id].takes_level)
    }
}

impl Index<RuleId> for Grammar {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id]
    }
}

impl IndexMut<RuleId> for Grammar {
    fn index_mut(&mut self, id: RuleId) -> &mut Rule {
        &mut self.rules[id]
    }
}

/// The nodes of a tree, with one for each byte of a string.
pub(crate) fn bulk(tree: &Tree) -> usize {
    match tree {
        Tree::Text(text) => 1 + text.len(),
        Tree::Bytes(bytes) => 1 + bytes.len(),
        _ => 1 + tree.parts().iter().map(bulk).sum::<usize>(),
    }
}

/// The least and the greatest value of an integer type, as far as an `i128` goes.
pub(crate) fn limits(int: Int) -> (i128, i128) {
    let greatest = int.greatest() >> u32::from(int.signed || int.bits == 128);
    (if int.signed { -1 - greatest as i128 } else { int.least() as i128 }, greatest as i128)
}

/// `None` if the type has no such value.
pub(crate) fn integer(int: Int, value: i128) -> Option<Tree> {
    let number = if int.signed { zigzag(value) } else { value.try_into().ok()? };
    let is_held = (int.least()..=int.greatest()).contains(&number);
    is_held.then_some(Tree::Scalar(Scalar::Int(int, number)))
}

pub(crate) fn integer_of(tree: &Tree) -> Option<i128> {
    match *tree {
        Tree::Scalar(Scalar::Int(int, number)) if int.signed || number >> 127 == 0 => {
            Some(int.value(number))
        }
        _ => None,
    }
}
