//! The five key codes, and remembered sets.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZero;

use godel_serde::Value;
use serde_bytes::ByteBuf;

use crate::vector::{Never, Suit, blob, map, set, text, text_sets, texts};

/// A map whose values make it infinite, so that finite keys have a final code too.
fn to_texts<K: Ord>(keys: impl IntoIterator<Item = K>) -> BTreeMap<K, String> {
    map(keys.into_iter().map(|key| (key, text("v"))))
}

fn blobs(members: &[&[u8]]) -> BTreeSet<ByteBuf> {
    set(members.iter().copied().map(blob))
}

fn numerals(count: usize) -> BTreeSet<String> {
    set((0..count).map(|n| n.to_string()))
}

fn mixed(others: &[Value], strings: &[&str]) -> BTreeSet<Value> {
    set(others.iter().cloned().chain(strings.iter().map(|&string| string.into())))
}

vectors! {
    integer_keys {
        set([0u32; 0]) => "0 - 07";
        set([127u32]) => "2034 f106 f10e";
        set([128u32]) => "10 09 09ff06";
        set([0u32, 1, 2, 3, 4, 5, 6, 7, 9, 20]) => "4539780431897 18fffefe1f03 18fffefe1f0b";
        set([5u32, 70_000, 70_001, 70_002, 4_000_000_000])
            => "~33:62d01777 ~28:30e91cdb ~28:61e969fe";
        set([0, u64::MAX]) => "~29:b2f1ff91 ~24:facff93a ~24:f6074127";
        set([-2i16, 0, 1, i16::MIN]) => "35184355344385 007ffffdfe1e 007ffffdfe3e";
        set([NonZero::<u8>::MIN, NonZero::<u8>::MAX]) => "~77:611fb259 03f70e 03f71e";
        set([253u8, 254, 255]) => "~78:ae1cbf17 fd06 fd0e";
        set(0..=255u8) => "~78:0e8847e0 fe06 fe0e";
        map([(1u8, true), (200, false)]) => "~96:76754a11 13871b 13875b";
        map([(1u16, 2u16), (300, 400)]) => "9354573158420 139701078107 13970107810701";
        to_texts([0u8; 0]) => "0 - 07";
        to_texts([0u8]) => "967681 00c30d 011ff5";
        to_texts([3u32, 1000, 1001]) => "~21:d36b639c 06c34d61107aff861c 3517b0ff3eebc34deb00";
        to_texts([-1i64, 1]) => "253673522179 02c31d0f3a 13ff869cd702";
    }

    blocks_of_integer_keys {
        set(0..3u16) => "6 05 05ff1e";
        set(0..4u16) => "1 00 00fffe06";
        set(0..19u16) => "61 3c 3cfffefefe06";
        set(0..20u16) => "3 02 02fffefefe7e";
        set(0..83u16) => "507 fa00 ~28:afbeb28c";
        set(0..84u16) => "7 06 ~30:0d9ae2a9";
        set(0..339u16) => "4087 f60e ~94:c0b1da57";
        set(0..340u16) => "15 0e ~94:77a13700";
        set(0..341u16) => "~110:8ce1f118 ~92:4718e139 ~94:3e84cc37";
        set(0..680u16) => "~109:cd394802 ~92:4b18e785 ~180:0ceacac9";
        set(0..681u16) => "~212:fb050f67 ~176:6379cc0c ~180:5236b40e";
        // The room left after the first block is 0, 339 and 340.
        set(65_196..=65_535u16) => "4194303 fefe3e fefe7e";
        set(64_857..=65_535u16) => "~123:828254da ~102:1d3b7e23 ~102:20774fd6";
        set(64_856..=65_535u16) => "~120:58e54723 ~100:ba325b33 ~100:bdbddec6";
        set(64_856..=65_200u16) => "~121:d25654d0 ~102:12338d8c ~104:aa281fd6";
    }

    word_keys {
        set([(); 0]) => "0 - 01";
        set([()]) => "1 00 02";
        set([false]) => "1 00 08";
        set([false, true]) => "3 04 0c";
        set([Suit::Diamonds]) => "2 02 12";
        set(['a', 'b', 'é']) => "7051085705 880646a300 880646a304";
        set([1u128, 2, 1 << 100]) => "~41:aaf2774e ~34:0d8238ad ~36:a0a0ba54";
        set([(1u8, 2u8), (1, 3), (2, 0)]) => "8384850034693 04ff003f9f06 04ff003f9f0603";
        set([(0u8,), (128,)]) => "~39:fce26030 001d 005d";
        // The 8th and the 9th of 73 zeros, and the last.
        set([[0u8; 9], [128, 0, 0, 0, 0, 0, 0, 0, 0]].map(|key| (key, false)))
            => "~24:87bf7d65 00fffefefefefefefe72 ~38:45a5e3f8";
        set([[0u8; 9], [0, 1, 0, 0, 0, 0, 0, 0, 0]].map(|key| (key, false)))
            => "~23:161d515c 00fffefefefefefefe0a ~38:7e741759";
        set([([0u8; 9], false), ([0; 9], true)])
            => "~24:80a33cb9 00fffefefefefefefe1a 00fffefefefefefefe5a";
        map([(Suit::Clubs, 1u8), (Suit::Hearts, 2)]) => "198149 1c1f 1c1f0f";
        to_texts([Suit::Clubs, Suit::Diamonds]) => "61947273 883cb002 84d7883c";
        to_texts(['a', 'b']) => "1014890415301 c4c32d4beb 88062275610e";
        map::<u8, Never>([]) => "0 - 00";
    }

    last_keys {
        to_texts([254u8]) => "967934 fdc30d e926f5";
        to_texts([255u8]) => "121088 ffd700 f926f5";
        to_texts([1, u64::MAX]) => "~34:792bfec4 ~30:93c5adc9 ~30:a014dc73";
        to_texts([i8::MIN]) => "121088 ffd700 f926f5";
        to_texts([NonZero::<u8>::MAX]) => "121088 ffd700 f926f5";
        to_texts([Suit::Clubs, Suit::Hearts]) => "7757193 885c75 4cebc31d";
        to_texts([()]) => "473 d800 883c";
        // The last key's value starts with empty memories.
        map([(false, text_sets(&["a"])), (true, text_sets(&["a", "a"]))])
            => "425356002453 9483300862 5411053e";
        map([(0u8, text_sets(&["a"])), (1, text_sets(&["a", "a"]))])
            => "1065298840065 0049c107f7 03ff9283c00e";
    }

    text_keys {
        texts(&[]) => "0 - 01";
        texts(&[""]) => "1 00 0001";
        texts(&["", "a", "aé"]) => "3526367329 60172fd1 0084c0210c01";
        texts(&["car", "cart", "cat", "dog"]) => "~24:9a9c8479 6c1b95920d151f7fdd66 ~22:57d2caa7";
        texts(&["A", "Q"]) => "251941 24d702 484f3b07";
        texts(&["A", "R"]) => "14373 2437 484f01ff06";
        texts(&["\0", "\u{810}"]) => "67088389 04affe02 083ff93e07";
        texts(&["\0", "\u{811}"]) => "28677 046f 083f05fffe06";
        texts(&["\0", "\u{40810}"]) => "17045614597 046ffef602 083ff57e3e07";
        texts(&["\0", "\u{40811}"]) => "17045680133 046ffff602 083f057f3e07";
        texts(&["\u{D7FF}", "\u{E000}"]) => "545258824 47fc7e1f 8ef9fe7fff0e";
        texts(&["\u{FFFF}", "\u{10000}"]) => "545259464 c7fe7e1f 8efefe7fff0e";
        texts(&["\u{10FFFE}", "\u{10FFFF}"]) => "69793213896 c7ecfe3e0f 8edafe7e3f3f";
        texts(&["a\u{10FFFF}", "a\u{10FFFF}b", "b"])
            => "147580986165491800 57f7fdfe1e4f0b01 aeeffcfe3ebfc3fffe";
        numerals(4) => "17188263429 04157fff02 08cbfffefefe00";
        numerals(5) => "35201560352261 04157fff021f 082bfffefefefe7e";
        numerals(340) => "~1250:71c5d5dd ~1038:97315b7c ~1044:d1386c81";
        numerals(341) => "~1255:980555f7 ~1042:87876f5b ~1048:dcbb187d";
        numerals(342) => "~1259:266dd7e2 ~1046:cced4f08 ~1052:f3574bdd";
        numerals(682) => "~2518:504d11cf ~2092:64b22e6e ~2098:b3efc986";
        map([(text("a"), 1u8), (text("b"), 0)]) => "1055781 241b0f 4857ff06ff06";
        to_texts([text("a"), text("b")]) => "129879843294245 244beb001f75 4857ff1e75610e";
    }

    message_keys {
        blobs(&[]) => "0 - 01";
        blobs(&[&[]]) => "1 00 80";
        blobs(&[&[], &[0], &[1], &[1, 2], &[200]])
            => "87651759702025 083fff02b74e 10fffebe00d7267f";
        set([vec![true], vec![false], vec![true; 20]])
            => "68157900326915 02076f3efc3c 043ffff4d2de22";
        set([(1u8, text("a")), (1, text("b"))]) => "37849667591 061703cf07 0c2f079f8bff00";
        // The message of n units is n: raises of 16 and 17, and positions that hold 255.
        set([1, 17].map(|n| vec![(); n])) => "124931 02e700 041f1d00";
        set([1, 18].map(|n| vec![(); n])) => "6147 0217 041f0007";
        set([255, 256, 512, 768].map(|n| vec![(); n])) => "67145715 f28eff02 e46efffe7e";
        to_texts([Some(text("a")), None]) => "64939926681121 20f541000f3a 2041000f3ab006";
    }

    mixed_keys {
        mixed(&[], &[]) => "0 - 01";
        mixed(&[], &["", "a", "ab"]) => "206581953 c02f4f0b 000982c31f";
        mixed(&[Value::Unit, 1.into(), true.into()], &[]) => "918146 81010d 8226cfff00";
        mixed(&[7.into(), (-7).into()], &["a", "b"]) => "120871906422 75eb85231b ead76c3fc1ff06";
        mixed(&[Value::Bytes(vec![1]), Value::Seq(vec![])], &[]) => "122918 25df00 4a3f1c1f";
        mixed(&[Value::Some(Box::new("a".into()))], &["a"]) => "6519192026 d9f8918300 b2f2444737";
        mixed(&[Value::Map(map([("a".into(), 1.into())]))], &[]) => "8258110 3d017d 7a03fbff";
        to_texts(mixed(&[1.into()], &["a"])) => "519623563559510 5541eb4897d700 aa434797d7883c";
    }

    remembered_sets {
        text_sets(&["a b", "a b"]) => "805351570 91afff2e 4bc101bf00";
        text_sets(&["a", "", "b", "c", "a", "b", "c"])
            => "8913059656579166354 912f43c3878bb07a 4c118587179030751e";
        vec![blobs(&[&[1]]), blobs(&[&[2]]), blobs(&[&[1]])] => "12891783210 29ff67ff01 adffa2002b";
        vec![mixed(&[1.into()], &["a"]); 2] => "4036004182 55888fef 5b2441c106";
        // One memory for each key code, whatever the type.
        (texts(&["a"]), map([(text("a"), 1u8)]), text("")) => "464969 481706 4817067f";
        (set([vec![1u8]]), blobs(&[&[1]]), text("")) => "98325 147f00 147f40";
        (texts(&["a"]), mixed(&[], &["a"]), blobs(&[&[1]]), text(""))
            => "181203441737 4817902f29 4817902f29ff1e";
        // Keys are remembered before the values are read, but not by a final map or inside a key.
        map([(text("a"), texts(&["a"]))]) => "25467941 249b8300 481706";
        (texts(&["a"]), set([text_sets(&["a", "a"])]), text(""))
            => "356366751817 48171cf851 48171cf851ff0e";
        vec![set([1u16]); 2] => "73764 231f00 937f0301";
        vec![set(['a']); 2] => "797450 092a0b 2babaf";
    }

    successors {
        text_sets(&["a a\0"]) => "176274 91af01 49c109ff00";
        text_sets(&["a", "a a\0"]) => "1629630610 912f2160 4bc1878310";
        text_sets(&["a a\0", "a"]) => "26699664371858 91af017f4717 4bc109ff206003";
        text_sets(&["a a\0", "a", "a a\0 a\0\0"])
            => "3499605085107957906 91af017f4717902f 4dc109ff206043c107";
        text_sets(&["a a\0 a\0\0", "a", "a a\0"])
            => "~24:44d4f572 912f027f003f238b4717 ~22:c33de3d7";
        text_sets(&["a", "a a\0 b", "a a\0 b b\0"])
            => "~24:b437dc43 912f216005fffe868318 ~26:b987b181";
        text_sets(&["a", "b b\0"]) => "23121244306 912f216104 4bc1878714ff02";
        // The messages are 00, and then 00 00.
        vec![set([vec![(); 1]]), set([vec![(); 1], vec![(); 257]])] => "589834 09ff07 2bff22ff02";
        vec![mixed(&[], &["a"]), mixed(&[], &["a", "a\0"])] => "6518235426 2160838300 8b83101145";
        vec![mixed(&[Value::Unit], &[]), mixed(&[Value::Unit], &["\0"])]
            => "2165254 050920 1b2783ff00";
    }
}
