//! What the text of a refusal suggests: the numbers, the quotations and the words in it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::uses::generate::grammar::Hearing;

/// No more than this of each kind are kept.
const MOST: usize = 256;

#[derive(Clone, Default)]
pub(super) struct Hints {
    pub numbers: Vec<i128>,
    pub fractions: Vec<f64>,
    pub quotations: Vec<String>,
    pub words: Vec<String>,
}

fn push<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if list.len() < MOST && !list.contains(&item) {
        list.push(item);
    }
}

impl Hints {
    /// What is said of `offered`, less where it is quoted back.
    pub fn hear(&mut self, hearing: &Hearing, offered: &str) {
        for text in hearing.gist() {
            self.read_numbers(text, offered);
            for quote in ['`', '"', '\''] {
                let quoted = text.split(quote).skip(1).step_by(2);
                quoted
                    .filter(|&it| it != offered && it.len() < 64)
                    .for_each(|it| push(&mut self.quotations, it.into()));
            }
            let words = text.split(|it: char| it.is_whitespace() || ",;()[]{}|`\"'".contains(it));
            for word in words.map(|word| word.trim_end_matches(['.', ':'])) {
                if word != offered && (1..40).contains(&word.len()) {
                    push(&mut self.words, word.into());
                }
            }
        }
    }

    fn read_numbers(&mut self, text: &str, offered: &str) {
        let is_part = |it: char| it.is_ascii_alphanumeric() || "._-".contains(it);
        for token in text.split(|it| !is_part(it)).flat_map(|it| it.split("..")) {
            let token = token.trim_end_matches('.').replace('_', "");
            if token == offered || !token.contains(|it: char| it.is_ascii_digit()) {
                continue;
            }
            if let Some(number) =
                token.strip_prefix("0x").and_then(|it| i128::from_str_radix(it, 16).ok())
            {
                push(&mut self.numbers, number);
            } else if let Ok(number) = token.parse() {
                push(&mut self.numbers, number);
            } else if let Ok(fraction) = token.parse() {
                push(&mut self.fractions, fraction);
            } else {
                let runs = token.split(|it: char| !it.is_ascii_digit());
                runs.filter_map(|it| it.parse().ok()).for_each(|it| push(&mut self.numbers, it));
            }
        }
    }

    /// The numbers that could be lengths, also of the same bytes in hex.
    pub fn lengths(&self) -> impl Iterator<Item = usize> {
        let lengths = self.numbers.iter().filter_map(|&number| usize::try_from(number).ok());
        lengths.filter(|&len| len <= 4096).take(12).flat_map(|len| [len, len + 1, 2 * len])
    }

    /// Strings that are, hold or follow what was named.
    pub fn texts(&self) -> Vec<String> {
        let named = || self.quotations.iter().chain(&self.words);
        let around = self.quotations.iter().take(16).flat_map(|it| {
            [
                format!("{it}a"),
                format!("{it}1"),
                format!("a{it}"),
                format!("a{it}a"),
                format!("1{it}1"),
            ]
        });
        named().cloned().chain(named().filter_map(|it| filled_in(it))).chain(around).collect()
    }
}

/// A pattern such as `YYYY-MM-DD` or `%H:%M`, with ones for its digits.
fn filled_in(pattern: &str) -> Option<String> {
    let (mut text, mut rest) = (String::new(), pattern.chars().peekable());
    let mut previous = None;
    while let Some(letter) = rest.next() {
        let is_repeated = previous == Some(letter) || rest.peek() == Some(&letter);
        match letter {
            '%' => text.push_str(if rest.next()? == 'Y' { "2011" } else { "11" }),
            _ if is_repeated && "YMDHSXNymdhsxn#".contains(letter) => text.push('1'),
            _ => text.push(letter),
        }
        previous = Some(letter);
    }
    (text != pattern).then_some(text)
}
