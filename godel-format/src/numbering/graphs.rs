//! Graphs on the naturals, as their edges `(from, to)`.
//!
//! An isolated vertex is not part of a value, and relabelling a graph changes its number. All of
//! these are exponential: the edge numbered c takes c bits.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::arithmetic::saturate;
use super::error::at_least;
use super::numerals::natural;
use super::pairings::{interleave_pair, multiset_pair, pair_of, pepis_pair_swapped};
use super::parts::{adapt, numbering};
use super::sequences::{SetOf, bit_set, gap_sequence, list_of};
use super::{Numbering, Pair, Result};

type Vertices = BTreeSet<BigUint>;

/// All sets of the edges that `pairing` numbers, loops included.
pub fn digraph<P: Numbering<Value = Pair>>(pairing: P) -> SetOf<P> {
    SetOf(pairing)
}

/// All sets of edges with from ≤ to.
pub fn undirected_graph() -> SetOf<impl Numbering<Value = Pair>> {
    SetOf(multiset_pair())
}

/// All sets of edges with to ≥ `shifts`·(from + 1), for `shifts ≥ 1`. With 1, these are the acyclic
/// graphs whose labels are in topological order.
pub fn dag(
    pairing: impl Numbering<Value = Pair>,
    shifts: u64,
) -> Result<SetOf<impl Numbering<Value = Pair>>> {
    Ok(SetOf(rising_edge(pairing, at_least(1, "shifts", shifts)?)))
}

fn rising_edge(pairing: impl Numbering<Value = Pair>, shifts: u64) -> impl Numbering<Value = Pair> {
    let floor = move |from: &BigUint| (from + 1u8) * shifts;
    adapt(
        pairing,
        move |(from, rise), _| Ok((from.clone(), floor(&from) + rise)),
        move |(from, to): &Pair, _| {
            let rises = *to >= floor(from);
            ensure!(rises, NotInDomain, "an edge [from, to] needs to >= {shifts} * (from + 1)");
            Ok((from.clone(), to - floor(from)))
        },
    )
}

/// Lists of any edges, whose [`interleave_pair`] numbers are a value of `edges`.
///
/// With [`gap_multiset`](super::sequences::gap_multiset) each multigraph has one number, and its
/// edges come in the order of theirs. With [`gap_sequence`] their order is part of the value.
pub fn multidigraph(
    edges: impl Numbering<Value = Vec<BigUint>>,
) -> impl Numbering<Value = Vec<Pair>> {
    list_of(edges, interleave_pair())
}

/// [`multidigraph`] for the edges with from ≤ to.
pub fn multigraph(
    edges: impl Numbering<Value = Vec<BigUint>>,
) -> impl Numbering<Value = Vec<Pair>> {
    list_of(edges, multiset_pair())
}

/// [`multidigraph`] for the edges with from < to.
pub fn multidag(edges: impl Numbering<Value = Vec<BigUint>>) -> impl Numbering<Value = Vec<Pair>> {
    list_of(edges, rising_edge(interleave_pair(), 1))
}

/// All sets of non-empty sets of vertices.
pub fn hypergraph() -> SetOf<impl Numbering<Value = BTreeSet<BigUint>>> {
    SetOf(non_empty_set())
}

fn non_empty_set() -> impl Numbering<Value = Vertices> {
    numbering(
        |number, budget| bit_set().unrank_within(&(number + 1u8), budget),
        |set: &Vertices, budget| {
            ensure!(!set.is_empty(), NotInDomain, "this set of vertices is empty; give it one");
            Ok(bit_set().rank_within(set, budget)? - 1u8)
        },
    )
}

/// [`hypergraph`] as a bipartite graph: an edge `(2i + 1, 2x)` for each vertex x of hyperedge i,
/// where the hyperedges are counted in the order of their numbers.
pub fn incidence_graph() -> impl Numbering<Value = BTreeSet<Pair>> {
    adapt(
        edges_of_rows(list_of(bit_set(), non_empty_set())),
        |edges, _| Ok(edges.into_iter().map(|(i, x)| ((i << 1u8) + 1u8, x << 1u8)).collect()),
        |edges: &BTreeSet<Pair>, _| {
            let bipartite = edges.iter().all(|(from, to)| from.bit(0) && !to.bit(0));
            ensure!(
                bipartite,
                NotInDomain,
                "the graph is not bipartite by parity; lead each edge from odd to even"
            );
            Ok(edges.iter().map(|(from, to)| (from >> 1u8, to >> 1u8)).collect())
        },
    )
}

