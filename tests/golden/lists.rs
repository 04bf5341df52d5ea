//! Strings, bytes, sequences and pairs.

use indexmap::IndexMap;

use crate::vector::{Never, blob, counting, letters, text};

vectors! {
    string_heads {
        letters(0) => "0 - 1f";
        letters(1) => "388 8300 231b";
        letters(7) => "1826123229152644 83c46271d87b05 3b2b1d92cae572";
        letters(8) => "236013303852418436 83c46271d87b4502 40573b2596cc6673";
        letters(23) => "~50:1be29709 ~42:5545331d ~42:47b9969b";
        letters(24) => "~52:b51c8ead ~44:92cfb0fc ~44:fd6e9c7d";
        letters(55) => "~117:aeaa19be ~98:53471fd0 ~100:e5a356b0";
        letters(56) => "~119:a6a99ee6 ~100:fdedcf08 ~100:eb8e7365";
        letters(59) => "~125:fc133a5c ~104:ffd7eb2f ~106:ab60a7d3";
        letters(60) => "~127:bb4fd996 ~106:e6d2e465 ~108:d1c88ffd";
        letters(395) => "~833:b4bd1506 ~692:47906a27 ~696:1149729a";
        letters(396) => "~835:d2f2acbb ~694:caf0c1ca ~698:91bc7e4d";
        letters(397) => "~838:272f8631 ~696:000d60ba ~700:38221766";
    }

    string_links {
        text("é") => "53793 20d1 86470200";
        text("aé") => "6886933 141568 5657a380";
        text("éa") => "101765665 20d10f05 864742e0";
        text("éß") => "398840353 20d1c416 8647165e1f";
        text("éaß") => "102098194977 20d185c416 86471a155e1f";
        text("éabß") => "209051276071457 20d10b8a20bd 8647322b85f70100";
        text("éabcß") => "26764542009463329 20d10b8a34155e 8647322bd5577b80";
        text("éabcdefß") => "~24:335d01e6 20d10b8a8230b86b155e ~22:9cc01fe6";
        text("abcdé語🦀yz") => "~33:12bbe732 ~28:cf91efa2 ~30:c6f980d2";
        text("привет, мир") => "~42:e6a346d7 ~36:96b6b28f ~38:32f8b095";
        text("日本語のテキスト") => "~44:b7cc2594 ~36:9c1ea3ae ~40:65ee3ae5";
        text("\u{7F}\u{80}\u{7FF}\u{800}") => "549730654197 f4167ffd7e d65efff8fe00ff3e";
        text("\u{D7FF}\u{E000}\u{FFFF}")
            => "144114638563311441 50fe7e0d7ffefe00 46fcfe38fffcfe0601";
        text("\u{10000}\u{8FFFF}\u{90000}") => "36028780107530241 00fffe0efbfe7e ~22:eee15344";
        text("\u{CFFFF}\u{D0000}\u{10FFFF}") => "~24:eeb4e0d5 10fbfefe05ffdefcfe3e ~22:3e18b9d7";
        letters(340) + "é" => "~725:952f9f4a ~602:75c87176 ~604:1565dd2c";
        text("é") + &letters(342) + "ß" => "~734:5bcbfd5f ~610:8d864a58 ~612:94dba185";
        text("é") + &letters(340) => "~723:1a585274 ~600:ca841d0c ~604:458a8490";
    }

    trailing_zeros {
        text("\0") => "2 01 030f";
        text("a\0\0") => "1558 1505 2b0bff02";
        text("\0a") => "49664 ffc0 070f0d";
        text("é\0") => "578081 20d107 8647427f";
        blob(&[0]) => "1 00 0107";
        blob(&[0, 7, 0, 0]) => "14339 0237 00bf00ff3e";
        blob(&[0; 70]) => "~22:3647aa56 fefefefefefefefe3e ~144:c48714d6";
        vec![0u8, 7, 0, 0] => "14339 0237 00bf00ff3e";
        vec![false; 3] => "7 06 45";
        vec![text("a"), text("")] => "12433 902f 23600f";
    }

    bytes {
        blob(&[]) => "0 - 07";
        blob(&[255]) => "510 fd00 f90e";
        blob(&counting(3)) => "394242 010305 0d0f1707";
        blob(&counting(4)) => "134611970 01030507 407fbfff3f";
        blob(&counting(339)) => "~817:2fe161c7 ~678:95ded149 ~682:f1d50501";
        blob(&counting(340)) => "~819:c98d6c2c ~680:036082d3 ~684:2b1b94da";
        blob(&counting(341)) => "~822:71381718 ~682:f0429e3c ~686:8d910ef2";
        blob(&counting(680)) => "~1638:d6ecadce ~1362:d471b1c6 ~1364:cef066d6";
        blob(&counting(1361)) => "~3278:b9f20c4c ~2722:e57f2edc ~2728:9748d99c";
    }

    blocks {
        counting(0) => "0 - 07";
        counting(1) => "2 01 0907";
        counting(3) => "394242 010305 0d0f1707";
        counting(4) => "134611970 01030507 407fbfff3f";
        counting(19) => "~45:e0fa8bb6 ~38:fe097d66 ~40:fbef266b";
        counting(20) => "~48:3c4cac1c ~40:f9462251 ~44:fd574318";
        counting(83) => "~200:1979c07d ~166:2848d075 ~170:d6f84426";
        counting(84) => "~203:36f63b60 ~168:a02e9311 ~172:60108d67";
        counting(339) => "~817:2fe161c7 ~678:95ded149 ~682:f1d50501";
        counting(340) => "~819:c98d6c2c ~680:036082d3 ~684:2b1b94da";
        counting(341) => "~822:71381718 ~682:f0429e3c ~686:8d910ef2";
        counting(511) => "~1229:e6bc2f2a ~1022:e255b44a ~1026:6d0f881a";
        counting(512) => "~1232:3483d762 ~1024:611d7407 ~1028:85f31e70";
        counting(679) => "~1636:8f66e74f ~1360:7095342f ~1362:645ed665";
        counting(680) => "~1638:d6ecadce ~1362:d471b1c6 ~1364:cef066d6";
        counting(681) => "~1641:0b8c7540 ~1364:51527d85 ~1366:530b46aa";
        counting(1359) => "~3273:b3046f63 ~2718:02d98069 ~2724:37fa9922";
        counting(1360) => "~3276:ff4f84f6 ~2720:0b496173 ~2726:156985a5";
        counting(1361) => "~3278:b9f20c4c ~2722:e57f2edc ~2728:9748d99c";
        vec![true; 341] => "~103:db0376ec ~86:089e6282 ~90:04197afc";
        vec![300u32; 341] => "~1641:89b28f58 ~1364:7325011c ~1368:6c8085e0";
        vec![0.5f32; 341] => "~3285:9626c8d0 ~2728:6a3e91ab ~2732:2f216633";
        vec![vec![1u8], vec![], vec![2, 0]] => "655380 13ff08 55ff26ff0e";
    }

    silent_items {
        vec![(); 0] => "0 - 01";
        vec![(); 1] => "1 00 04";
        vec![(); 341] => "341 5400 ~86:423d73d3";
        vec![((), [(); 2]); 3] => "3 02 16";
        vec![None::<Never>, None] => "2 01 0a";
        vec![Vec::<Never>::new(), Vec::new()] => "2 01 0a";
        Vec::<Never>::new() => "0 - 00";
    }

    pairs {
        IndexMap::<u8, bool>::new() => "0 - 07";
        IndexMap::from([(9u8, true), (2, false)]) => "2578 1109 4b271f";
        IndexMap::from([(9u8, true), (0, false)]) => "1061 2403 4b071f";
        IndexMap::from([(text("b"), text("x")), (text("a"), text("y"))])
            => "532817702328456 8797df4897e300 2361812660910e";
        IndexMap::from([((), ())]) => "1 00 04";
    }
}
