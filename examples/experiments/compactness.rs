//! Each numbering spells the same number in another way, and some ways are shorter.

use godel_format::BigUint;
use godel_format::numbering::logic::{Decision, complete_bdd, reduced_bdd};
use godel_format::numbering::numerals::natural;
use godel_format::numbering::permutations::permutation;
use godel_format::numbering::sequences::{Members, bit_set, gap_sequence, list_of};
use godel_format::numbering::trees::hereditary_tree;
use godel_format::numbering::{Numbering, Tree};

use crate::Result;
use crate::plot::{Panel, figure};

const NUMBER: u128 = 123456789012345678901234567890;
/// The numberings of lists, and then those of decision diagrams.
const NAMES: [&str; 5] = ["bit_set", "permutation", "gap_sequence", "reduced_bdd", "complete_bdd"];

/// The sizes under each of `NAMES`. A diagram has only nodes.
#[derive(Default)]
struct Sizes {
    members: Vec<usize>,
    sums: Vec<usize>,
    nodes: Vec<usize>,
}

impl Sizes {
    fn of(number: &BigUint) -> Result<Self> {
        let mut sizes = Self::default();
        sizes.add_list(bit_set(), number)?;
        sizes.add_list(permutation(), number)?;
        sizes.add_list(gap_sequence(), number)?;
        for diagram in [reduced_bdd().unrank(number)?, complete_bdd().unrank(number)?] {
            sizes.nodes.push(nodes(&diagram.tree, Decision::children));
        }
        Ok(sizes)
    }

    fn add_list(&mut self, list: impl Numbering<Value: Members>, number: &BigUint) -> Result<()> {
        let members = list_of(&list, natural()).unrank(number)?;
        self.members.push(members.len());
        self.sums.push(members.iter().sum::<BigUint>().try_into()?);
        self.nodes.push(nodes(&hereditary_tree(list).unrank(number)?, Tree::children));
        Ok(())
    }
}

fn nodes<T>(tree: &T, children: fn(&T) -> &[T]) -> usize {
    1 + children(tree).iter().map(|child| nodes(child, children)).sum::<usize>()
}

pub fn run() -> Result<Option<String>> {
    let Sizes { members, sums, nodes } = Sizes::of(&NUMBER.into())?;
    println!("n = {NUMBER}\n{:<14}{:>8}{:>8}{:>12}", "", "members", "sum", "tree nodes");
    for (row, name) in NAMES.iter().enumerate() {
        let cell = |column: &[usize]| column.get(row).map(usize::to_string).unwrap_or_default();
        println!("{name:<14}{:>8}{:>8}{:>12}", cell(&members), cell(&sums), cell(&nodes));
    }

    let small = (0..256u32).map(|n| Sizes::of(&n.into())).collect::<Result<Vec<_>>>()?;
    let powers = (0..160).map(|k| Sizes::of(&BigUint::from(3u8).pow(k)));
    let powers = powers.collect::<Result<Vec<_>>>()?;
    let panels = [
        panel("Members, of which the set and the sequence have as many", "n", &small, |sizes| {
            &sizes.members
        }),
        panel("Sum of the members", "n", &small, |sizes| &sizes.sums),
        panel("Nodes of the hereditary tree or BDD", "n", &small, |sizes| &sizes.nodes),
        panel("Nodes for large numbers", "k, where n = 3^k", &powers, |sizes| &sizes.nodes),
    ];
    figure(&panels, 2, (600, 420)).map(Some)
}

fn panel(title: &str, x_label: &'static str, all: &[Sizes], pick: fn(&Sizes) -> &[usize]) -> Panel {
    let points = |row: usize| {
        all.iter().enumerate().map(|(x, sizes)| (x as f64, pick(sizes)[row] as f64)).collect()
    };
    let lines = (0..pick(&all[0]).len()).map(|row| (NAMES[row], points(row))).collect();
    Panel::Lines { title: title.into(), x_label, lines }
}

#[test]
fn a_number_has_the_papers_sizes() {
    let sizes = Sizes::of(&NUMBER.into()).unwrap();
    assert_eq!(sizes.members, [54, 28, 54]);
    assert_eq!(sizes.sums, [2690, 378, 43]);
    assert_eq!(sizes.nodes[..3], [627, 276, 91]);
}

#[test]
fn a_diagram_counts_its_tests_and_leaves() {
    // Number 7 is the conjunction of two variables.
    assert_eq!(Sizes::of(&7u8.into()).unwrap().nodes[3..], [5, 7]);
}
