//! A log of requests: a keys file whose order and repeats matter.

use std::collections::HashMap;
use std::io::Read;

use super::KeyFormat;
use super::rows::{Collected, collect};
use crate::error::{InputError, excerpt, refused};

const READS: &str = "r read get gets head select";
const WRITES: &str = "w write put post patch set add append replace insert update delete";

/// One request.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Access {
    /// Its block. Blocks are numbered from 0, in the order of their first requests.
    pub block: u32,
    /// Its size, which is above 0.
    pub size: f32,
    /// Whether it changes the block.
    pub is_write: bool,
}

/// Requests in order. Each distinct key is one block.
#[derive(Debug)]
pub struct RequestLog {
    /// There is at least one.
    pub requests: Vec<Access>,
    /// How many blocks they name.
    pub blocks: usize,
    /// What was left out or changed, and why.
    pub notes: Vec<String>,
}

/// Reads a log. The weight column of `format` gives the sizes. Without an `operation_column`, which
/// needs `format.column` beside it, every request is a read.
pub fn read_log(
    saved: impl Read + Send,
    format: &KeyFormat,
    operation_column: Option<&str>,
) -> Result<RequestLog, InputError> {
    if operation_column.is_some() && format.column.is_none() {
        return Err(refused("it has several columns; name that of the keys with --column"));
    }
    let Collected { packed, writes, mut notes, .. } = collect(saved, format, operation_column)?;
    // GDSF divides by a size, so a size of 0 counts as the least of the others.
    let sizes = packed.weights.iter().map(|&size| (size as f32).min(f32::MAX));
    let least = sizes.clone().filter(|size| size.is_normal()).reduce(f32::min).unwrap_or(1.0);
    let sizes = sizes.map(|size| size.max(least)).chain(std::iter::repeat(1.0));
    let (mut numbers, mut requests) = (HashMap::new(), Vec::with_capacity(packed.len()));
    for (row, size) in (0..packed.len()).zip(sizes).filter(|row| !packed.key(row.0).is_empty()) {
        let next = numbers.len() as u32;
        let block = *numbers.entry(packed.key(row)).or_insert(next);
        requests.push(Access { block, size, is_write: writes.get(row) == Some(&true) });
    }
    if let rows @ 1.. = packed.len() - requests.len() {
        notes.push(format!("rows with an empty key ({rows}) were left out"));
    }
    Ok(RequestLog { requests, blocks: numbers.len(), notes })
}

/// Whether an operation is a write, or else what is wrong with it.
pub(super) fn is_write(operation: &str) -> Result<bool, String> {
    let is_among = |words: &str| words.split(' ').any(|word| word.eq_ignore_ascii_case(operation));
    if is_among(READS) || is_among(WRITES) {
        return Ok(is_among(WRITES));
    }
    Err(format!(
        "{} is not an operation; write read or write, or name another --operation-column",
        excerpt(operation)
    ))
}
