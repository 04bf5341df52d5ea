//! Finding, for a place, a value that its type accepts.
//!
//! Which places have a sample decides how far into a tuple the tracer gets, so the candidates here
//! and in `search` are part of the format.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::{Subject, search};
use crate::ground::error::{Clue, Error};
use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::shape::Tree;
use crate::shape::{Form, Graph, NodeId, Place, ROOT};

pub(super) const TEXTS: [&str; 12] = [
    "",
    "0",
    "a",
    "a:",
    "0.0.0",
    "1970-01-01",
    "00:00:00",
    "1970-01-01T00:00:00",
    "1970-01-01T00:00:00Z",
    "00000000-0000-0000-0000-000000000000",
    "0.0.0.0",
    "0.0.0.0:0",
];

/// Byte strings of zeros are tried at each length up to this.
const LONGEST_BYTES: usize = 64;

/// A table that grows with the graph.
#[derive(Clone, Debug, Default)]
struct ByPlace<T>(Vec<Vec<T>>);

impl<T: Default> ByPlace<T> {
    fn get(&self, Place { node, part }: Place) -> Option<&T> {
        let is_there = node < self.0.len() && part < self.0[node].len();
        if is_there { Some(&self.0[node][part]) } else { None }
    }

    fn at(&mut self, Place { node, part }: Place) -> &mut T {
        if self.0.len() <= node {
            self.0.resize_with(node + 1, Vec::new);
        }
        if self.0[node].len() <= part {
            self.0[node].resize_with(part + 1, T::default);
        }
        &mut self.0[node][part]
    }
}

/// Values that the type accepts, by place; the first of each is the simplest.
#[derive(Clone, Debug, Default)]
pub(crate) struct Samples(ByPlace<Vec<Tree>>);

impl Samples {
    pub const NONE: Self = Self(ByPlace(Vec::new()));

    /// Looks for samples at every place.
    pub fn complete(subject: Subject, graph: &Graph) -> Self {
        let mut sampler = Sampler { is_thorough: true, ..Sampler::new(subject) };
        let places = |node| (0..graph[node].parts.len()).map(move |part| Place { node, part });
        sampler.find_all(graph, (0..graph.nodes.len()).flat_map(places).collect(), None);
        sampler.samples
    }

    pub fn all(&self, place: Place) -> &[Tree] {
        self.0.get(place).map_or(&[], Vec::as_slice)
    }

    pub fn first(&self, place: Place) -> Option<&Tree> {
        self.all(place).first()
    }

    pub fn push(&mut self, place: Place, sample: Tree) {
        self.0.at(place).push(sample);
    }

    /// A value of `place`'s node that has `part` at `place`, and samples elsewhere.
    pub fn around(&self, graph: &Graph, place: Place, part: Tree) -> Option<Tree> {
        let node = &graph[place.node];
        if node.asked.is_sum() {
            return Some(Tree::variant(place.part, part));
        }
        let parts = (0..node.parts.len()).map(|index| match index == place.part {
            true => Some(part.clone()),
            false => self.first(Place { part: index, ..place }).cloned(),
        });
        parts.collect::<Option<Vec<_>>>().map(Tree::list)
    }

    /// A value of the traced type that has `tree` at `place`.
    pub fn embed(&self, graph: &Graph, mut place: Place, mut tree: Tree) -> Option<Tree> {
        while place != ROOT {
            tree = self.around(graph, place, tree)?;
            place = graph[place.node].origin;
        }
        Some(tree)
    }
}

/// A way to make a candidate, so that none is offered twice at one place.
#[derive(Clone, Copy)]
enum Recipe {
    /// Those that need no other samples.
    Own,
    /// The sample of another place of the same node.
    Shared,
    /// From the samples of all the parts.
    Whole,
    Variant(usize),
}

pub(super) struct Sampler {
    subject: Subject,
    pub samples: Samples,
    by_node: BTreeMap<NodeId, Tree>,
    tried: ByPlace<Vec<bool>>,
    panicked: RefCell<BTreeSet<Place>>,
    /// Whether to find a sample for each variant of a tagged enum.
    is_thorough: bool,
}

impl Sampler {
    pub fn new(subject: Subject) -> Self {
        let (samples, by_node, tried, panicked) = Default::default();
        Self { subject, samples, by_node, tried, panicked, is_thorough: false }
    }

    /// Whether `place` has a sample, as far as the graph is known.
    pub fn find(&mut self, graph: &Graph, place: Place) -> bool {
        self.find_all(graph, vec![place], Some(place));
        self.samples.first(place).is_some()
    }

