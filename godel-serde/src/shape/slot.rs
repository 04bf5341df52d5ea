//! The shape laid out for walking. A slot is a node at one place and in one code, with all that
//! the hot paths need beside it; a node's children are adjacent slots.

use godel_format::wire::Truncated;

use super::{Form, Int, Label, Place, Size};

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
    RecursiveOption,
    FinalEnum,
    /// In a schema: `Fields` and either kind of enum, for a type that is known to agree.
    TheirFields,
    TheirEnum,
    // The rest are in no shape. They stand for what the decoder or the encoder holds.
    /// A variant's index, as an identifier.
    Index,
    /// A field's or a variant's name, as an identifier or a key.
    Name,
    /// A part whose slot must still be asked for.
    Pending,
    /// The payload of a variant that came as a bare name or index.
    Absent,
    /// A key that is a message or a code word of its own.
    Apart,
    /// A part that a source gives, or that a sink takes.
    Foreign,
    /// A source's part at which it stops the type, even if that accepts it.
    LastForeign,
}

/// A field that is not simply the next on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hook {
    None,
    /// The last infinite field, where finite ones follow it.
    FinalField,
    /// The first of those.
    Tail,
    /// No field: it follows the last one.
    End,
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

#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub op: Op,
    pub form: Form,
    pub mode: Mode,
    pub hook: Hook,
    pub recursive: bool,
    /// What `is_human_readable` says here.
    pub is_readable: bool,
    /// A `Value` position whose type may not give back what it wrote.
    pub unfaithful: bool,
    /// A tuple struct, whose calls do not show whether each field is written where it is read.
    pub needs_audit: bool,
    /// An `Op::Enum` whose variants are all units.
    pub has_units_alone: bool,
    /// The number of fields of an `Op::Fields` in which a field of a primitive type is sure to have
    /// that type's own code; otherwise `u32::MAX`.
    pub exact_fields: u32,
    pub node: u32,
    pub parent: u32,
    /// Its position in its parent.
    pub part: u32,
    pub(super) first: u32,
    pub(super) len: u32,
    /// The name that takes `Serialize` here with no further questions, if any does.
    pub shortcut: Label,
    /// As a variant: its tag's code word and width, before the final code's arithmetic.
    pub tag: (u32, u32),
    /// As a variant at position `n`: the variant whose tag is `n`.
    pub with_tag: u32,
    /// A sum's code for its tags. In the final code these two are about the finite variants.
    pub tags: Truncated,
}

// Constants and not statics, so that users' crates can see their fields when they inline.
impl Slot {
    /// An element of a byte string.
    pub const BYTE: &Self = &Self::marker(Op::U8, Form::Int(Int::new(8, false)), false);
    pub const INDEX: &Self = &Self::marker(Op::Index, Form::Unit, true);
    pub const NAME: &Self = &Self::marker(Op::Name, Form::Unit, true);
    pub const PENDING: &Self = &Self::marker(Op::Pending, Form::Unit, false);
    pub const ABSENT: &Self = &Self::marker(Op::Absent, Form::Unit, false);

    pub(super) const fn bare(form: Form, mode: Mode) -> Self {
        Self {
            op: Op::Other,
            form,
            mode,
            hook: Hook::None,
            recursive: false,
            is_readable: matches!(form, Form::Any),
            unfaithful: false,
            needs_audit: false,
            has_units_alone: false,
            exact_fields: u32::MAX,
            node: 0,
            parent: 0,
            part: 0,
            first: 0,
            len: 0,
            shortcut: Label::NONE,
            tag: (0, 0),
            with_tag: 0,
            tags: Truncated::new(1),
        }
    }

    const fn marker(op: Op, form: Form, is_readable: bool) -> Self {
        Self { op, is_readable, ..Self::bare(form, Mode::Delimited) }
    }

    /// A slot for a type that is known to make the call of this op.
    pub const fn of_primitive(op: Op) -> Self {
        Self::marker(op, Form::Unit, false)
    }

    /// A position inside a `Value`.
    #[inline]
    pub fn any(mode: Mode) -> &'static Self {
        match mode {
            Mode::Delimited => const { &Self::marker(Op::Any, Form::Any, true) },
            Mode::Final => const { &Self::bare(Form::Any, Mode::Final) },
            Mode::Key => const { &Self::bare(Form::Any, Mode::Key) },
            Mode::OtherKey => const { &Self::bare(Form::Any, Mode::OtherKey) },
        }
    }

    /// Stands for this key where it is read apart.
    pub fn apart(&self) -> &'static Self {
        match self.form {
            Form::Any => const { &Self::marker(Op::Apart, Form::Any, true) },
            _ => const { &Self::marker(Op::Apart, Form::Unit, false) },
        }
    }

    /// A part of a source or a sink.
    pub fn foreign(is_readable: bool, is_last: bool) -> &'static Self {
        match (is_readable, is_last) {
            (false, false) => const { &Self::marker(Op::Foreign, Form::Any, false) },
            (true, false) => const { &Self::marker(Op::Foreign, Form::Any, true) },
            (false, true) => const { &Self::marker(Op::LastForeign, Form::Any, false) },
            (true, true) => const { &Self::marker(Op::LastForeign, Form::Any, true) },
        }
    }

    #[inline(always)]
    pub fn is_final(&self) -> bool {
        matches!(self.mode, Mode::Final | Mode::OtherKey)
    }

    /// A map's are its key, its value, and in the final code the value of its last possible key.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn children<'s>(&self, slots: &'s [Slot]) -> &'s [Slot] {
        let first = self.first as usize;
        &slots[first..first + self.len as usize]
    }

    /// A product's fields, their `Hook::End`, and slots that mean nothing to it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fields<'s>(&self, slots: &'s [Slot]) -> &'s [Slot] {
        slots.get(self.first as usize..).unwrap_or_default()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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
}
