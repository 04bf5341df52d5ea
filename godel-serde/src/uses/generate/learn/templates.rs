//! Strings in the formats that types tend to want.

use alloc::format;
use alloc::string::String;

#[rustfmt::skip]
pub(super) const TEMPLATES: &[&str] = &[
    // Numbers and words.
    "0", "1", "42", "-17", "1234567890", "3.25", "-0.5", "1e3", "1/2", "1+2i", "0x1f", "0b101", "50%",
    "ab", "abc", "abcdef", "A", "AB", "ABC", "Abc", "abc1", "a1", "ab_cd", "ab-cd", "ab.cd", "ab cd",
    "AB-12", "ABC-123", "a,b", "a=b", "a:b", "a::b", "x-ab", "_a", "$a", "@ab", "#ab", "true", "false",
    // Dates and times.
    "2021-03-14", "20210314", "2021-03", "2021", "14/03/2021", "03/14/2021", "2021/03/14", "14.03.2021",
    "2021-W10-7", "15:09", "15:09:26", "15:09:26.535", "15:09:26Z", "15:09:26+01:00",
    "2021-03-14T15:09:26", "2021-03-14T15:09:26.535", "2021-03-14 15:09:26", "2021-03-14 15:09:26.535",
    "2021-03-14 15:09", "1970-01-01T00:00:00Z", "2021-03-14T15:09:26Z", "2021-03-14T15:09:26.535897932Z",
    "2021-03-14T15:09:26+01:00", "1999-11-28T23:59:01.5-08:00", "2021-03-14T15:09:26+0100",
    "2021-03-14 15:09:26 UTC", "2021-03-14 15:09:26.535 +01:00:00", "20210314T150926Z",
    "2021-03-14T15:09:26+00:00[UTC]", "2021-03-14T15:09:26[+01:00]", "2021-03-14T15:09:26[Europe/Paris]",
    "Sun, 14 Mar 2021 15:09:26 GMT", "Sun, 14 Mar 2021 15:09:26 +0100", "14 Mar 2021 15:09:26 +0100",
    "+01:00", "-08:00:00", "UTC", "Europe/Paris", "America/New_York", "Asia/Tokyo",
    "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun", "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December", "* * * * *", "0 15 9 * * *",
    // Durations and quantities.
    "PT0S", "PT15M", "PT1H30M15.5S", "P3D", "-P2W", "P1Y2M3DT4H5M6S", "15s", "250ms", "1h 30m", "2days",
    "10 KiB", "1.5 GB", "12px", "10 USD",
    // Versions.
    "0.0.0", "1.2", "1.2.3", "v1.2.3", "1.2.3-alpha.1", "1.2.3-rc.1+build.5", "^1.2", ">=1.2.3, <2", "~1.2.3", "*",
    // Addresses.
    "0.0.0.0", "192.168.10.1", "192.168.10.1:8080", "10.0.0.0/8", "192.168.10.0/24", "10.1.2.3/32",
    "::1", "2001:db8::8a2e:370:7334", "2001:db8:1:2:3:4:5:6", "[2001:db8::1]:8080", "2001:db8::/32",
    "01:23:45:67:89:ab", "01-23-45-67-89-AB", "01:23:45:67:89:ab:cd:ef",
    "example.org", "example.org:8080", "ann@example.org", "Ann <ann@example.org>", "+14155550123",
    // URLs and paths.
    "a:", "https://example.org/", "https://ann@example.org:8080/a/b?c=d#e", "file:///a/b.txt", "urn:a:b",
    "mailto:ann@example.org", "/", "/a", "/a/b", "/a/b?c=d", "a/b.txt", "./a", "#/a/b", "$.a[0]",
    // Ids and codes.
    "00000000-0000-0000-0000-000000000000", "67e55044-10b1-426f-9247-bb680e5fe0c8",
    "01ARZ3NDEKTSV4RRFFQ69G5FAV", "0123456789abcdef", "00", "YQ==", "YWJj", "YWJjZGU=", "#1a2b3c",
    "text/plain", "application/json; charset=utf-8", "en", "en-US", "de_DE", "US", "DE", "USA", "USD", "EUR",
    "GET", "POST", "HTTP/1.1", "HTTP/2.0", "utf-8", "MIT", "{}", "[]", "[1,2]", "{\"a\":1}", "\"a\"", "null",
    "1,2", "1,2,3", "1,2,3,4", "1-9", "1..9", "640x480", "a@1.2.3", "a/b:1.2", "eyJhbGci.eyJzdWIi.c2lnbmVk",
    "sha256:0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef",
    "x86_64-unknown-linux-gnu", "aarch64-apple-darwin", "f(a)", "a = \"b\"",
];

/// Strings of this length in digits and in letters, and this many bytes in hex and in base 64.
pub(super) fn runs(len: usize) -> [String; 6] {
    let base64 = "A".repeat((4 * len).div_ceil(3)) + &"=".repeat((3 - len % 3) % 3);
    [
        "0".repeat(len),
        "1".repeat(len),
        "a".repeat(len),
        "A".repeat(len),
        format!("0x{}", "0".repeat(len)),
        base64,
    ]
}

/// A few capitals and a few digits, as in the numbers of parts, flights and accounts.
pub(super) fn codes() -> impl Iterator<Item = String> {
    let lengths = (1..=4).flat_map(|letters| (2..=10).map(move |digits| (letters, digits)));
    lengths.flat_map(|(letters, digits)| {
        ["", "-"].map(|sign| "A".repeat(letters) + sign + &"1".repeat(digits))
    })
}
