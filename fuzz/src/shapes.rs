//! The laws on shapes that are built from the input.

use arbitrary::Unstructured;
use godel_serde::{Codec, ErrorKind};

use crate::dynamic::{Dynamic, Kind, NEVER, NODES, Spec};
use crate::laws::Laws;

/// The leaves string, bytes and `Value`.
const INFINITE_LEAVES: [usize; 3] = [NODES + 6, NODES + 7, NODES + 8];

/// The input picks a shape and a depth limit. The rest is a message, and the choices of a value.
pub fn shapes(input: &[u8]) {
    let mut input = Unstructured::new(input);
    let spec = Spec::choose(&mut |count| input.choose_index(count).unwrap_or(0));
    let depth = *input.choose(&[20, 3, 2, 1, 0]).unwrap_or(&20);
    let rest = input.take_rest();
    spec.install();
    let (codec, facts) = (Codec::<Dynamic>::new().unwrap(), Facts::of(&spec));
    if !facts.inhabited[0] {
        return assert_eq!(codec.decode(rest).unwrap_err().kind(), ErrorKind::Refused);
    }
    let laws = Laws::new(&codec, depth);
    laws.bytes_come_back(rest, |value| !facts.is_infinite() || facts.levels(0, value) > depth);

    let mut choices = Unstructured::new(rest);
    if let Some(value) = spec.value(&mut |count| choices.choose_index(count).unwrap_or(0)) {
        laws.value_comes_back(&value, true);
    }
}

/// What the laws need to know of a shape, worked out apart from the codec.
struct Facts<'a> {
    nodes: &'a [(Kind, Vec<usize>)],
    /// By node or leaf.
    inhabited: [bool; NEVER + 1],
}

impl<'a> Facts<'a> {
    fn of(spec: &'a Spec) -> Self {
        let mut inhabited = std::array::from_fn(|id| (NODES..NEVER).contains(&id));
        for (id, (kind, parts)) in (0..NODES).flat_map(|_| spec.0.iter().enumerate()) {
            inhabited[id] = match kind {
                Kind::Product => parts.iter().all(|&part| inhabited[part]),
                Kind::Sum => parts.iter().any(|&part| inhabited[part]),
                _ => true,
            };
        }
        Self { nodes: &spec.0, inhabited }
    }

    /// The parts that some value of the node holds.
    fn parts(&self, id: usize) -> Vec<usize> {
        let Some((kind, parts)) = self.nodes.get(id) else { return Vec::new() };
        let held: Vec<_> = parts.iter().copied().filter(|&part| self.inhabited[part]).collect();
        if *kind == Kind::Sum || held.len() == parts.len() { held } else { Vec::new() }
    }

    /// The parts of the node, their parts, and so on.
    fn inside(&self, id: usize) -> Vec<usize> {
        let (mut found, mut open) = (Vec::new(), self.parts(id));
        while let Some(part) = open.pop() {
            if !found.contains(&part) {
                found.push(part);
                open.extend(self.parts(part));
            }
        }
        found
    }

    fn holds_itself(&self, id: usize) -> bool {
        self.inside(id).contains(&id)
    }

    fn is_infinite(&self) -> bool {
        self.inside(0).into_iter().chain([0]).any(|id| {
            let is_sequence = matches!(self.nodes.get(id), Some((Kind::Seq, _)));
            INFINITE_LEAVES.contains(&id)
                || self.holds_itself(id)
                || (is_sequence && !self.parts(id).is_empty())
        })
    }

    /// The most choices on a cycle that lie on one path through the value. With more than the depth
    /// limit, one of them was forced. Any path counts, since an infinite key is final by itself.
    fn levels(&self, id: usize, value: &Dynamic) -> u32 {
        let Some((kind, parts)) = self.nodes.get(id) else { return 0 };
        let children: Vec<(usize, &Dynamic)> = match value {
            Dynamic::Product(fields) => fields.iter().enumerate().collect(),
            Dynamic::Variant(index, payload) => vec![(*index, payload)],
            Dynamic::Option(inner) => inner.iter().map(|inner| (0, &**inner)).collect(),
            Dynamic::Seq(items) => items.iter().map(|item| (0, item)).collect(),
            Dynamic::Set(members) => members.iter().map(|member| (0, member)).collect(),
            Dynamic::Map(map) => {
                map.iter().flat_map(|(key, value)| [(0, key), (1, value)]).collect()
            }
            leaf => panic!("{leaf:?} is no {kind:?}"),
        };
        let below = children.into_iter().map(|(index, child)| self.levels(parts[index], child));
        below.max().unwrap_or(0) + u32::from(*kind != Kind::Product && self.holds_itself(id))
    }
}
