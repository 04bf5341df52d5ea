//! Single messages, of 5 to 50 bytes in postcard.

use super::{EPOCH, magnitude, records, repeat, sometimes, user_name, word};

data! {
    pub enum Command {
        Ping { sequence: u32, time: u64 },
        Move { entity: u32, x: i32, y: i32, running: bool },
        Aim { entity: u32, yaw: f32, pitch: f32 },
        Chat { channel: u8, text: String },
        Join { name: String, version: u16, team: Option<u8> },
        Trade { partner: u32, offer: Vec<(u16, u8)>, confirmed: bool },
    }

    pub struct Reading {
        sequence: u32,
        time: u64,
        sensor: String,
        value: i32,
        battery: Option<u8>,
        alarm: bool,
    }
}

pub fn commands(count: usize) -> Vec<Command> {
    records(count, |rng, index| {
        let entity = rng.u32(128..5000);
        match rng.u8(..10) {
            0 => Command::Ping { sequence: index as u32, time: EPOCH * 1000 + index as u64 * 17 },
            1..4 => Command::Move {
                entity,
                x: rng.i32(-2000..2000),
                y: rng.i32(-2000..2000),
                running: rng.bool(),
            },
            4..6 => Command::Aim { entity, yaw: rng.f32() * 360.0, pitch: rng.f32() * 90.0 - 45.0 },
            6..8 => Command::Chat {
                channel: rng.u8(..6),
                text: repeat::<_, Vec<_>>(rng, 1..6, word).join(" "),
            },
            8 => Command::Join {
                name: user_name(rng),
                version: rng.u16(760..770),
                team: sometimes(rng, 0.5, |rng| rng.u8(..4)),
            },
            _ => Command::Trade {
                partner: entity,
                offer: repeat(rng, 1..7, |rng| (rng.u16(..900), rng.u8(1..20))),
                confirmed: rng.bool(),
            },
        }
    })
}

pub fn readings(count: usize) -> Vec<Reading> {
    records(count, |rng, index| Reading {
        sequence: index as u32,
        time: EPOCH + index as u64,
        sensor: format!("{}/{}-{}", word(rng), word(rng), magnitude(rng, 6)),
        value: rng.i32(-400..1200),
        battery: sometimes(rng, 0.6, |rng| rng.u8(..=100)),
        alarm: rng.u8(..20) == 0,
    })
}
