//! The bytes of a file, which docs/files.md defines.

use godel_serde::{file, from_bytes};
use serde_bytes::ByteBuf;

use crate::schemas::unhex;

/// Each block is its marker and head, and then its payload.
const FILE: &str = "
    89474f44454c0d0a 01
    c7efa4e58cf9b1d3 00 0d00000000 0000000000 0000000000000000 4e537c420c 3d69790109
    89474453010d00000080010106
    c7efa4e58cf9b1d3 02 1000000000 0300000000 0000000000000000 543c513f0d 2c1b200c06
    00048a02f23fa802c7efa4e58cf9b100
    c7efa4e58cf9b1d3 02 0b00000000 0900000000 0300000000000000 5d7a073006 6f54761707
    00005000c07f0007070707
    c7efa4e58cf9b1d3 02 3400000000 2000000000 0c00000000000000 534c340808 723b154903
    04026a80ff0104044444444401020304050102030405010203040501020304050102030405010203
    040501020304050102030405
    c7efa4e58cf9b1d3 01 0000000000 0000000000 2c00000000000000 0000000000 3063643e0c
";

#[test]
fn a_file_of_three_blocks() {
    let record = |message: &str| from_bytes::<ByteBuf>(&unhex(message)).unwrap();
    let blocks = [
        ["01", "0203", "c7efa4e58cf9b1d3"].map(record).to_vec(),
        ["", "", "", "", "", "", "", "", "0707070707"].map(record).to_vec(),
        // These get a table of sizes.
        ["00", "00", "00", "0102030405ff"].repeat(8).into_iter().map(record).collect(),
    ];
    let mut writer = file::Writer::new(Vec::new()).unwrap();
    for block in &blocks {
        block.iter().try_for_each(|record| writer.write(record)).unwrap();
        writer.flush().unwrap();
    }
    let pinned = unhex(FILE);
    assert_eq!(writer.finish().unwrap(), pinned);
    let read = file::Reader::<_, ByteBuf>::new(&pinned[..]).unwrap();
    assert!(read.map(Result::unwrap).eq(blocks.concat()));
}
