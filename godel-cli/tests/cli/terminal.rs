//! What the command does when it has a terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::fs::OpenOptionsExt;

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::command;

/// A new pseudo-terminal: the end that shows what is written, and the end for the command.
fn terminal() -> (File, File) {
    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let name = ptsname(&screen, Vec::new()).unwrap().into_string().unwrap();
    // It must not become the tests' own terminal, or closing it would hang them up.
    let flags = OpenptFlags::NOCTTY.bits() as i32;
    (screen.into(), File::options().read(true).write(true).custom_flags(flags).open(name).unwrap())
}

#[test]
fn raw_bytes_are_not_written_to_a_terminal() {
    for (flag, succeeds) in [("-", false), ("--lines", false), ("--term", false), ("--hex", true)] {
        let (_screen, terminal) = terminal();
        let mut child = command(&["encode", flag]).stdout(terminal).spawn().unwrap();
        // A command that refuses does not read its input.
        child.stdin.take().unwrap().write_all(b"[1]").ok();
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.success(), succeeds);
        assert_eq!(String::from_utf8(output.stderr).unwrap().contains("--hex"), !succeeds);
    }
}

#[test]
fn a_verb_does_not_wait_for_typing_unless_told_to() {
    let (_screen, terminal) = terminal();
    let output = command(&["decode"]).stdin(terminal).output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("name a file"));
}

#[test]
fn work_that_goes_on_shows_progress() {
    shows_progress(&["encode", "--lines"]);
    shows_progress(&["pack", "--lines"]);
    shows_progress(&["train"]);
}

fn shows_progress(arguments: &[&str]) {
    let (mut screen, terminal) = terminal();
    let mut child = command(arguments).stderr(terminal).spawn().unwrap();
    // The input stays open, so the work cannot end before the line shows.
    child.stdin.as_mut().unwrap().write_all(b"1\n2\n").unwrap();
    let mut shown = Vec::new();
    while !shown.ends_with(b"\rgodel: line 2") {
        let mut byte = [0];
        screen.read_exact(&mut byte).unwrap();
        shown.extend(byte);
    }
    assert!(child.wait_with_output().unwrap().status.success());
}
