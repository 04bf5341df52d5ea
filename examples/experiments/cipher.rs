//! A text's number, Gray-coded and xored with a key's number, is another text.
//!
//! This is a toy, and not secure: one text and its cipher give the key away.

use godel_format::numbering::Numbering;
use godel_format::numbering::numerals::{gray_code, printable_string};

use crate::Result;

fn encrypt(text: &str, key: &str) -> Result<String> {
    let texts = printable_string();
    let gray = gray_code().unrank(&texts.rank(&text.into())?)?;
    Ok(texts.unrank(&(gray ^ texts.rank(&key.into())?))?)
}

fn decrypt(cipher: &str, key: &str) -> Result<String> {
    let texts = printable_string();
    let gray = texts.rank(&cipher.into())? ^ texts.rank(&key.into())?;
    Ok(texts.unrank(&gray_code().rank(&gray)?)?)
}

pub fn run() -> Result<Option<String>> {
    let (text, key) = ("Every number is a text.", "open sesame");
    let cipher = encrypt(text, key)?;
    println!("text       {text}\nkey        {key}\ncipher     {cipher}");
    println!("decrypted  {}", decrypt(&cipher, key)?);
    println!("It is not secure. The text and its cipher give the key: {}", encrypt(text, &cipher)?);
    Ok(None)
}

#[test]
fn a_text_becomes_another_and_comes_back() {
    // "A" is number 34, whose Gray code is 51. "!" is number 2, and 51 xor 2 is 49, which is "P".
    assert_eq!(encrypt("A", "!").unwrap(), "P");
    for text in ["", "P", "Every number is a text."] {
        assert_eq!(decrypt(&encrypt(text, "key").unwrap(), "key").unwrap(), text);
        assert_eq!(encrypt(&decrypt(text, "key").unwrap(), "key").unwrap(), text);
    }
}

#[test]
fn a_text_and_its_cipher_give_the_key_away() {
    assert_eq!(encrypt("text", &encrypt("text", "secret").unwrap()).unwrap(), "secret");
}
