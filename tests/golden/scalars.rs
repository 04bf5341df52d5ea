//! Unit, bool, floats, integers and chars.

use std::num::NonZero;

/// The first rank of an integer's class: 2⁷ + 2¹⁴ + …, with `n` terms.
fn class(n: u32) -> u128 {
    (1..=n).map(|term| 1 << (7 * term)).sum()
}

vectors! {
    unit_bool_and_floats {
        () => "0 - 00";
        false => "0 - 01";
        true => "1 00 02";
        0f32 => "0 - fffefefe";
        -0f32 => "2147483648 fffefe7e fffefe7e00";
        1.5f32 => "1069547520 fffebe3e fffebe3e00";
        f32::NEG_INFINITY => "4286578688 fffe7efe fffe7efe00";
        -0f64 => "9223372036854775808 fffefefefefefe7e fffefefefefefe7e00";
        0.1f64 => "4591870180066957722 999898989898b83e 999898989898b83e00";
        f64::from_bits(1) => "1 00 00fffefefefefefe";
    }

    eight_bit_integers {
        0u8 => "0 - ff";
        1u8 => "1 00 0000";
        128u8 => "128 7f 7f00";
        255u8 => "255 fe fe00";
        -1i8 => "1 00 0000";
        1i8 => "2 01 0100";
        i8::MAX => "254 fd fd00";
        i8::MIN => "255 fe fe00";
    }

    classes_of_u16 {
        0u16 => "0 - ff";
        127u16 => "127 fd fd00";
        128u16 => "128 00 00ff";
        16_511u16 => "16511 fcfe fcfe00";
        16_512u16 => "16512 02 02ff00";
        u16::MAX => "65535 fefe02 fefe06";
        // Here, as in each width, the last class passes from its short words to its long ones.
        33_023u16 => "33023 fe0000 fe0002";
        33_024u16 => "33024 020100 020104";
    }

    classes_of_u32 {
        0u32 => "0 - ff";
        127u32 => "127 fd fd00";
        128u32 => "128 00 00ff";
        16_511u32 => "16511 fcfe fcfe00";
        16_512u32 => "16512 02 02fffe";
        2_113_663u32 => "2113663 fafefe fafefe00";
        2_113_664u32 => "2113664 06 06fffefe";
        270_549_119u32 => "270549119 f6fefefe f6fefefe00";
        270_549_120u32 => "270549120 0e 0efffefe06";
        u32::MAX => "4294967295 fefefefe0e fefefefe1e";
        541_098_239u32 => "541098239 fe06030100 fe06030108";
        541_098_240u32 => "541098240 0e07030100 0e07030110";
    }

    classes_of_u64 {
        0u64 => "0 - ff";
        127u64 => "127 fd fd00";
        128u64 => "128 00 00ff";
        16_511u64 => "16511 fcfe fcfe00";
        16_512u64 => "16512 02 02fffe";
        2_113_663u64 => "2113663 fafefe fafefe00";
        2_113_664u64 => "2113664 06 06fffefe";
        270_549_119u64 => "270549119 f6fefefe f6fefefe00";
        270_549_120u64 => "270549120 0e 0efffefefe";
        34_630_287_487u64 => "34630287487 eefefefefe eefefefefe00";
        34_630_287_488u64 => "34630287488 1e 1efffefefefe";
        class(6) as u64 - 1 => "4432676798591 defefefefefe defefefefefe00";
        class(6) as u64 => "4432676798592 3e 3efffefefefefe";
        class(7) as u64 - 1 => "567382630219903 befefefefefefe befefefefefefe00";
        class(7) as u64 => "567382630219904 7e 7efffefefefefefe";
        class(8) as u64 - 1 => "72624976668147839 7efefefefefefefe 7efefefefefefefe00";
        class(8) as u64 => "72624976668147840 fe fefffefefefefefefe";
        class(9) as u64 - 1 => "9295997013522923647 fefdfefefefefefefe fefdfefefefefefefe00";
        class(9) as u64 => "9295997013522923648 fe00 fe00fffefefefefe7e";
        u64::MAX => "18446744073709551615 fefefefefefefefefe fefefefefefefefefe00";
        (class(9) + class(8)) as u64 - 1
            => "9368621990191071487 fefe7f3f1f0f070301 fefe7f3f1f0f070381";
        (class(9) + class(8)) as u64
            => "9368621990191071488 fe00803f1f0f070301 fe00803f1f0f07030100";
    }

    classes_of_u128 {
        0u128 => "0 - ff";
        127u128 => "127 fd fd00";
        128u128 => "128 00 00ff";
        16_511u128 => "16511 fcfe fcfe00";
        16_512u128 => "16512 02 02fffe";
        2_113_663u128 => "2113663 fafefe fafefe00";
        2_113_664u128 => "2113664 06 06fffefe";
        270_549_119u128 => "270549119 f6fefefe f6fefefe00";
        270_549_120u128 => "270549120 0e 0efffefefe";
        34_630_287_487u128 => "34630287487 eefefefefe eefefefefe00";
        34_630_287_488u128 => "34630287488 1e 1efffefefefe";
        class(6) - 1 => "4432676798591 defefefefefe defefefefefe00";
        class(6) => "4432676798592 3e 3efffefefefefe";
        class(7) - 1 => "567382630219903 befefefefefefe befefefefefefe00";
        class(7) => "567382630219904 7e 7efffefefefefefe";
        class(8) - 1 => "72624976668147839 7efefefefefefefe 7efefefefefefefe00";
        class(8) => "72624976668147840 fe fefffefefefefefefe";
        class(9) - 1 => "9295997013522923647 fefdfefefefefefefe fefdfefefefefefefe00";
        class(9) => "9295997013522923648 fe00 fe00fffefefefefefefe";
        class(10) - 1 => "~22:b3386b9c fefcfefefefefefefefe ~22:9c8ca757";
        class(10) => "~22:b6387055 fe02 ~22:a242e026";
        class(11) - 1 => "~24:352731d2 ~22:0a747ef4 ~24:13b9b1f4";
        class(11) => "~24:302729f3 fe06 ~24:3de46ff3";
        class(12) - 1 => "~26:0ca3d8aa ~24:67566bd4 ~26:31a4cf54";
        class(12) => "~26:0ba615ae fe0e ~26:e0c18737";
        class(13) - 1 => "~28:0796e593 ~26:dc82a80f ~28:5042eea7";
        class(13) => "~28:1496fa0a fe1e ~28:3c718ef7";
        class(14) - 1 => "~30:464a4e01 ~28:e95ec167 ~30:1cae771f";
        class(14) => "~30:434a4948 fe3e ~30:5fd5a7c4";
        class(15) - 1 => "~32:f7d26145 ~30:9b01a47c ~32:dc9081fc";
        class(15) => "~32:f0d25640 fe7e ~32:0fb8d84d";
        class(16) - 1 => "~34:8313002b ~32:a54f72b0 ~34:bf274210";
        class(16) => "~34:1438b547 fefe ~34:f740041d";
        class(17) - 1 => "~36:15c003be ~34:a4a4eff7 ~36:bb797a2f";
        class(17) => "~36:10bffbdf fefe00 ~36:1b1bcf65";
        class(18) - 1 => "~38:51f22f60 ~36:e3b8047f ~38:eb258397";
        class(18) => "~38:54f23419 fefe02 ~38:e15c4137";
        u128::MAX => "~39:fee26356 ~38:156bf34b ~38:196bf997";
        2 * class(18) - 1 => "~39:c379d4c4 ~38:eee22ec4 ~38:f0e231ea";
        2 * class(18) => "~39:c279d331 ~38:81e1518c ~38:7de14b40";
    }

    signed {
        -64i16 => "127 fd fd00";
        64i16 => "128 00 00ff";
        -8256i32 => "16511 fcfe fcfe00";
        8256i32 => "16512 02 02fffe";
        -1i64 => "1 01 0100";
        1i64 => "2 03 0300";
        -1i128 => "1 01 0100";
        1i128 => "2 03 0300";
        i16::MAX => "65534 fafe02 fafe06";
        i16::MIN => "65535 fefe02 fefe06";
        i32::MAX => "4294967294 eefefefe0e eefefefe1e";
        i32::MIN => "4294967295 fefefefe0e fefefefe1e";
        i64::MAX => "18446744073709551614 fefcfefefefefefefe fefcfefefefefefefe00";
        i64::MIN => "18446744073709551615 fefefefefefefefefe fefefefefefefefefe00";
        i128::MAX => "~39:ffe264e9 ~38:d44487e7 ~38:d044819b";
        i128::MIN => "~39:fee26356 ~38:156bf34b ~38:196bf997";
    }

    nonzero {
        NonZero::new(1u8).unwrap() => "0 - 7f";
        NonZero::new(2u8).unwrap() => "1 00 0000";
        NonZero::new(128u8).unwrap() => "127 7e 7e00";
        NonZero::new(129u8).unwrap() => "128 80 8000";
        NonZero::new(-1i8).unwrap() => "0 - 7f";
        NonZero::new(1i8).unwrap() => "1 00 0000";
        NonZero::new(128u16).unwrap() => "127 fd fd00";
        NonZero::new(129u16).unwrap() => "128 00 00ff";
        NonZero::new(1u32).unwrap() => "0 - ff";
        NonZero::new(-1i64).unwrap() => "0 - ff";
        NonZero::new(1u128).unwrap() => "0 - ff";
        NonZero::<u8>::MAX => "254 fe fe00";
        NonZero::<u16>::MAX => "65534 fefe02 fefe06";
        NonZero::<u32>::MAX => "4294967294 fefefefe0e fefefefe1e";
        NonZero::<u64>::MAX => "18446744073709551614 fefefefefefefefefe fefefefefefefefefe00";
        NonZero::<u128>::MAX => "~39:ffe264e9 ~38:156bf34b ~38:196bf997";
        NonZero::<i8>::MIN => "254 fe fe00";
        NonZero::<i16>::MIN => "65534 fefe02 fefe06";
        NonZero::<i32>::MIN => "4294967294 fefefefe0e fefefefe1e";
        NonZero::<i64>::MIN => "18446744073709551614 fefefefefefefefefe fefefefefefefefefe00";
        NonZero::<i128>::MIN => "~39:ffe264e9 ~38:156bf34b ~38:196bf997";
    }

    chars {
        '\0' => "0 - ff";
        'a' => "97 c1 c100";
        '\u{7F}' => "127 fd fd00";
        '\u{80}' => "128 04 041f";
        '\u{7FF}' => "2047 fc1e fc3e";
        '\u{800}' => "2048 06 06ff02";
        '\u{D7FF}' => "55295 eafe02 eafe06";
        '\u{E000}' => "55296 72 72ff02";
        '\u{FFFF}' => "63487 fefe02 fefe06";
        '\u{10000}' => "63488 00 00fffe00";
        '\u{8FFFF}' => "587775 c0fefe00 c0fefe02";
        '\u{90000}' => "587776 02 02fffe00";
        '\u{CFFFF}' => "849919 82fefe00 82fefe02";
        '\u{D0000}' => "849920 6e 6efffe00";
        '\u{10FFFF}' => "1112063 eefefe00 eefefe02";
    }
}
