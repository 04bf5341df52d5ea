//! A saved game: nested structs, options, bools, small enums, small integers and byte vectors.

use fastrand::Rng;

use super::{magnitude, pick, records, repeat, sometimes, user_name, word};

data! {
    pub struct World { tick: u64, seed: u64, paused: bool, players: Vec<Player> }

    struct Player {
        id: u32,
        name: String,
        class: Class,
        body: Body,
        stats: Stats,
        action: Action,
        online: bool,
        hostile: bool,
        guild: Option<u16>,
        weapon: Option<Item>,
        inventory: Vec<Item>,
        explored: Vec<u8>,
    }

    #[derive(Clone, Copy)]
    enum Class { Fighter, Ranger, Mage, Healer, Thief }

    struct Body { tile: (i32, i32), floor: i8, heading: f32, grounded: bool, crouching: bool }

    struct Stats { level: u8, health: u16, mana: u16, experience: u32, karma: i16 }

    enum Action { Idle, Walk { dx: i8, dy: i8 }, Attack(u32), Cast { spell: u8, target: Option<u32> } }

    struct Item {
        kind: u16,
        count: u8,
        rarity: Rarity,
        durability: Option<u16>,
        bound: bool,
        label: Option<String>,
    }

    #[derive(Clone, Copy)]
    enum Rarity { Common, Fine, Rare, Unique }
}

fn item(rng: &mut Rng) -> Item {
    Item {
        kind: rng.u16(..900),
        count: magnitude(rng, 6) as u8 + 1,
        rarity: pick(rng, &[Rarity::Common, Rarity::Fine, Rarity::Rare, Rarity::Unique]),
        durability: sometimes(rng, 0.4, |rng| rng.u16(..=500)),
        bound: rng.u8(..5) == 0,
        label: sometimes(rng, 0.05, |rng| word(rng).into()),
    }
}

fn action(rng: &mut Rng) -> Action {
    match rng.u8(..8) {
        0..3 => Action::Idle,
        3..6 => Action::Walk { dx: rng.i8(-1..=1), dy: rng.i8(-1..=1) },
        6 => Action::Attack(rng.u32(..5000)),
        _ => {
            Action::Cast { spell: rng.u8(..40), target: sometimes(rng, 0.7, |rng| rng.u32(..5000)) }
        }
    }
}

pub fn world(players: usize) -> World {
    let classes = [Class::Fighter, Class::Ranger, Class::Mage, Class::Healer, Class::Thief];
    let players = records(players, |rng, index| Player {
        id: index as u32,
        name: user_name(rng),
        class: pick(rng, &classes),
        body: Body {
            tile: (rng.i32(-2000..2000), rng.i32(-2000..2000)),
            floor: rng.i8(-3..4),
            heading: rng.f32() * 360.0,
            grounded: rng.u8(..10) > 0,
            crouching: rng.u8(..10) == 0,
        },
        stats: Stats {
            level: rng.u8(1..=60),
            health: rng.u16(..=1000),
            mana: rng.u16(..=300),
            experience: magnitude(rng, 22),
            karma: rng.i16(-100..=100),
        },
        action: action(rng),
        online: rng.bool(),
        hostile: rng.u8(..4) == 0,
        guild: sometimes(rng, 0.5, |rng| rng.u16(..200)),
        weapon: sometimes(rng, 0.8, item),
        inventory: repeat(rng, 0..16, item),
        explored: repeat(rng, 0..48, |rng| rng.u8(..)),
    });
    World { tick: 8_640_123, seed: 0x6a09_e667_f3bc_c908, paused: false, players }
}
