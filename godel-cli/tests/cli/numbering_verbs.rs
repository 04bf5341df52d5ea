use std::io::{BufRead, BufReader, Write};

use godel_cli::numberings::registry;

use crate::samples::case;
use crate::{command, godel, numbering, parse};

#[track_caller]
fn assert_prints(arguments: &[&str], expected: &str) {
    assert_eq!(godel(arguments, ""), Ok(format!("{expected}\n")));
}

#[track_caller]
fn assert_says(arguments: &[&str], input: impl AsRef<[u8]>, part: &str) {
    let message = godel(arguments, input).unwrap_err();
    assert!(message.contains(part), "{message}");
}

#[test]
fn ranks_and_unranks_arguments() {
    assert_prints(&["unrank", "bit_set", "882"], "[1,4,5,6,8,9]");
    assert_prints(&["rank", "signed_integer", "-152"], "303");
    assert_prints(&["rank", "bijective_digits", "[1, 0]", "--params", r#"{"base":3}"#], "5");
    assert_prints(&["rank", "interleaved_term", r#"{"args":[],"fun":"0"}"#], "1");
}

#[test]
fn large_integers_are_exact_and_quoted_above_two_to_the_53() {
    assert_prints(&["unrank", "signed_integer", "18014398509481984"], "9007199254740992");
    assert_prints(&["unrank", "signed_integer", "18014398509481985"], "\"-9007199254740993\"");
    for value in ["100000000000000000000001", "\"100000000000000000000001\""] {
        assert_prints(&["rank", "signed_integer", value], "200000000000000000000002");
    }
}

#[test]
fn reads_any_count_of_values_from_standard_input() {
    assert_eq!(godel(&["unrank", "bit_set"], "1\r\n\r\n2 3"), Ok("[0]\n[1]\n[0,1]\n".into()));
    assert_eq!(godel(&["rank", "bit_set", "-"], "\u{feff}[\n 0,\n 2\n]\n[]"), Ok("5\n0\n".into()));
    assert_says(&["rank", "bit_set"], "[]\n[1,1]", "line 2: member 1");
    assert_says(&["rank", "bit_set"], " \n", "empty");
    assert_says(
        &["rank", "bit_set", "--max-items", "9", "--max-bits", "9"],
        "\n".repeat(70_000),
        "--max-items",
    );
}

#[test]
fn a_value_is_answered_before_its_line_ends() {
    let mut child = command(&["rank", "bit_set"]).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (value, number) in [("[0, 2]", "5"), ("[1]", "2")] {
        child.stdin.as_mut().unwrap().write_all(value.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), number);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn the_limit_on_text_is_for_each_value() {
    let unrank = ["unrank", "bit_set", "--max-items", "9", "--max-bits", "9"];
    assert_eq!(godel(&unrank, "1         ".repeat(7000)), Ok("[0]\n".repeat(7000)));
}

#[test]
fn a_decimal_number_may_be_padded_with_zeros() {
    assert_prints(&["unrank", "bit_set", "005"], "[0,2]");
    assert_eq!(godel(&["unrank", "bit_set"], "01\n\"02\""), Ok("[0]\n[1]\n".into()));
}

#[test]
fn bad_json_is_named_with_its_place() {
    for (value, part) in [
        ("[1,\n 2.5]", "line 2, column 2: write an integer"),
        ("[1,]", "column 4: expected an integer"),
        ("[1 2]", "column 4: expected `,` or `]`"),
        ("[1}", "expected `,` or `]`"),
        ("[1,", "the input ends"),
        ("[1] 2", "column 5: more follows"),
        ("\"a", "inside a string"),
        (r#""\x""#, "not valid"),
        ("hello", "double quotes"),
        (r#"{"a":1,"a":2}"#, "twice"),
        ("[0,-1]", "member 1: expected a natural number, found -1"),
    ] {
        assert_says(&["rank", "gap_sequence", value], "", part);
    }
}

#[test]
fn wrong_names_and_parameters_say_what_to_write() {
    assert_says(&["unrank", "bit_set", "ten"], "", r#"expected a natural number, found "ten""#);
    assert_says(&["unrank", "cantor_piar", "1"], "", "did you mean cantor_pair?");
    assert_says(&["unrank", "Catalan", "1"], "", "did you mean catalan_parentheses?");
    for (name, params, part) in [
        ("bijective_digits", "{}", r#"give {"base": ...}"#),
        ("bijective_digits", r#"{"bsae":2}"#, "it takes base"),
        ("bijective_digits", r#"{"base":0}"#, "at least 1"),
        ("bit_set", r#"{"base":2}"#, "takes no parameters"),
        ("hereditary_tree", r#"{"step":"bitset"}"#, "did you mean bit_set?"),
        ("xor_pair", r#"{"pairing":"multiset_pair"}"#, "cannot be"),
        ("ordered_bdd", r#"{"order":[0,0]}"#, "the order: member 1"),
    ] {
        assert_says(&["unrank", name, "1", "--params", params], "", part);
    }
    assert_says(&["rank", "undirected_graph", "[[0,1],[0,0]]"], "", "in the order [1, 0]");
}

#[test]
fn one_way_functions_have_one_verb() {
    assert_prints(&["rank", "binomial", "[5,2]"], "10");
    assert_prints(&["unrank", "four_squares", "2012"], "[15,23,23,27]");
    assert_says(&["unrank", "binomial", "10"], "", "use `godel rank`");
    assert_says(&["rank", "four_squares", "[0,0,0,1]"], "", "use `godel unrank`");
}

#[test]
fn limits_are_named_by_their_flags() {
    assert_says(&["rank", "bit_set", "[99999999]"], "", "raise --max-bits");
    assert_says(&["rank", "bit_set", "[99999999999]"], "", "no limit can allow");
    assert_says(&["unrank", "bit_set", "255", "--max-items", "7"], "", "raise --max-items");
    assert_says(&["rank", "gap_sequence", "--max-items", "9"], "[".repeat(999), "--max-items");
}

#[test]
fn lists_every_name() {
    let list = godel(&["list"], "").unwrap();
    let names = list.lines().map(|line| line.split(' ').next().unwrap());
    assert!(names.eq(registry::entries().iter().map(|entry| entry.name)));
}

#[test]
fn enumeration_starts_anywhere_skips_gaps_and_ends() {
    assert_prints(&["enumerate", "permutation", "--from", "2", "-n", "2"], "[0,1]\n[1,0]");
    assert_prints(&["enumerate", "tree_shape_code", "-n", "2", "--numbered"], "5\t[]\n27\t[[]]");
    let finite = ["enumerate", "lehmer_code", "--all", "--params", r#"{"size":2}"#];
    assert_prints(&finite, "[0,0]\n[1,0]");
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let mut child = command(&["enumerate", "bit_set", "--all"]).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((first.as_str(), output.status.code(), output.stderr), ("[]", Some(0), vec![]));
}

#[test]
fn converts_through_the_number_or_by_shape() {
    let base = r#"{"base":3}"#;
    assert_prints(
        &["convert", "bit_set", "positional_digits", "[0,2]", "--to-params", base],
        "[2,1]",
    );
    assert_prints(&["convert", "gap_multiset", "bit_set", "[2,2,3,5]"], "[2,3,5,8]");
    let huge = r#"["36893488147419103232"]"#;
    assert_prints(&["convert", "bit_set", "gap_sequence", huge], huge);
}

#[test]
fn deep_input_is_handled_or_refused_by_every_numbering() {
    const DEPTH: usize = 100_000;
    let nest =
        |open: &str, leaf: &str, close: &str| open.repeat(DEPTH) + leaf + &close.repeat(DEPTH);
    let tree = nest("[", "", "]") + "\n";
    let number = godel(&["rank", "tree_shape_code"], &tree).unwrap();
    assert!(godel(&["unrank", "tree_shape_code"], &number).unwrap() == tree);
    let drawing = godel(&["unrank", "tree_shape_code", "--dot"], &number).unwrap();
    assert_eq!(drawing.matches("->").count(), DEPTH - 1);

    let term = nest(r#"{"fun":0,"args":["#, "", "]}");
    let test = format!(r#"{{"variables":3,"tree":{}}}"#, nest("[0,1,", "0", "]"));
    for (name, value) in [
        ("parenthesis_string", format!("\"{}\"", nest("(", "", ")"))),
        ("gap_sequence", tree),
        ("interleaved_term", term),
        ("reduced_bdd", test),
        ("tie_powerlist", nest("[", "0", ",0]")),
        ("hereditary_base", nest("[[1,", "[]", "]]")),
    ] {
        assert!(numbering(name, case(name).unwrap().0).rank(&parse(&value)).is_err(), "{name}");
    }
}

#[test]
fn draws_shared_decisions_once() {
    let expected = r#"digraph {
  n0 [label="1", shape=box];
  n1 [label="0", shape=box];
  n2 [label="x0"];
  n2 -> n0;
  n2 -> n1 [style=dashed];
  n3 [label="x1"];
  n3 -> n2;
  n3 -> n1 [style=dashed];
}"#;
    assert_prints(&["unrank", "reduced_bdd", "7", "--dot"], expected);
}

#[test]
fn draws_graphs_and_escapes_names() {
    assert_prints(
        &["unrank", "undirected_graph", "5", "--dot"],
        "graph {\n  0 -- 0;\n  0 -- 1;\n}",
    );
    let params = r#"{"variables":["a\"]\\N&lt;\n"],"constants":[],"functions":[["f",1]]}"#;
    let drawing =
        godel(&["unrank", "signature_term", "1", "--dot", "--params", params], "").unwrap();
    assert!(drawing.contains(r#"n1 [label="a\"]\\N&amp;lt;\\n", shape=box];"#), "{drawing}");
    assert_says(&["unrank", "bit_set", "1", "--dot"], "", "leave out --dot");
}
