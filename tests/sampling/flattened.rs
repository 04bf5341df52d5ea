//! What serde names nowhere under `flatten`: optional fields, and the variants of an enum.

use std::collections::BTreeSet;

use godel_serde::Codec;
use godel_serde::SamplingGapKind::{NeverReached, NeverVaries, PartlyKnown};
use serde::{Deserialize, Serialize};

use crate::examples::gaps;
use crate::sample::{noise, sampled};

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
struct Owner {
    uid: u32,
    #[serde(default, rename = "zz-loud", skip_serializing_if = "std::ops::Not::not")]
    is_loud: bool,
}

#[test]
fn a_renamed_optional_field_is_listed_until_an_example_has_it() {
    #[derive(Debug, Serialize, Deserialize)]
    struct Job {
        home: url::Url,
        #[serde(rename = "x-pause", skip_serializing_if = "Option::is_none")]
        retry_pause: Option<u8>,
        #[serde(flatten)]
        owner: Owner,
    }
    #[derive(Debug, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Task {
        Run(Job),
    }
    let expected = [("retry_pause".into(), NeverReached), ("owner.is_loud".into(), NeverVaries)];
    assert_eq!(gaps(&Codec::<Job>::new().unwrap()), expected);
    assert_eq!(gaps(&Codec::<Task>::new().unwrap()), expected);

    let owner = Owner { uid: 0, is_loud: true };
    let job = Job { home: "a:".parse().unwrap(), retry_pause: Some(1), owner };
    let codec = Codec::new().unwrap().with_examples([&job]).unwrap();
    assert_eq!(gaps(&codec), []);
    assert!(
        BTreeSet::from_iter(noise().map(|it| codec.sample(&it).unwrap().retry_pause)).len() > 30
    );
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Gesture {
    Click { x: i16, y: i16 },
    Stop,
    Group(Vec<Event>),
    TwoFingerTwist(i16),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Event {
    id: u8,
    timeout: Option<u8>,
    #[serde(flatten)]
    gesture: Gesture,
    #[serde(flatten)]
    device: Device,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Device {
    slot: u8,
}

#[test]
fn a_flattened_enum_has_the_variants_that_are_guessed_or_shown() {
    let count = |events: &[Event], is_it: fn(&Gesture) -> bool| {
        let gestures = events.iter().map(|it| &it.gesture).filter(|it| is_it(it));
        BTreeSet::from_iter(gestures.map(|it| format!("{it:?}"))).len()
    };
    let events = sampled::<Event>();
    assert!(count(&events, |it| matches!(it, Gesture::Click { .. })) > 20);
    assert!(count(&events, |it| matches!(it, Gesture::Group(_))) > 20);
    assert!(events.iter().any(|it| it.gesture == Gesture::Stop && it.timeout.is_some()));
    let codec = Codec::<Event>::new().unwrap();
    assert_eq!(gaps(&codec), [(String::new(), PartlyKnown)]);
    assert!(codec.sampling_report().unwrap().to_string().contains("`click`, `group`, `stop`"));

    let (gesture, device) = (Gesture::TwoFingerTwist(1), Device { slot: 0 });
    let codec = codec.with_examples([&Event { id: 0, timeout: None, gesture, device }]).unwrap();
    let events = Vec::from_iter(noise().map(|bytes| codec.sample(&bytes).unwrap()));
    assert!(count(&events, |it| matches!(it, Gesture::TwoFingerTwist(_))) > 15);
    assert!(count(&events, |it| matches!(it, Gesture::Click { .. })) > 15);
}

#[test]
fn a_flattened_enum_may_be_optional() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Login {
        Basic { user: String },
        Token(u64),
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Call {
        id: u8,
        #[serde(flatten)]
        login: Option<Login>,
    }
    let calls = sampled::<Call>();
    let count =
        |is_it: fn(&Option<Login>) -> bool| calls.iter().filter(|it| is_it(&it.login)).count();
    assert!(count(|it| matches!(it, Some(Login::Basic { .. }))) > 30);
    assert!(count(|it| matches!(it, Some(Login::Token(_)))) > 30);
    assert!(count(Option::is_none) > 30);
}

#[test]
fn a_flattened_enum_with_no_known_variant_is_named_as_the_cause() {
    #[derive(Debug, Serialize, Deserialize)]
    enum Spell {
        Zorp(u16),
    }
    #[derive(Debug, Serialize, Deserialize)]
    struct Cast {
        id: u8,
        #[serde(flatten)]
        spell: Spell,
    }
    let codec = Codec::<(u8, Cast)>::new().unwrap();
    for error in noise().take(20).map(|bytes| codec.sample(&bytes).unwrap_err()) {
        assert!(
            error.path() == "[1]" && error.to_string().contains("flattened enum `Spell`"),
            "{error}"
        );
    }
    assert_eq!(gaps(&codec), [("[1]".into(), NeverReached)]);
    let codec = codec.with_sample(&Spell::Zorp(1)).unwrap();
    let spells = noise().map(|bytes| format!("{:?}", codec.sample(&bytes).unwrap().1.spell));
    assert!(BTreeSet::from_iter(spells).len() > 100);
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Outcome {
    Result(u32),
    Error { code: i16 },
}

#[test]
fn an_enum_shares_its_map_with_another_or_with_a_tag() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Source {
        Git(String),
        Path(String),
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Both {
        #[serde(flatten)]
        outcome: Outcome,
        #[serde(flatten)]
        source: Source,
    }
    let kinds = sampled::<Both>()
        .into_iter()
        .map(|it| (matches!(it.outcome, Outcome::Result(_)), matches!(it.source, Source::Git(_))));
    assert_eq!(BTreeSet::from_iter(kinds).len(), 4);
    assert_eq!(gaps(&Codec::<Both>::new().unwrap()), vec![(String::new(), PartlyKnown); 2]);

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Reply {
        Last(Outcome),
    }
    let replies = sampled::<Reply>();
    let errors = replies.iter().filter(|it| matches!(it, Reply::Last(Outcome::Error { .. })));
    assert!((60..140).contains(&errors.count()));
    assert_eq!(gaps(&Codec::<Reply>::new().unwrap()), []);
}

#[test]
fn a_flattened_tagged_enum_is_no_gap() {
    #[derive(Debug, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Body {
        Move { steps: u8 },
        Halt,
    }
    #[derive(Debug, Serialize, Deserialize)]
    struct Order {
        #[serde(flatten)]
        body: Body,
    }
    assert_eq!(gaps(&Codec::<Order>::new().unwrap()), []);
}