/// The digraphs in which the vertices that have outgoing edges are 0, 1, 2, … without a gap.
pub fn dense_adjacency_digraph() -> impl Numbering<Value = BTreeSet<Pair>> {
    edges_of_rows(list_of(gap_sequence(), non_empty_set()))
}

/// All digraphs, as a [`gap_sequence`] of each vertex's [`bit_set`] of successors.
pub fn adjacency_digraph() -> impl Numbering<Value = BTreeSet<Pair>> {
    // The last row is never empty, so its number is stored less 1.
    let rows = adapt(
        gap_sequence(),
        |mut rows, _| {
            rows.iter_mut().rev().take(1).for_each(|last| *last += 1u8);
            Ok(rows)
        },
        |rows: &Vec<BigUint>, _| {
            let mut rows = rows.clone();
            rows.iter_mut().rev().take(1).for_each(|last| *last -= 1u8);
            Ok(rows)
        },
    );
    edges_of_rows(list_of(rows, bit_set()))
}

/// Row i holds the successors of vertex i, up to the last vertex that has any.
fn edges_of_rows(
    rows: impl Numbering<Value = Vec<Vertices>>,
) -> impl Numbering<Value = BTreeSet<Pair>> {
    let edges_from =
        |(from, row): (usize, Vertices)| row.into_iter().map(move |to| (from.into(), to));
    adapt(
        rows,
        move |rows, _| Ok(rows.into_iter().enumerate().flat_map(edges_from).collect()),
        |edges: &BTreeSet<Pair>, budget| {
            let count = edges.last().map_or(0, |(from, _)| saturate(from).saturating_add(1));
            let mut rows = vec![Vertices::new(); budget.take_items(count, "the list of vertices")?];
            for (from, to) in edges {
                rows[saturate(from) as usize].insert(to.clone());
            }
            Ok(rows)
        },
    )
}

/// [`digraph`] under [`interleave_pair`] as the smallest square matrix that holds it, with a row
/// for each `from`. So the last row or the last column has an edge.
pub fn relation_matrix() -> impl Numbering<Value = Vec<Vec<bool>>> {
    fn side(edges: &BTreeSet<Pair>) -> u64 {
        edges.iter().map(|(from, to)| saturate(from.max(to)) + 1).max().unwrap_or(0)
    }
    adapt(
        digraph(interleave_pair()),
        |edges, budget| {
            let side = side(&edges) as usize;
            budget.take_items((side as u64).pow(2), "the matrix")?;
            let mut matrix = vec![vec![false; side]; side];
            for (from, to) in &edges {
                matrix[saturate(from) as usize][saturate(to) as usize] = true;
            }
            Ok(matrix)
        },
        |matrix: &Vec<Vec<bool>>, _| {
            let (rows, mut edges) = (matrix.len(), BTreeSet::new());
            for (from, row) in matrix.iter().enumerate() {
                ensure!(
                    row.len() == rows,
                    NotInDomain,
                    "the matrix is not square; give row {from} {rows} columns"
                );
                edges.extend((0..rows).filter(|&to| row[to]).map(|to| (from.into(), to.into())));
            }
            let smallest = side(&edges) == rows as u64;
            ensure!(smallest, NotInDomain, "the last row and column are all zeros; drop them");
            Ok(edges)
        },
    )
}

/// All sets of transitions `((from state, to state), (bit read, bit written))`.
pub fn bit_transducer() -> SetOf<impl Numbering<Value = (Pair, (bool, bool))>> {
    let join = |state: &BigUint, bit: bool| (state << 1u8) + u8::from(bit);
    SetOf(adapt(
        interleave_pair(),
        |(x, y), _| Ok(((&x >> 1u8, &y >> 1u8), (x.bit(0), y.bit(0)))),
        move |((from, to), (read, written)), _| Ok((join(from, *read), join(to, *written))),
    ))
}

/// The pairs of a finite set and a natural: the web of a graph model of the λ-calculus.
pub fn graph_model() -> impl Numbering<Value = (BTreeSet<BigUint>, BigUint)> {
    pair_of(pepis_pair_swapped(), (bit_set(), natural()))
}
