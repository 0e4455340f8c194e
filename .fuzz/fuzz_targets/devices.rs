//! The reader of devices files, with their failure domains, histories and systems' own forms.

#![no_main]

use prngbench_inputs::{DeviceFormat, read_devices};
use prngbench_placement::systems;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[choice, ref file @ ..] = data else { return };
    let format = DeviceFormat {
        spread_over: [None, Some("host"), Some("2"), Some("3")][usize::from(choice % 4)],
        system: systems().get(usize::from(choice / 4)),
    };
    if let Ok(read) = read_devices(file, &format) {
        let retiring = read.steps.iter().flat_map(|step| &step.retiring);
        assert!(retiring.max().is_none_or(|&last| last < read.devices.len()));
        assert!(read.steps.iter().map(|step| step.joining).sum::<usize>() < read.devices.len());
        assert!(!read.devices.is_empty());
        assert!(
            read.devices.iter().all(|device| device.weight.is_finite() && device.weight >= 0.0)
        );
    }
});
