//! Floats, bytes and integers in bulk.

use super::{magnitude, records};

data! {
    pub struct Vector { x: f32, y: f32, z: f32 }

    pub struct Triangle { corners: [Vector; 3], normal: Vector }

    pub struct Particle { position: [f32; 3], velocity: [f32; 3], mass: f64 }

    pub struct Blob {
        name: String,
        #[serde(with = "serde_bytes")]
        content: Vec<u8>,
        checksum: u32,
    }

    /// serde sees this content one byte at a time.
    pub struct PlainBlob { name: String, content: Vec<u8>, checksum: u32 }
}

/// Rolling terrain as a triangle soup, the layout of an STL file.
pub fn mesh(count: usize) -> Vec<Triangle> {
    let point = |column: usize, row: usize| {
        let (x, y) = (column as f32 * 0.37 - 40.0, row as f32 * 0.37 - 15.0);
        Vector { x, y, z: 3.0 * (x * 0.21).sin() * (y * 0.13).cos() }
    };
    records(count, |_, index| {
        let (column, row, half) = (index / 2 % 256, index / 512, index % 2);
        let corners =
            [point(column + half, row + half), point(column + 1, row), point(column, row + 1)];
        let [a, b, c] = &corners;
        let [u, v] = [b, c].map(|to| [to.x - a.x, to.y - a.y, to.z - a.z]);
        let cross = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i] * v[j] - u[j] * v[i]);
        let length = cross.iter().map(|part| part * part).sum::<f32>().sqrt();
        let [x, y, z] = cross.map(|part| part / length);
        Triangle { corners, normal: Vector { x, y, z } }
    })
}

pub fn particles(count: usize) -> Vec<Particle> {
    records(count, |rng, _| Particle {
        position: [(); 3].map(|()| rng.f32() * 200.0 - 100.0),
        velocity: [(); 3].map(|()| rng.f32() - 0.5),
        mass: 1.0 + rng.f64(),
    })
}

/// A compressed file, which looks like noise.
pub fn blob(length: usize) -> Blob {
    let content = records(length, |rng, _| rng.u8(..));
    Blob { name: "photos/harbour.jpg".into(), content, checksum: 0x9e37_79b9 }
}

pub fn plain_blob(length: usize) -> PlainBlob {
    let Blob { name, content, checksum } = blob(length);
    PlainBlob { name, content, checksum }
}

pub fn integers(count: usize) -> Vec<u32> {
    records(count, |rng, _| magnitude(rng, 32))
}
