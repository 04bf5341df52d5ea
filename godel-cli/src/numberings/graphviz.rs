//! Values as Graphviz source.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Display;

use godel_format::BigUint;
use godel_format::numbering::logic::Decision;
use godel_format::numbering::numerals::Power;
use godel_format::numbering::trees::tree_to_word;
use godel_format::numbering::{Budget, Iso, Pair, Result, Term, Tree, refold};

use super::forms::Form;
use super::json::{self, Json, Scalar};

/// What a numbering's JSON values depict.
#[derive(Clone, Copy)]
pub enum Drawing {
    Tree,
    /// A tree's parentheses, as bits or as a string.
    Word,
    Term,
    Powers,
    Decisions,
    Directed,
    Undirected,
    Matrix,
    Hypergraph,
    Transducer,
}

/// Draws a value that a numbering with this drawing has given.
pub fn draw(drawing: Drawing, value: &Json) -> Result<String> {
    let budget = &Budget::default();
    let mut dot = Dot::new(!matches!(drawing, Drawing::Undirected | Drawing::Hypergraph));
    match drawing {
        Drawing::Tree => dot.plain_tree(&Tree::read(value, budget)?)?,
        Drawing::Word => {
            let word = match value {
                Term::Var(Scalar::Text(word)) => word.chars().map(|c| c == ')').collect(),
                _ => Form::read(value, budget)?,
            };
            dot.plain_tree(&tree_to_word().backward(&word)?)?;
        }
        Drawing::Term => dot.tree(value, term_node)?,
        Drawing::Powers => {
            let root = Power { digit: 0, exponent: Form::read(value, budget)? };
            dot.tree(&root, |power| match power.digit {
                0 => (POINT.into(), &power.exponent),
                digit => (label(digit), &power.exponent),
            })?;
        }
        Drawing::Decisions => {
            let tree = json::fields(value, ["variables", "tree"]).map_or(value, |[_, tree]| tree);
            dot.decisions(&Decision::read(tree, budget)?)?;
        }
        Drawing::Directed | Drawing::Undirected => {
            for (from, to) in Vec::<Pair>::read(value, budget)? {
                dot.edge(from, to, "");
            }
        }
        Drawing::Matrix => {
            for (from, row) in Vec::<Vec<bool>>::read(value, budget)?.iter().enumerate() {
                dot.node(from, "");
                (0..row.len()).filter(|&to| row[to]).for_each(|to| dot.edge(from, to, ""));
            }
        }
        Drawing::Hypergraph => {
            for (at, vertices) in Vec::<BTreeSet<BigUint>>::read(value, budget)?.iter().enumerate()
            {
                dot.node(format_args!("e{at}"), POINT);
                vertices.iter().for_each(|vertex| dot.edge(format_args!("e{at}"), vertex, ""));
            }
        }
        Drawing::Transducer => {
            for ((from, to), (read, written)) in Vec::<(Pair, Pair)>::read(value, budget)? {
                dot.edge(from, to, &label(format_args!("{read}/{written}")));
            }
        }
    }
    Ok(dot.source + "}")
}

const POINT: &str = "shape=point";

/// A label that shows `text` as it is. Graphviz would act on quotes, backslashes and entities.
fn label(text: impl Display) -> String {
    let mut label = String::from("label=\"");
    for character in text.to_string().chars() {
        match character {
            '"' | '\\' => label.extend(['\\', character]),
            '&' => label.push_str("&amp;"),
            _ if character.is_control() => {
                label.extend(['\\'].into_iter().chain(character.escape_default()));
            }
            _ => label.push(character),
        }
    }
    label + "\""
}

fn boxed(text: impl Display) -> String {
    label(text) + ", shape=box"
}

fn term_node(term: &Json) -> (String, &[Json]) {
    let name = |json: &Json, prefix: &str| match json {
        Term::Var(Scalar::Text(name)) => name.clone(),
        Term::Var(Scalar::Integer(index)) => format!("{prefix}{index}"),
        Term::Fun(..) => json::write(json),
    };
    match (json::fields(term, ["var"]), term.children()) {
        (Some([variable]), _) => (boxed(name(variable, "x")), &[]),
        (None, [symbol, arguments]) => (label(name(symbol, "")), arguments.children()),
        (None, constant) => (label(name(constant.first().unwrap_or(term), "")), &[]),
    }
}

struct Dot {
    source: String,
    arrow: &'static str,
}

impl Dot {
    fn new(directed: bool) -> Self {
        let (keyword, arrow) = if directed { ("digraph", "->") } else { ("graph", "--") };
        Self { source: format!("{keyword} {{\n"), arrow }
    }

    fn node(&mut self, node: impl Display, attributes: &str) {
        self.source += &match attributes {
            "" => format!("  {node};\n"),
            _ => format!("  {node} [{attributes}];\n"),
        };
    }

    fn edge(&mut self, from: impl Display, to: impl Display, attributes: &str) {
        let arrow = self.arrow;
        self.node(format_args!("{from} {arrow} {to}"), attributes);
    }

    /// `open` gives a node's attributes and its children.
    fn tree<T>(&mut self, root: &T, open: impl Fn(&T) -> (String, &[T])) -> Result<()> {
        self.source += "  ordering=out;\n";
        let mut count = 0;
        let visit = |(parent, tree): (Option<usize>, _)| {
            let (node, (attributes, children)) = (count, open(tree));
            count += 1;
            self.node(format_args!("n{node}"), &attributes);
            if let Some(parent) = parent {
                self.edge(format_args!("n{parent}"), format_args!("n{node}"), "");
            }
            Ok(((), children.iter().map(move |child| (Some(node), child))))
        };
        refold((None, root), visit, |(), _| Ok(()))
    }

    fn plain_tree(&mut self, root: &Tree) -> Result<()> {
        self.tree(root, |tree| match tree {
            Tree::Atom(atom) => (boxed(atom), &[]),
            Tree::Node(children) => (POINT.into(), children),
        })
    }

    /// Equal subtrees are drawn once, and the edge for a false variable is dashed.
    fn decisions(&mut self, root: &Decision) -> Result<()> {
        let mut drawn = HashMap::new();
        let close = |tree: &Decision, branches: Vec<usize>| {
            let attributes = match tree {
                Decision::Leaf(result) => boxed(result),
                Decision::Test(variable, _) => label(format_args!("x{variable}")),
            };
            let node = drawn.len();
            let entry = drawn.entry((attributes, branches));
            Ok(*entry.or_insert_with_key(|(attributes, branches)| {
                self.node(format_args!("n{node}"), attributes);
                for (branch, style) in branches.iter().zip(["", "style=dashed"]) {
                    self.edge(format_args!("n{node}"), format_args!("n{branch}"), style);
                }
                node
            }))
        };
        refold(root, |tree| Ok((tree, tree.children())), close).map(drop)
    }
}
