//! Training, storing and drawing from models.

use std::collections::BTreeSet;

use godel_serde::pack::{self, Model};
use godel_serde::{ErrorKind, Schema, Value};

use crate::data::{LaterVisit, Visit, visits};
use crate::rng::Rng;

fn model() -> Model<Visit> {
    Model::train(&visits(1, 400)).unwrap()
}

#[test]
fn a_message_stands_alone_on_any_thread() {
    let (model, visits) = (model(), visits(2, 40));
    let messages: Vec<_> = visits.iter().map(|visit| model.encode(visit).unwrap()).collect();
    std::thread::scope(|scope| {
        for (visits, messages) in visits.chunks(20).zip(messages.chunks(20)) {
            let model = &model;
            scope.spawn(move || {
                for (visit, message) in visits.iter().zip(messages).rev() {
                    assert_eq!(&model.decode(message).unwrap(), visit);
                    assert_eq!(&model.encode(visit).unwrap(), message);
                }
            });
        }
    });
}

/// A thread's tables serve one message after another, whatever became of the last.
#[test]
fn a_message_leaves_no_trace_on_its_thread() {
    let (model, batch) = (Model::train(&visits(1, 50)).unwrap(), visits(2, 400));
    let pack = || model.encode(&batch[0]).unwrap();
    let first = std::thread::scope(|scope| scope.spawn(pack).join().unwrap());
    for count in [1, 5, 40, 400] {
        let bytes = pack::to_bytes(&visits(2, count)).unwrap();
        assert_eq!(pack(), first);
        _ = pack::from_bytes::<Vec<Visit>>(&bytes[..bytes.len() / 2]);
        assert_eq!(model.decode(&first).unwrap(), batch[0]);
    }
}

#[test]
fn its_bytes_give_the_same_model() {
    let (model, visit) = (model(), &visits(2, 1)[0]);
    let bytes = model.to_bytes();
    let loaded = Model::<Visit>::from_bytes(&bytes).unwrap();
    assert_eq!(
        (loaded.id(), loaded.to_bytes(), loaded.example_count()),
        (model.id(), bytes.clone(), 400)
    );
    assert_eq!(loaded.encode(visit).unwrap(), model.encode(visit).unwrap());
    assert!(bytes.ends_with(&model.id().to_bytes()));
    assert_eq!(self::model().id(), model.id());
    assert_ne!(Model::train(&visits(1, 399)).unwrap().id(), model.id());

    let untrained = Model::<Visit>::from_bytes(&Model::<Visit>::train([]).unwrap().to_bytes());
    assert_eq!(untrained.unwrap().encode(visit).unwrap(), pack::to_bytes(visit).unwrap());
}

#[test]
fn any_damage_is_refused() {
    let bytes = Model::train(&visits(1, 5)).unwrap().to_bytes();
    let kind = |bytes: &[u8]| Model::<Visit>::from_bytes(bytes).unwrap_err().kind();
    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 1 << (at % 8);
        assert_eq!(
            kind(&changed),
            if at < 4 { ErrorKind::UnknownFile } else { ErrorKind::Damaged }
        );
        assert_eq!(kind(&bytes[..at]), ErrorKind::Damaged);
    }
    assert_eq!(kind(&[&bytes[..], &[0]].concat()), ErrorKind::Damaged);
    assert_eq!(kind(b"{\"a\": 1}"), ErrorKind::UnknownFile);
}

#[test]
fn a_changed_type_reads_its_messages_and_cannot_write_them() {
    let (model, visit) = (model(), &visits(2, 1)[0]);
    let later = Model::<LaterVisit>::from_bytes(&model.to_bytes()).unwrap();
    assert_eq!(later.decode(&model.encode(visit).unwrap()).unwrap(), visit.into());
    assert_eq!(later.encode(&visit.into()).unwrap_err().kind(), ErrorKind::Incompatible);
    assert_eq!((later.id(), later.schema()), (model.id(), &Schema::of::<Visit>().unwrap()));
}

#[test]
fn value_reads_writes_and_trains_by_any_schema() {
    let (model, examples) = (model(), visits(1, 400));
    let untyped = Model::<Value>::from_bytes(&model.to_bytes()).unwrap();
    let values =
        examples.iter().map(|visit| untyped.decode(&model.encode(visit).unwrap()).unwrap());
    let values: Vec<Value> = values.collect();
    assert_eq!(untyped.encode(&values[7]).unwrap(), model.encode(&examples[7]).unwrap());
    let trained =
        Model::<Value>::from_schema(model.schema().clone()).unwrap().with_examples(values);
    assert_eq!(trained.unwrap().id(), model.id());
}

#[test]
fn value_may_nest_deeper_than_the_type_has_levels() {
    #[derive(Default, serde::Serialize, serde::Deserialize)]
    struct Tree {
        children: Vec<Tree>,
    }

    let tree = (0..100).fold(Tree::default(), |tree, _| Tree { children: vec![tree] });
    let untyped = Model::<Value>::from_schema(Schema::of::<Tree>().unwrap()).unwrap();
    let message = pack::to_bytes(&tree).unwrap();
    assert_eq!(untyped.encode(&untyped.decode(&message).unwrap()).unwrap(), message);
}

#[test]
fn training_is_bounded_and_draws_from_all_examples() {
    let mut rng = Rng(1);
    let examples = (0..40u8).map(|n| (n, rng.bytes(200_000)));
    let model = Model::<(u8, Vec<u8>)>::new().unwrap().with_examples(examples).unwrap();
    assert_eq!(model.example_count(), 20);
    assert!(model.to_bytes().len() < 4 << 20);
    let cost = |n| model.explain(&(n, Vec::new())).unwrap().parts()[0].bits();
    assert!((20..40).map(cost).min() < Some(cost(200)));
}

#[test]
fn samples_vary_and_resemble_the_examples() {
    let (model, examples) = (model(), visits(1, 400));
    let samples: Vec<Visit> =
        (0..200u32).map(|n| model.sample(&n.to_le_bytes()).unwrap()).collect();
    let is_like = |sample: &&Visit| {
        examples.iter().any(|example| example.page == sample.page)
            && sample.time.abs_diff(examples[0].time) < 1_000_000
            && sample.tags.get("zone") == Some(&-3)
    };
    assert!(samples.iter().filter(is_like).count() > 150);
    assert!(samples.iter().map(|it| format!("{it:?}")).collect::<BTreeSet<_>>().len() > 190);
    assert_eq!(model.sample(&7u32.to_le_bytes()).unwrap(), samples[7]);
}

#[test]
fn samples_of_a_validated_type_are_valid() {
    let day = |n| chrono::NaiveDate::from_num_days_from_ce_opt(730_000 + 7 * n).unwrap();
    let examples: Vec<_> = (0..100).map(|n| [0, 1, 2, 3].map(|k| day(4 * n + k))).collect();
    let model = Model::train(&examples).unwrap();
    let samples: BTreeSet<_> = (0..50u8).map(|n| model.sample(&[n]).unwrap()).collect();
    assert!(samples.len() > 25);
}

#[test]
fn an_explanation_adds_up_to_the_message() {
    let (model, mut visit) = (model(), visits(2, 1).remove(0));
    visit.page = "quite unlike any other".into();
    let explanation = model.explain(&visit).unwrap();
    assert_eq!(explanation.bits(), 8 * model.encode(&visit).unwrap().len() as u64);
    let largest = explanation.parts().iter().max_by_key(|part| part.bits()).unwrap();
    assert_eq!((largest.name(), explanation.parts()[5].parts().len()), ("page", 2));
    assert!(explanation.own_bits() <= 8);
}
