//! Runs a shell command as a filter, without deadlock and without leaving anything running.

use std::io::{self, Read, Write};
use std::process::{Child, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use super::group::Group;
use crate::Fault;

/// No number needs a longer line, so output without line breaks is not collected beyond this.
pub(super) const LONGEST_LINE: usize = 100;

/// How much of the end of standard error is kept for a message.
const COMPLAINT_BYTES: usize = 400;

/// What the threads at the pipes report.
enum Event {
    InputTaken,
    /// All of one [`Process::send`] has been written.
    InputSent,
    Output(Vec<u8>),
    OutputEnded,
}

/// What [`Process::listen`] met.
#[derive(PartialEq)]
pub(super) enum Heard {
    Progress,
    Silence,
    End,
}

/// Takes each line that a program prints.
pub(super) type OnLine<'a> = &'a mut dyn FnMut(&[u8]) -> Result<(), Fault>;

/// A running filter. Dropping it ends the command and all that it started.
pub(super) struct Process {
    job: Job,
    /// `None` once the input is closed.
    input: Option<Sender<Vec<u8>>>,
    events: Receiver<Event>,
    /// The end of standard error.
    complaint: Receiver<String>,
    /// Sends that are still being written.
    unsent: usize,
    /// The start of a line.
    pending: Vec<u8>,
}

fn not_started(error: io::Error) -> Fault {
    Fault::NotStarted(error.to_string())
}

impl Process {
    pub fn start(command: &str) -> Result<Self, Fault> {
        Job::start(command).and_then(Process::connect).map_err(not_started)
    }

    /// Puts a thread at each pipe.
    fn connect(mut job: Job) -> io::Result<Self> {
        let pipes = (job.child.stdin.take(), job.child.stdout.take(), job.child.stderr.take());
        let (Some(stdin), Some(stdout), Some(stderr)) = pipes else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        let (output_events, events) = mpsc::sync_channel(64);
        let input_events = output_events.clone();
        let (input, to_write) = mpsc::channel();
        let (last_words, complaint) = mpsc::channel();
        thread::Builder::new().spawn(move || feed(stdin, &to_write, &input_events))?;
        thread::Builder::new().spawn(move || {
            read_chunks(stdout, |bytes| output_events.send(Event::Output(bytes.to_vec())).is_ok());
            output_events.send(Event::OutputEnded).ok();
        })?;
        thread::Builder::new().spawn(move || last_words.send(tail(stderr)))?;
        Ok(Process { job, input: Some(input), events, complaint, unsent: 0, pending: Vec::new() })
    }

    /// Queues `lines` for its input. A program that has stopped reading is judged by what it printed.
    pub fn send(&mut self, lines: Vec<u8>) {
        self.unsent += 1;
        self.input.as_ref().map(|input| input.send(lines));
    }

    /// Whether all that was sent has reached the pipe.
    pub fn is_fed(&self) -> bool {
        self.unsent == 0
    }

    /// Waits up to `patience` for it to read or print.
    pub fn listen(&mut self, patience: Duration, on_line: OnLine<'_>) -> Result<Heard, Fault> {
        match self.events.recv_timeout(patience) {
            Ok(Event::InputTaken) => {}
            Ok(Event::InputSent) => self.unsent -= 1,
            Ok(Event::Output(bytes)) => {
                self.pending.extend(bytes);
                let mut lines = self.pending.split(|&byte| byte == b'\n');
                let unfinished = lines.next_back().unwrap_or_default();
                lines.try_for_each(on_line)?;
                if unfinished.len() > LONGEST_LINE {
                    let start = String::from_utf8_lossy(&unfinished[..LONGEST_LINE]);
                    return Err(Fault::Nonsense(start.into_owned()));
                }
                self.pending = unfinished.to_vec();
            }
            Ok(Event::OutputEnded) | Err(RecvTimeoutError::Disconnected) => return Ok(Heard::End),
            Err(RecvTimeoutError::Timeout) => return Ok(Heard::Silence),
        }
        Ok(Heard::Progress)
    }

    /// Closes its input, and hears it out.
    pub fn finish(mut self, timeout: Duration, on_line: OnLine<'_>) -> Result<(), Fault> {
        self.input = None;
        loop {
            match self.listen(timeout, on_line)? {
                Heard::Progress => {}
                Heard::Silence => return Err(Fault::Hung(timeout)),
                Heard::End => break,
            }
        }
        let Process { mut job, events, complaint, pending, .. } = self;
        // The feeder must not wait for a listener while the program waits for the rest of its input.
        drop(events);
        let status = job.wait(timeout).map_err(not_started)?.ok_or(Fault::Hung(timeout))?;
        drop(job);
        if !status.success() {
            return Err(failure(status, complaint.recv_timeout(timeout).unwrap_or_default()));
        }
        if pending.is_empty() { Ok(()) } else { on_line(&pending) }
    }
}

fn failure(status: ExitStatus, complaint: String) -> Fault {
    let cause = match complaint.lines().map(str::trim).rfind(|line| !line.is_empty()) {
        Some(line) => format!("{status}; it said {line:?}"),
        None => status.to_string(),
    };
    match status.code() {
        // The shell's statuses for "cannot execute" and "not found".
        Some(126 | 127) => Fault::NotStarted(cause),
        _ => Fault::Crashed(cause),
    }
}

/// A command and all that it starts, which end when this is dropped.
struct Job {
    child: Child,
    group: Option<Group>,
}

impl Job {
    fn start(command: &str) -> io::Result<Job> {
        let (child, group) = Group::spawn(command, |shell| {
            shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()
        })?;
        Ok(Job { child, group: Some(group) })
    }

    /// The exit status, unless the command is still running after `timeout`.
    fn wait(&mut self, timeout: Duration) -> io::Result<Option<ExitStatus>> {
        let start = Instant::now();
        loop {
            let status = self.child.try_wait()?;
            if status.is_some() || start.elapsed() > timeout {
                return Ok(status);
            }
            thread::sleep(Duration::from_micros(100) + start.elapsed() / 8);
        }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.group = None;
        // These fail only for a process that has already gone.
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

/// Writes each input as it comes, and closes the pipe after the last.
fn feed(mut stdin: impl Write, inputs: &Receiver<Vec<u8>>, events: &SyncSender<Event>) {
    for input in inputs {
        for chunk in input.chunks(1 << 14) {
            if stdin.write_all(chunk).is_err() {
                return;
            }
            events.send(Event::InputTaken).ok();
        }
        events.send(Event::InputSent).ok();
    }
}

/// Hands `take` what arrives, until the pipe closes or `take` returns false.
fn read_chunks(mut pipe: impl Read, mut take: impl FnMut(&[u8]) -> bool) {
    let mut buffer = vec![0; 1 << 16];
    loop {
        match pipe.read(&mut buffer) {
            Ok(len) if len > 0 && take(&buffer[..len]) => {}
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            _ => return,
        }
    }
}

fn tail(pipe: impl Read) -> String {
    let mut tail = Vec::new();
    read_chunks(pipe, |bytes| {
        tail.extend_from_slice(bytes);
        tail.drain(..tail.len().saturating_sub(COMPLAINT_BYTES));
        true
    });
    String::from_utf8_lossy(&tail).into_owned()
}
