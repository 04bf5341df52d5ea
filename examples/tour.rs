//! A value, its number and its bytes; noise as values; and the sizes of JSON files given by path.

use std::error::Error;
use std::process::ExitCode;

use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Side {
    Buy,
    Sell,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Order {
    side: Side,
    quantity: u32,
    limit: Option<u16>,
    symbol: String,
}

fn one_value() -> Result<(), godel_serde::Error> {
    let order = Order { side: Side::Sell, quantity: 100, limit: Some(1250), symbol: "ACME".into() };
    let bytes = godel_serde::to_bytes(&order)?;
    println!("{order:?}");
    println!("  is number {}", godel_serde::to_number(&order)?);
    println!("  takes {} bytes: {bytes:02x?}", bytes.len());
    println!("  and decodes to {:?}", godel_serde::from_bytes::<Order>(&bytes)?);

    println!("\nAny bytes are an order too, and that order's only encoding:");
    for noise in [&b""[..], b"\xde\xad\xbe\xef", b"not a message"] {
        let order: Order = godel_serde::from_bytes(noise)?;
        assert_eq!(godel_serde::to_bytes(&order)?, noise);
        println!("  \"{}\" is {order:?}", noise.escape_ascii());
    }
    Ok(())
}

fn one_file(path: &str) -> Result<(), Box<dyn Error>> {
    let text = std::fs::read_to_string(path)?;
    let document: serde_json::Value = serde_json::from_str(text.trim_start_matches('\u{FEFF}'))?;
    let bytes = godel_serde::any::to_bytes(&document)?;
    if godel_serde::any::from_bytes::<serde_json::Value>(&bytes)? != document {
        return Err("the document came back changed".into());
    }
    let json = serde_json::to_vec(&document)?.len();
    let share = 100.0 * bytes.len() as f64 / json as f64;
    println!("\n{path} comes back unchanged");
    println!("  as saved      {:>10} bytes", text.len());
    println!("  compact JSON  {json:>10} bytes");
    println!("  godel         {:>10} bytes, {share:.1}% of compact JSON", bytes.len());
    Ok(())
}

fn main() -> Result<ExitCode, godel_serde::Error> {
    one_value()?;
    for path in std::env::args().skip(1) {
        if let Err(error) = one_file(&path) {
            eprintln!("{path}: {error}");
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}
