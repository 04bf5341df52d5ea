//! `mutate` and `crossover`.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use godel_serde::{Codec, ErrorKind, crossover, from_bytes, from_bytes_strict, mutate, to_bytes};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Command {
    Stop,
    Seek(i64, u32),
    Say { text: String },
    Write(Vec<u8>),
    Not(Box<Command>),
    Table(BTreeMap<String, f32>, BTreeSet<u8>),
}

use Command::{Not, Say, Seek, Stop, Write};

fn mutants<T: Serialize + DeserializeOwned>(value: &T) -> Vec<T> {
    let message = to_bytes(value).unwrap();
    (0..600).map(|seed| from_bytes(&mutate::<T>(&message, 4096, seed).unwrap()).unwrap()).collect()
}

#[test]
fn each_kind_of_change_is_made_and_the_rest_is_kept() {
    let (seek, say) = (Seek(-5, 700), Say { text: "hello".into() });
    let all = mutants(&vec![seek.clone(), say.clone(), Not(Stop.into())]);
    let has = |is_it: &dyn Fn(&[Command]) -> bool| all.iter().any(|commands| is_it(commands));
    assert!(has(&|it| matches!(it, [Seek(-5, n), b, Not(_)] if *n != 700 && *b == say)));
    assert!(has(&|it| matches!(it, [a, Write(_), Not(_)] if *a == seek)));
    assert!(has(&|it| matches!(it, [a, _, b, Not(_)] if *a == seek && *b == say)));
    assert!(has(&|it| it == [seek.clone(), Not(Stop.into())]));
    assert!(has(&|it| it == [say.clone(), seek.clone(), Not(Stop.into())]));
    assert!(has(&|it| matches!(it, [Not(a), _, _] if **a == seek)));
    assert!(
        all.iter().filter(|commands| commands.contains(&seek) || commands.contains(&say)).count()
            > 500
    );
}

/// Each step of a long walk is a message of the type, short enough, and the same for the same seed.
fn walk<T: Serialize + DeserializeOwned + Debug>(is_plain: bool) {
    let (mut message, mut seen) =
        (b"noise that the type may well refuse".to_vec(), BTreeSet::new());
    for seed in 0..300 {
        let next = mutate::<T>(&message, 120, seed).unwrap();
        assert!(next.len() <= 120 && next == mutate::<T>(&message, 120, seed).unwrap());
        if is_plain { from_bytes_strict::<T>(&next) } else { from_bytes(&next) }.unwrap();
        seen.insert(next.clone());
        message = next;
    }
    assert!(seen.len() > 200, "{}", seen.len());
}

#[test]
fn mutants_are_messages_that_the_type_accepts() {
    #[derive(Debug, Serialize, Deserialize)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Visit { url: url::Url, on: time::Date },
        Run(Vec<Command>),
    }
    walk::<Vec<Command>>(true);
    walk::<(godel_serde::Value, char, [u8; 3], Option<i128>, ())>(true);
    walk::<(Adjacent, uuid::Uuid, std::num::NonZeroU8)>(false);
}

#[test]
fn leaves_go_to_the_fuzzer_in_their_natural_bytes() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Tagged {
        Only { port: u16, data: Vec<u8> },
    }
    type All = (i32, String, [u8; 3], Tagged);
    let (codec, mut leaves) = (Codec::<All>::new().unwrap(), BTreeSet::new());
    let message = codec
        .encode(&(-2, "é!".into(), [1, 2, 3], Tagged::Only { port: 0x1234, data: vec![9, 8] }))
        .unwrap();
    let mut mutant = |seed| {
        let write = |leaf: &mut [u8], len: usize, most: usize| {
            leaves.insert(leaf[..len].to_vec());
            leaf.iter_mut().zip(b"MAGIC").for_each(|(old, new)| *old = *new);
            most.min(5)
        };
        codec.decode(&codec.mutate_with(&message, 4096, seed, write).unwrap()).unwrap()
    };
    let all = Vec::from_iter((0..400).map(&mut mutant));
    for natural in
        [&[0xFE, 0xFF, 0xFF, 0xFF][..], "é!".as_bytes(), &[1, 2, 3], &[0x34, 0x12], &[9, 8]]
    {
        assert!(leaves.contains(natural), "{natural:?}");
    }
    assert!(
        all.iter().any(|it| it.0 == i32::from_le_bytes(*b"MAGI"))
            && all.iter().any(|it| it.1 == "MAGIC")
    );
    assert!(all.iter().any(|it| it.3 == Tagged::Only { port: 0x1234, data: b"MAGIC".into() }));
}

#[test]
fn a_crossover_joins_parts_of_both() {
    let [one, other] =
        [vec![Seek(1, 1), Seek(2, 2)], vec![Stop, Write(vec![7])]].map(|it| to_bytes(&it).unwrap());
    let child = |seed| {
        from_bytes::<Vec<Command>>(&crossover::<Vec<Command>>(&one, &other, 99, seed).unwrap())
    };
    assert!(
        (0..100).any(|seed| child(seed).unwrap() == [Seek(1, 1), Seek(2, 2), Stop, Write(vec![7])])
    );
    assert!((0..100).any(|seed| child(seed).unwrap() == [Write(vec![7]), Seek(2, 2)]));
}

/// As `cargo fuzz tmin` does it.
#[test]
fn asking_for_ever_shorter_messages_shrinks_the_value() {
    let fails = |message: &[u8]| {
        format!("{:?}", from_bytes::<Vec<Command>>(message).unwrap()).contains("Seek(77,")
    };
    let padding = Say { text: "padding".repeat(9) };
    let mut message = to_bytes(&vec![
        padding.clone(),
        Not(Seek(77, 1 << 30).into()),
        Write(vec![5; 50]),
        padding,
    ])
    .unwrap();
    for seed in 0..600 {
        let shorter = mutate::<Vec<Command>>(&message, message.len() - 1, seed).unwrap();
        message = if fails(&shorter) { shorter } else { message };
    }
    assert!(message.len() <= to_bytes(&vec![Seek(77, 0)]).unwrap().len() + 1, "{message:?}");
    assert_eq!(mutate::<uuid::Uuid>(&[], 0, 0).unwrap_err().kind(), ErrorKind::TooLong);
}
