//! Products, sums, dense numbers and surplus.

use godel_serde::{ErrorKind, from_bytes, from_bytes_strict, from_number};
use serde::{Deserialize, Serialize};

use crate::vector::{Never, Suit, map, set, text};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Record {
    id: u8,
    name: String,
    tags: Vec<bool>,
    open: bool,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Finite {
    A,
    Gone(Never),
    B(bool),
    C(Suit, bool),
    D { x: u8 },
    E,
}

/// Each finite choice has one value.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Offset {
    Text(String),
    A,
    List(Vec<bool>),
    B((), ()),
    Count(Vec<()>),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Stray {
    Count(Vec<()>),
    Flag(bool),
    Text(String),
    Nothing,
}

fn count(units: usize) -> Result<bool, Vec<()>> {
    Err(vec![(); units])
}

vectors! {
    products {
        (1u8, true, 300u16) => "153857 006204 00620401";
        [true, false, true] => "5 04 0c";
        [7u8; 0] => "0 - 00";
        (text("a"), 5u8) => "99333 048300 235b0f";
        (text("a"), text("b")) => "1608740 238b17 234bc300";
        ((text("a"), true), (text("b"), true), true) => "12876836 237bc3 239b870e";
        Record { id: 7, name: text("n"), tags: vec![true], open: true }
            => "6145031 06c35c 06c3ac02";
    }

    finite_sums {
        None::<bool> => "0 - 01";
        Some(false) => "1 00 04";
        Some(None::<bool>) => "1 00 04";
        Suit::Clubs => "0 - 01";
        Suit::Diamonds => "1 00 04";
        Suit::Hearts => "2 02 06";
        Finite::A => "0 - 03";
        Finite::B(true) => "2 04 0c";
        Finite::C(Suit::Hearts, true) => "8 1d 3d";
        Finite::D { x: 9 } => "18 4a 4a07";
        Finite::E => "265 06 0e";
        Err::<Never, _>(true) => "1 00 02";
    }

    offsets {
        None::<String> => "0 - 01";
        Some(text("")) => "1 00 40";
        Some(text("a")) => "389 8400 4837";
        // Adding the offset carries through many bytes.
        Some(vec![255u8; 20]) => "~49:2f09bdaa ~42:5882d405 ~44:9c0639c4";
        Offset::A => "0 - 04";
        Offset::B((), ()) => "1 00 0a";
        Offset::Text(text("")) => "2 01 7f";
        Offset::List(vec![true]) => "11 0a 69";
        Offset::Count(vec![(); 2]) => "13 0c 5e";
        Ok::<_, String>(text("a")) => "776 0702 4737";
        Err::<String, _>(text("a")) => "777 0802 4837";
    }

    stray_numbers {
        Ok::<_, Vec<()>>(false) => "0 - 03";
        Ok::<_, Vec<()>>(true) => "2 01 05";
        count(0) => "1 00 04";
        count(1) => "3 02 0a";
        count(2) => "5 04 16";
        count(3) => "7 06 2e";
        count(4) => "4 03 5e";
        count(5) => "11 0a be";
        count(6) => "6 05 7e00";
        count(7) => "15 0e fe01";
        count(8) => "8 07 fe04";
        count(9) => "9 08 fe0a";
        count(255) => "511 fe00 ~66:443d26fa";
        Stray::Flag(true) => "4 03 0c";
        Stray::Nothing => "2 01 06";
        Stray::Count(vec![]) => "1 00 07";
        Stray::Count(vec![(); 9]) => "18 11 fb16";
        Stray::Text(text("")) => "3 02 81";
        Stray::Text(text("abc")) => "13077257 088ac6 b1af771b";
    }

    dense_numbers {
        (Suit::Hearts, Some(true), Suit::Diamonds) => "17 1e 5e";
        (u64::MAX, char::MAX) => "~26:e74cf633 ~26:972a84c6 ~26:952a81a0";
        (-2i16, 1f32) => "69818988363779 05fffe7e3e 05fffe7e3e00";
        set([Suit::Clubs, Suit::Hearts]) => "5 0c 1c";
        map([(Suit::Diamonds, Some(false)), (Suit::Hearts, None)]) => "24 1a 9a";
        set([set([true]), set([false, true])]) => "12 1a 3a";
        // 256 possible keys, and then 257, which is vast.
        set([2u8, 5]) => "36 231f 231f01";
        set([Some(2u8), Some(5)]) => "17419 0a43 0a431f";
        (true, set([2u16])) => "69 44 440f";
    }
}

#[test]
fn surplus_is_ignored_unless_strict() {
    assert!(from_bytes::<bool>(&[0x02]).unwrap());
    assert_eq!(from_bytes_strict::<bool>(&[0x02]).unwrap_err().kind(), ErrorKind::Surplus);
    assert_eq!(from_number::<Suit>(&4u8.into()).unwrap(), Suit::Diamonds);
}
