//! A web server's access log: mostly short ASCII.

use fastrand::Rng;

use super::{EPOCH, magnitude, pick, records, repeat, sometimes, user_name, word};

data! {
    pub struct Request {
        address: [u8; 4],
        user: Option<String>,
        time: String,
        method: String,
        path: String,
        protocol: String,
        status: u16,
        size: u64,
        referrer: Option<String>,
        agent: String,
        micros: u32,
    }
}

const AGENTS: [&str; 5] = [
    "Mozilla/5.0 (Windows NT 10.0; Win64; x64) Chrome/126.0.0.0",
    "Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) Mobile/15E148",
    "okhttp/4.12.0",
    "curl/8.5.0",
    "python-requests/2.32.3",
];

fn path(rng: &mut Rng) -> String {
    let stem: String = repeat(rng, 1..4, |rng| format!("/{}", word(rng)));
    match rng.u8(..4) {
        0 => format!("{stem}/{}", magnitude(rng, 20)),
        1 => format!("{stem}?q={}&page={}", word(rng), magnitude(rng, 5)),
        2 => format!("{stem}.{:08x}.{}", rng.u32(..), pick(rng, &["js", "css", "png"])),
        _ => stem,
    }
}

pub fn requests(count: usize) -> Vec<Request> {
    records(count, |rng, index| {
        let second = EPOCH + index as u64 / 8;
        let (hour, minute) = (second / 3600 % 24, second / 60 % 60);
        Request {
            address: rng.u32(..).to_be_bytes(),
            user: sometimes(rng, 0.3, user_name),
            time: format!("2025-06-15T{hour:02}:{minute:02}:{:02}Z", second % 60),
            method: pick(rng, &["GET", "GET", "POST", "PUT", "DELETE"]).into(),
            path: path(rng),
            protocol: pick(rng, &["HTTP/2", "HTTP/1.1"]).into(),
            status: pick(rng, &[200, 200, 200, 304, 404, 302, 500]),
            size: 150 + u64::from(magnitude(rng, 20)),
            referrer: sometimes(rng, 0.4, |rng| format!("https://example.com{}", path(rng))),
            agent: pick(rng, &AGENTS).into(),
            micros: 200 + magnitude(rng, 18),
        }
    })
}
