//! What `nist` and `ent` share: the files of bits that they read, and how.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use prngbench_harness::stream::Stream;
use prngbench_inputs::bits::{Form, Layout};
use prngbench_reports::bit_tests::Input;
use prngbench_suites::Error;

use crate::console::warn;
use crate::host::Host;

#[derive(Clone, Copy, clap::ValueEnum)]
enum InputFormat {
    Auto,
    Raw,
    Bits,
    Hex,
    Decimal,
    Fractions,
    Dieharder,
    Signs,
    Base64,
    Dump,
    Npy,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum BitOrder {
    Msb,
    Lsb,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum ByteOrder {
    Big,
    Little,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Files {
    /// Files, or folders of them; - or none for standard input
    #[arg(value_name = "FILE", help_heading = None)]
    files: Vec<PathBuf>,

    /// How the bits are written [default: auto for nist, raw for ent]
    #[arg(long, value_name = "FORM", ignore_case = true)]
    input_format: Option<InputFormat>,

    /// Bits in each number or word; of a raw word, the low bits to keep
    #[arg(long, value_name = "BITS", group = "size", value_parser = clap::value_parser!(u32).range(1..=64))]
    width: Option<u32>,

    /// Test only the low bits of each number, as of a converter's samples
    #[arg(long, value_name = "BITS", group = "size", value_parser = clap::value_parser!(u32).range(1..=64))]
    low_bits: Option<u32>,

    /// Bytes in each raw word [default: as few as hold --width]
    #[arg(long, value_name = "N", requires = "size")]
    word_bytes: Option<u32>,

    /// Which bit of each byte comes first
    #[arg(long, value_name = "ORDER", default_value = "msb", ignore_case = true)]
    bit_order: BitOrder,

    /// With little, the bytes of each word of --width bits are reversed
    #[arg(long, value_name = "ORDER", default_value = "big", ignore_case = true)]
    byte_order: ByteOrder,

    /// Take the data from this column: its heading, its number from 1, its label in a log, or all
    #[arg(long, value_name = "COLUMN")]
    column: Option<String>,

    /// Lines above the data [default: a title and a header are recognised]
    #[arg(long, value_name = "N")]
    skip_lines: Option<u64>,
}

impl Files {
    /// The files, with each folder replaced by those in it, in order of name.
    pub fn paths(&self) -> anyhow::Result<Vec<PathBuf>> {
        if self.files.is_empty() {
            ensure!(!io::stdin().is_terminal(), "no input; name a file, or pipe the bits in");
            return Ok(vec!["-".into()]);
        }
        let mut paths = Vec::new();
        for path in &self.files {
            if is_standard(path) || !path.is_dir() {
                paths.push(path.clone());
            } else {
                let inside =
                    files_in(path).with_context(|| format!("cannot list {}", path.display()))?;
                ensure!(!inside.is_empty(), "the folder {} holds no files", path.display());
                paths.extend(inside);
            }
        }
        let pipes = paths.iter().filter(|path| is_standard(path)).count();
        ensure!(pipes <= 1, "standard input can be read only once; name - once");
        Ok(paths)
    }

    /// Whether the results are a list. That does not depend on how many files a folder holds.
    pub fn are_several(&self) -> bool {
        self.files.len() > 1 || self.files.iter().any(|path| !is_standard(path) && path.is_dir())
    }

    /// Whether the user said how the bits are written.
    pub fn form_is_given(&self) -> bool {
        self.input_format.is_some()
    }

    /// Opens each input and hands it to `test`. Among several, one that cannot be read is a result
    /// like any other; alone, it is an error.
    pub fn test_each<T>(
        &self,
        host: &Host,
        default_form: Option<Form>,
        mut test: impl FnMut(&str, Stream<'_>) -> Result<T, Error>,
    ) -> anyhow::Result<Vec<Input<T>>> {
        let mut inputs = Vec::new();
        for path in self.paths()? {
            let file = if host.given().bits.is_some() {
                "your data".into()
            } else if is_standard(&path) {
                "standard input".into()
            } else {
                path.display().to_string()
            };
            let opened = open(&path, self.layout(default_form), host);
            let result = match opened.and_then(|stream| Ok((stream.layout(), test(&file, stream)?)))
            {
                Ok(result) => Ok(result),
                Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => bail!(error),
                Err(error) if self.are_several() => Err(error.to_string()),
                Err(error) => bail!("{file}: {error}"),
            };
            inputs.push(Input { file, result });
        }
        Ok(inputs)
    }

    fn layout(&self, default_form: Option<Form>) -> Layout {
        let form = self.input_format.map_or(default_form, |format| match format {
            InputFormat::Auto => None,
            InputFormat::Raw => Some(Form::Raw),
            InputFormat::Bits => Some(Form::Bits),
            InputFormat::Hex => Some(Form::Hex),
            InputFormat::Decimal => Some(Form::Decimal),
            InputFormat::Fractions => Some(Form::Fractions),
            InputFormat::Dieharder => Some(Form::Dieharder),
            InputFormat::Signs => Some(Form::Signs),
            InputFormat::Base64 => Some(Form::Base64),
            InputFormat::Dump => Some(Form::Dump),
            InputFormat::Npy => Some(Form::Npy),
        });
        Layout {
            form,
            width: self.width.or(self.low_bits),
            low_bits: self.low_bits.is_some(),
            column: self.column.clone(),
            skip_lines: self.skip_lines,
            notes: Vec::new(),
            word_bytes: self.word_bytes,
            lsb_first: self.bit_order == BitOrder::Lsb,
            little_endian: self.byte_order == ByteOrder::Little,
        }
    }
}

/// An error if any of several inputs could not be tested, for when the rest have been printed.
pub fn all_tested<T>(inputs: &[Input<T>]) -> anyhow::Result<()> {
    let error =
        |Input { file, result }: &Input<T>| Some(format!("{file}: {}", result.as_ref().err()?));
    let mut errors: Vec<String> = inputs.iter().filter_map(error).collect();
    let Some(last) = errors.pop() else { return Ok(()) };
    errors.iter().for_each(|error| warn(error));
    bail!(last)
}

/// Whether `path` stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn files_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if !entry.path().is_dir() && !entry.file_name().as_encoded_bytes().starts_with(b".") {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

fn open(path: &Path, layout: Layout, host: &Host) -> Result<Stream<'static>, Error> {
    let given = host.given().bits.take();
    let (source, bytes): (Box<dyn Read + Send>, _) = if let Some(given) = given {
        let bytes = given.len() as u64;
        (Box::new(io::Cursor::new(given)), Some(bytes).filter(|&bytes| bytes > 0))
    } else if is_standard(path) {
        (Box::new(io::stdin()), None)
    } else {
        let file = File::open(path)?;
        let bytes = Stream::size_of(&file)?;
        (Box::new(file), bytes)
    };
    let template = match bytes {
        Some(_) => "{wide_bar} {bytes}/{total_bytes}, {eta} left",
        None => "{bytes} read, at {bytes_per_sec}",
    };
    let progress = match host.owns_process() {
        true => bytes.map_or_else(ProgressBar::no_length, ProgressBar::new),
        false => ProgressBar::hidden(),
    };
    progress.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
    Stream::new(
        progress.with_finish(ProgressFinish::AndClear).wrap_read(host.stoppable_reader(source)),
        bytes,
        layout,
    )
}
