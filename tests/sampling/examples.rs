//! `with_examples`, and the report that says where they are needed.

use std::collections::BTreeSet;

use godel_serde::{Codec, SamplingGapKind, to_bytes};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use crate::sample::noise;
use crate::strategy::drawn;
use crate::validated::checked;

checked!(Ticket(String), |s| s.starts_with("gx7/"), "no");
checked!(Version(u8), |&n| n == 3, "no");

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Step {
    Wait { seconds: u8 },
    Show { ticket: Ticket, gate: u8 },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Trip {
    version: Version,
    spare: Option<Ticket>,
    steps: Vec<Step>,
}

pub fn gaps<T: Serialize + serde::de::DeserializeOwned + std::fmt::Debug>(
    codec: &Codec<T>,
) -> Vec<(String, SamplingGapKind)> {
    codec
        .sampling_report()
        .unwrap()
        .gaps()
        .iter()
        .map(|gap| (gap.path().into(), gap.kind()))
        .collect()
}

#[test]
fn the_report_names_each_gap_and_its_advice_closes_them() {
    let codec = Codec::<Trip>::new().unwrap();
    let (fixed, unreached) =
        (("version".into(), SamplingGapKind::NeverVaries), SamplingGapKind::NeverReached);
    assert_eq!(
        gaps(&codec),
        [fixed.clone(), ("spare".into(), unreached), ("steps[].Show.ticket".into(), unreached)]
    );
    assert!(
        codec
            .sampling_report()
            .unwrap()
            .to_string()
            .lines()
            .all(|line| line.contains("with_examples"))
    );

    let trip =
        Trip { version: Version(3), spare: Some(Ticket("gx7/10".into())), steps: Vec::new() };
    let codec = codec.with_examples([&trip]).unwrap();
    assert_eq!(gaps(&codec), [fixed]);
    assert_eq!(codec.encode(&trip).unwrap(), to_bytes(&trip).unwrap());

    // The example's ticket is varied, and used where the example had none.
    for trips in [
        noise().map(|bytes| codec.sample(&bytes).unwrap()).collect(),
        drawn(codec.strategy().with_size(4)),
    ] {
        let shown = trips.iter().flat_map(|trip| &trip.steps).filter_map(|step| match step {
            Step::Show { ticket, .. } => Some(&ticket.0),
            Step::Wait { .. } => None,
        });
        assert!(BTreeSet::from_iter(shown).len() > 30);
    }
}

#[test]
fn a_type_that_reads_json_first_is_entered_by_examples() {
    /// Its refusals say nothing.
    #[derive(Debug, Serialize)]
    #[serde(transparent)]
    struct Opaque(serde_json::Value);

    impl<'de> Deserialize<'de> for Opaque {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let json = serde_json::Value::deserialize(deserializer)?;
            let is_sound =
                json["sort"] == "zebra" && json["stripes"].is_u64() && json["herd"].is_array();
            if is_sound { Ok(Self(json)) } else { Err(D::Error::custom("no")) }
        }
    }

    let codec = Codec::<Opaque>::new().unwrap();
    assert!(codec.sample(b"noise").unwrap_err().to_string().contains("with_examples"));
    let examples =
        [1, 20].map(|n| Opaque(serde_json::json!({"sort": "zebra", "stripes": n, "herd": [n]})));
    let codec = codec.with_examples(&examples).unwrap();
    let values = Vec::from_iter(noise().map(|bytes| codec.sample(&bytes).unwrap().0));
    assert!(BTreeSet::from_iter(values.iter().map(ToString::to_string)).len() > 100);
    assert!(BTreeSet::from_iter(values.iter().map(|json| json["stripes"].as_u64())).len() > 20);
}

#[test]
fn with_examples_no_value_is_made_that_cannot_be_encoded() {
    #[derive(Debug, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Cell {
        Text {
            text: String,
        },
        #[serde(skip_serializing)]
        Blank,
    }
    let codec = Codec::<Cell>::new().unwrap();
    let failures = |codec: &Codec<Cell>| {
        noise().filter(|it| codec.encode(&codec.sample(it).unwrap()).is_err()).count()
    };
    assert!(failures(&codec) > 20);
    assert!(failures(&codec.with_examples([]).unwrap()) < 3);
}

#[test]
fn an_example_takes_no_value_away() {
    checked!(Baud(u32), |n| [9600, 19_200, 57_600, 115_200].contains(n), "unsupported");
    let codec = Codec::new().unwrap().with_examples(&[Baud(115_200)]).unwrap();
    let rates = BTreeSet::from_iter(noise().map(|bytes| codec.sample(&bytes).unwrap().0));
    assert_eq!(rates, [9600, 19_200, 57_600, 115_200].into());
}

#[test]
fn an_error_names_the_place_inside_a_tagged_enum_whatever_the_input() {
    #[derive(Debug, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Entry {
        Show { gate: u8, ticket: Ticket },
    }
    for error in noise().take(20).map(|bytes| godel_serde::sample::<Entry>(&bytes).unwrap_err()) {
        assert_eq!(error.path(), "Show.ticket");
        assert!(error.to_string().contains("no accepted value is known: no;"), "{error}");
    }
}

#[test]
fn a_shape_that_depends_on_the_data_is_listed_and_its_advice_works() {
    /// As in the cidr crate, the first element says how long the second is.
    #[derive(Debug)]
    enum Address {
        Short([u8; 2]),
        Long([u8; 6]),
    }

    impl Serialize for Address {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            match self {
                Self::Short(bytes) => (false, bytes).serialize(serializer),
                Self::Long(bytes) => (true, bytes).serialize(serializer),
            }
        }
    }

    impl<'de> Deserialize<'de> for Address {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_tuple(2, Self::Short([0; 2]))
        }
    }

    impl<'de> serde::de::Visitor<'de> for Address {
        type Value = Self;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("an address")
        }

        fn visit_seq<A: serde::de::SeqAccess<'de>>(self, mut seq: A) -> Result<Self, A::Error> {
            let short = |len| A::Error::invalid_length(len, &self);
            match seq.next_element()?.ok_or_else(|| short(0))? {
                false => seq.next_element()?.map(Self::Short),
                true => seq.next_element()?.map(Self::Long),
            }
            .ok_or_else(|| short(1))
        }
    }

    #[derive(Debug, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Wrapped {
        It(Address),
    }

    let codec = Codec::<Vec<Address>>::new().unwrap();
    assert_eq!(gaps(&codec), [("[][1]".into(), SamplingGapKind::NeverReached)]);
    assert!(codec.sampling_report().unwrap().to_string().contains("untagged"));
    let wrapped = Vec::from_iter(noise().map(|bytes| godel_serde::sample(&bytes).unwrap()));
    let long = wrapped.iter().filter(|it| matches!(it, Wrapped::It(Address::Long(_))));
    assert!((30..170).contains(&long.count()));
}

#[test]
fn an_example_needs_no_typed_message() {
    fn as_option<S: serde::Serializer>(id: &u8, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_some(id)
    }
    #[derive(Debug, Serialize, Deserialize)]
    struct Pass {
        #[serde(serialize_with = "as_option")]
        id: u8,
        ticket: Ticket,
    }
    let pass = Pass { id: 1, ticket: Ticket("gx7/10".into()) };
    assert!(to_bytes(&pass).is_err());
    let codec = Codec::new().unwrap().with_examples([&pass]).unwrap();
    assert!(BTreeSet::from_iter(noise().map(|it| codec.sample(&it).unwrap().ticket.0)).len() > 100);
    assert_eq!(codec.smallest_first().unwrap().map_while(Result::ok).take(50).count(), 50);
}
