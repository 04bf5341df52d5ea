//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use crate::Result;
use crate::contest::Direction;
use crate::sections::{any, scaling, typed};

/// Each section, and whether this build has it.
const SECTIONS: [(&str, bool); 11] = [
    ("typed", true),
    ("any", true),
    ("schemas", true),
    ("files", true),
    ("packing", cfg!(feature = "compressors")),
    ("scaling", true),
    ("threads", true),
    ("first-use", cfg!(feature = "first-use")),
    ("random", cfg!(feature = "peers")),
    ("numberings", true),
    ("terms", true),
];

pub struct Options {
    names: Vec<String>,
    pub files: Vec<PathBuf>,
    pub chart: Option<PathBuf>,
    /// How long one comparison goes on.
    pub span: Duration,
    /// The format and direction to run in a plain loop.
    pub profile: Option<(String, Direction)>,
    pub rounds: u64,
}

fn workloads() -> impl Iterator<Item = &'static str> {
    let typed = typed::WORKLOADS.iter().map(|workload| workload.name);
    typed
        .chain([any::GAME, any::TAGGED, any::FLATTEN, any::JSON])
        .chain(scaling::WORKLOADS.map(|(name, _)| name))
}

/// Whether `name` is the workload's name or its first words: `maps` stands for `maps-hash-string`.
fn stands_for(name: &str, workload: &str) -> bool {
    workload.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
}

pub fn usage() -> String {
    format!(
        "usage: godel-bench [SECTION | WORKLOAD | FILE.json]... [OPTION]...

With no names, everything runs. The first words of a workload's name choose a group, as `maps` does.

Sections: {}
Workloads: {}

  --seconds S               time for each comparison and direction (default 1)
  --chart PATH              draw the typed workloads as an SVG; with `packing`, the compressors too
  --loop FORMAT DIRECTION   for a profiler: only `encode` or `decode` one typed or `any` workload
  --rounds N                the length of that loop (default 2000)",
        SECTIONS.map(|(name, _)| name).join(" "),
        workloads().collect::<Vec<_>>().join(" "),
    )
}

impl Options {
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self> {
        let (names, files, span) = (Vec::new(), Vec::new(), Duration::from_secs(1));
        let mut options = Self { names, files, chart: None, span, profile: None, rounds: 2000 };
        while let Some(argument) = arguments.next() {
            let mut value = || arguments.next().ok_or(format!("{argument} lacks a value"));
            match &*argument {
                "--chart" => options.chart = Some(value()?.into()),
                "--seconds" => {
                    let span =
                        value()?.parse().ok().and_then(|s| Duration::try_from_secs_f32(s).ok());
                    options.span = span.ok_or("--seconds takes a number such as 0.5")?;
                }
                "--rounds" => {
                    options.rounds = value()?.parse().or(Err("--rounds takes a whole number"))?;
                }
                "--loop" => {
                    let (format, word) = (value()?, value()?);
                    let direction = Direction::BOTH.into_iter().find(|it| it.name() == word);
                    let direction = direction.ok_or("the direction is `encode` or `decode`")?;
                    options.profile = Some((format, direction));
                }
                name if SECTIONS.contains(&(name, false)) => {
                    return Err(format!("`{name}` is not built; use the default features").into());
                }
                name if SECTIONS.contains(&(name, true))
                    || workloads().any(|workload| stands_for(name, workload)) =>
                {
                    options.names.push(argument);
                }
                path if std::fs::exists(path)? => options.files.push(path.into()),
                other => {
                    return Err(format!("no name, option or file `{other}`; see --help").into());
                }
            }
        }
        if options.files.is_empty() && options.names.iter().any(|name| name == any::JSON) {
            return Err(format!("`{}` needs the path of a JSON file", any::JSON).into());
        }
        Ok(options)
    }

    /// Whether the section is asked for by its name.
    pub fn names(&self, section: &str) -> bool {
        self.names.iter().any(|name| name == section)
    }

    pub fn wants_section(&self, section: &str) -> bool {
        self.names.is_empty() || self.names(section)
    }

    pub fn wants(&self, section: &str, workload: &str) -> bool {
        self.wants_section(section) || self.names.iter().any(|name| stands_for(name, workload))
    }
}
