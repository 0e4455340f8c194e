//! Pictures as PNG.

mod triples;

use base64::prelude::{BASE64_STANDARD, Engine};
use png::{DeflateCompression, Encoder, Filter};
use prngbench_harness::pictures::{FULL, Picture, SMALL};

pub use triples::{Planes, triples};

/// Leaves room for a suffix within every file system's limit.
const LONGEST_STEM: usize = 64;

/// A full picture as an 8-bit grey PNG.
pub fn png(picture: &Picture<FULL>) -> Vec<u8> {
    encode(picture.pixels(), FULL, DeflateCompression::FdeflateUltraFast)
}

/// A picture for the page, from the first of `pixels`.
pub(crate) fn data_url(pixels: &[u8]) -> String {
    // Noise does not compress. In 16 greys it looks the same, and takes half the room.
    let pixels: Vec<u8> = pixels[..SMALL * SMALL].iter().map(|pixel| (pixel >> 4) * 17).collect();
    format!(
        "data:image/png;base64,{}",
        BASE64_STANDARD.encode(encode(&pixels, SMALL, DeflateCompression::Level(2)))
    )
}

fn encode(pixels: &[u8], side: usize, compression: DeflateCompression) -> Vec<u8> {
    let mut png = Vec::new();
    let mut encoder = Encoder::new(&mut png, side as u32, side as u32);
    encoder.set_deflate_compression(compression);
    // Filters predict a pixel from its neighbours, which is what a good generator defeats.
    encoder.set_filter(Filter::NoFilter);
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(pixels));
    written.expect("the pixels fill the square, and memory takes the file");
    png
}

/// A generator's or strategy's name as part of a file's name, on any system.
pub fn file_stem(name: &str) -> String {
    let safe = |character: char| {
        if character.is_ascii_alphanumeric() || character == '-' { character } else { '_' }
    };
    let stem: String = name.chars().map(safe).take(LONGEST_STEM).collect();
    let lower = stem.to_ascii_lowercase();
    let numbered = lower.len() == 4 && lower.ends_with(|last: char| last.is_ascii_digit());
    let windows_device = ["con", "prn", "aux", "nul"].contains(&&*lower)
        || numbered && ["com", "lpt"].contains(&&lower[..3]);
    if stem.is_empty() || stem.starts_with('-') || windows_device {
        format!("_{stem}")
    } else {
        stem
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_leave_its_folder_or_become_a_flag_or_a_device() {
        let names = ["ranlux64_3", "../../x", "-rf", "", "NUL", "com1", "a\\b:é"];
        assert_eq!(
            names.map(file_stem),
            ["ranlux64_3", "______x", "_-rf", "_", "_NUL", "_com1", "a_b__"]
        );
    }
}
