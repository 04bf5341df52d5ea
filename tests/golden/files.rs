//! The bytes of a file, which docs/files.md defines.

use godel_serde::{file, from_bytes};
use serde_bytes::ByteBuf;

use crate::schemas::unhex;

/// Each block is its marker and head, and then its payload.
const FILE: &str = "
    89474f44454c0d0a 01
    c7efa4e58cf9b1d3 00 0d00000000 0000000000 0000000000000000 4e537c420c 3d69790109
    89474453010d00000080010106
    c7efa4e58cf9b1d3 02 1000000000 0300000000 0000000000000000 4d135d5404 1b691a1700
    020e0472010203c7efa4e58cf9b100d3
    c7efa4e58cf9b1d3 02 0a00000000 0900000000 0300000000000000 057d433d0c 471c497605
    000a00c0030707070707
    c7efa4e58cf9b1d3 01 0000000000 0000000000 0c00000000000000 0000000000 45741d2507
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