    /// Finds the samples that the route to `place` passes.
    pub fn pave(&mut self, graph: &Graph, place: Place) {
        for step in graph.route(place) {
            if graph[step.node].is_ordered() || graph[step.node].is_map() {
                (0..step.part).for_each(|part| _ = self.find(graph, Place { part, ..step }));
            }
        }
    }

    /// Works in rounds, each from the samples of the rounds before, so that samples stay shallow.
    fn find_all(&mut self, graph: &Graph, mut wanted: Vec<Place>, enough: Option<Place>) {
        let mut expanded = BTreeSet::new();
        while enough.is_none_or(|place| self.samples.first(place).is_none()) {
            wanted.retain(|&place| self.samples.first(place).is_none());
            let found: Vec<_> = wanted.iter().map(|&place| self.try_place(graph, place)).collect();
            let mut progressed = false;
            for (index, samples) in found.into_iter().enumerate() {
                let (place, node) = (wanted[index], graph.at(wanted[index]));
                if let Some(sample) = samples.first() {
                    progressed = true;
                    self.by_node.entry(node).or_insert_with(|| sample.clone());
                    for part in alike_from(graph, place) {
                        self.samples.0.at(Place { part, ..place }).clone_from(&samples);
                    }
                } else if enough.is_some() && node != Graph::UNKNOWN && expanded.insert(node) {
                    progressed = true;
                    wanted
                        .extend((0..graph[node].children().len()).map(|part| Place { node, part }));
                }
            }
            if !progressed {
                return;
            }
        }
    }

    fn offer(&self, graph: &Graph, place: Place, tree: &Tree) -> Option<Result<(), Error>> {
        let outcome = self.subject.offer(graph, &self.samples, place, tree);
        if matches!(&outcome, Some(Err(error)) if error.clue() == Some(Clue::Panicked)) {
            self.panicked.borrow_mut().insert(place);
        }
        outcome
    }

    /// Whether the type has panicked on a candidate for this place, or for a place within it.
    pub fn has_panicked_within(&self, graph: &Graph, place: Place) -> bool {
        let (panicked, mut open, mut seen) = (self.panicked.borrow(), vec![place], BTreeSet::new());
        while let Some(place) = open.pop().filter(|_| !panicked.is_empty()) {
            let node = graph.at(place);
            if panicked.contains(&place) {
                return true;
            }
            if node != Graph::UNKNOWN && seen.insert(node) {
                open.extend((0..graph[node].children().len()).map(|part| Place { node, part }));
            }
        }
        false
    }

    fn accepts(&self, graph: &Graph, place: Place, tree: &Tree) -> bool {
        matches!(self.offer(graph, place, tree), Some(Ok(())))
    }

    /// Whether the recipe was not tried at this place before. From now on it has been.
    fn is_new(&mut self, place: Place, recipe: Recipe) -> bool {
        let index = match recipe {
            Recipe::Own => 0,
            Recipe::Shared => 1,
            Recipe::Whole => 2,
            Recipe::Variant(variant) => 3 + variant,
        };
        let tried = self.tried.at(place);
        tried.resize(tried.len().max(index + 1), false);
        !core::mem::replace(&mut tried[index], true)
    }

    /// Whether the route to a place has the samples that it needs.
    fn is_reachable(&self, graph: &Graph, place: Place) -> bool {
        let mut step = place;
        while step != ROOT {
            let needs_sample = step.part > 0 && graph[step.node].is_ordered();
            if needs_sample && self.samples.first(Place { part: step.part - 1, ..step }).is_none() {
                return false;
            }
            step = graph[step.node].origin;
        }
        graph.at(place) != Graph::UNKNOWN
    }

    fn try_place(&mut self, graph: &Graph, place: Place) -> Vec<Tree> {
        let id = graph.at(place);
        if graph[place.node].asked == Form::Option && place.part == 0 {
            return vec![Tree::UNIT];
        }
        if !self.is_reachable(graph, place) {
            return Vec::new();
        }
        let (node, form) = (&graph[id], graph[id].form());
        let wants_all = self.is_thorough && graph.is_adjacently_tagged(id);
        if let Some(shared) = self.by_node.get(&id).filter(|_| !wants_all).cloned()
            && self.is_new(place, Recipe::Shared)
            && self.accepts(graph, place, &shared)
        {
            return vec![shared];
        }
        // Candidates are made only when their turn comes: most places take the first.
        let others = if form.is_sum() { node.parts.len() } else { 0 };
        let whole = (form == Form::Product || form.is_collection()).then_some(Recipe::Whole);
        for recipe in [Recipe::Own].into_iter().chain((0..others).map(Recipe::Variant)).chain(whole)
        {
            let has_sample = |part| self.samples.first(Place { node: id, part }).is_some();
            let is_ready = match recipe {
                Recipe::Variant(variant) => has_sample(variant),
                Recipe::Whole => (0..node.parts.len()).all(has_sample),
                _ => true,
            };
            if is_ready && self.is_new(place, recipe) {
                let found = self.follow(graph, place, recipe);
                if !found.is_empty() {
                    return found;
                }
            }
        }
        Vec::new()
    }

