//! `place --assignments`: each key's devices.

use prngbench_generators::Key;
use prngbench_placement::{KeyType, UNPLACED};

use super::place::only_subject;
use crate::Error;
use crate::describe::Request;
use crate::evaluate::Placer;
use crate::plan::Plan;

/// Tells `row` each key and each of its devices, in replica order. An unplaced copy has no device.
/// A key of the user's file comes as it was read, even where the generator takes it as an integer.
pub fn assignments(
    request: Request,
    mut row: impl FnMut(Key<'_>, Option<&str>) -> std::io::Result<()>,
) -> Result<(), Error> {
    let plan = Plan::for_place(request, false)?;
    let (cell, arrangement) = (plan.spec(0, only_subject(&plan)), plan.arrangement(0));
    let (placer, as_read) = (Placer::new(&cell, arrangement)?, cell.keys.set.own_keys());
    let names: Vec<String> = (0..arrangement.bins()).map(|bin| arrangement.bin_name(bin)).collect();
    let (name, key_type) =
        (|bin: u32| (bin != UNPLACED).then(|| names[bin as usize].as_str()), cell.keys.key_type());
    let is_encoded = matches!(key_type, KeyType::Uuid | KeyType::I32 | KeyType::Date);
    placer.each_chunk(&placer.keys, &Some, &[], |_, first, keys, bins| {
        let keys = as_read.map_or(keys, |all| all.slice(first..first + keys.len()));
        for (key, bins) in keys.iter().zip(bins.chunks_exact(cell.scenario.replicas)) {
            let shown = is_encoded.then(|| key_type.show(key));
            for &bin in bins {
                row(shown.as_deref().map_or(key, |text| Key::Bytes(text.as_bytes())), name(bin))?;
            }
        }
        Ok(())
    })?;
    Ok(placer
        .bins_of_empty_rows()?
        .into_iter()
        .try_for_each(|bin| row(Key::Bytes(b""), name(bin)))?)
}