    /// The samples that a recipe gives, if its parts have theirs.
    fn follow(&self, graph: &Graph, place: Place, recipe: Recipe) -> Vec<Tree> {
        let (node, form) = (graph.at(place), graph[graph.at(place)].form());
        let part = |part| self.samples.all(Place { node, part })[0].clone();
        let accepted = |tree: &Tree| self.accepts(graph, place, tree);
        let found = match recipe {
            Recipe::Own if form == Form::Any => return self.search(graph, place, &Tree::any),
            Recipe::Whole if graph.is_adjacently_tagged(node) => {
                return self.search_adjacent(graph, place);
            }
            Recipe::Whole => {
                let whole = Tree::list((0..graph[node].parts.len()).map(part));
                match accepted(&whole) {
                    true => Some(whole),
                    false => Some(whole.map_scalars(&one_for_zero)).filter(accepted),
                }
            }
            Recipe::Variant(variant) => {
                Some(Tree::variant(variant, part(variant))).filter(accepted)
            }
            _ => own_candidates(form).into_iter().find(accepted),
        };
        found.into_iter().collect()
    }

    fn search(&self, graph: &Graph, place: Place, wrap: &dyn Fn(Value) -> Tree) -> Vec<Tree> {
        let mut test = |value: &Value| match self.offer(graph, place, &wrap(value.clone())) {
            Some(Ok(())) => Ok(()),
            refusal => Err(refusal.and_then(Result::err).and_then(|error| error.clue())),
        };
        search::accepted_values(&mut test, self.is_thorough).into_iter().map(wrap).collect()
    }

    /// The content must suit the tag, so it is sought for each variant.
    fn search_adjacent(&self, graph: &Graph, place: Place) -> Vec<Tree> {
        let tag = graph[graph.at(place)].parts[0].node;
        let found = (0..graph[tag].parts.len()).flat_map(|variant| {
            let wrap =
                |content| Tree::list([Tree::variant(variant, Tree::UNIT), Tree::any(content)]);
            self.search(graph, place, &wrap)
        });
        found.take(if self.is_thorough { usize::MAX } else { 1 }).collect()
    }
}

/// The part at `place`, and in a long array those after it that are like it.
fn alike_from(graph: &Graph, place: Place) -> impl Iterator<Item = usize> {
    let parts = &graph[place.node].parts;
    let end = if graph[place.node].is_long_tuple() { parts.len() } else { place.part + 1 };
    (place.part..end).take_while(move |&part| parts[part].node == graph.at(place))
}

fn one_for_zero(scalar: Scalar) -> Scalar {
    match scalar {
        Scalar::Int(int, 0) => Scalar::Int(int, 1 + u128::from(int.signed)),
        Scalar::F32(0) => Scalar::F32(1f32.to_bits()),
        Scalar::F64(0) => Scalar::F64(1f64.to_bits()),
        _ => scalar,
    }
}

/// The candidates that need no other samples, simplest first.
pub(crate) fn own_candidates(form: Form) -> Vec<Tree> {
    let scalars = |scalars: &[Scalar]| scalars.iter().copied().map(Tree::Scalar).collect();
    let zero_and_one = |zero| scalars(&[zero, one_for_zero(zero)]);
    match form {
        Form::Unit => vec![Tree::UNIT],
        Form::Bool => scalars(&[Scalar::Bool(false), Scalar::Bool(true)]),
        Form::Int(int) if int.nonzero => scalars(&[one_for_zero(Scalar::Int(int, 0))]),
        Form::Int(int) => zero_and_one(Scalar::Int(int, 0)),
        Form::F32 => zero_and_one(Scalar::F32(0)),
        Form::F64 => zero_and_one(Scalar::F64(0)),
        Form::Char => scalars(&['\0', '0', 'a'].map(Scalar::Char)),
        Form::Text => TEXTS.map(|text| Tree::Text(text.into())).into(),
        Form::Bytes => {
            static ZEROS: [u8; LONGEST_BYTES] = [0; LONGEST_BYTES];
            (0..=LONGEST_BYTES).map(|len| Tree::Bytes(ZEROS[..len].into())).collect()
        }
        Form::Option => vec![Tree::variant(0, Tree::UNIT)],
        Form::Seq | Form::Pairs | Form::Map | Form::Set => vec![Tree::list([])],
        Form::Any | Form::Enum | Form::Product => Vec::new(),
    }
}
