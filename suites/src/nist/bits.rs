//! A sequence of packed bits.

/// Bits in 64-bit words, the first being the most significant. Zeros follow the last, so that a
/// word can be read from any position.
#[derive(Clone, Default)]
pub struct Bits {
    words: Vec<u64>,
    len: usize,
}

impl Bits {
    /// Becomes the `len` bits of `bytes` that follow the first `skip`, which is less than 8.
    pub fn load(&mut self, bytes: &[u8], skip: usize, len: usize) {
        let (whole, rest) = bytes.as_chunks::<8>();
        let mut last = [0; 8];
        last[..rest.len()].copy_from_slice(rest);
        self.words.clear();
        self.words.extend(whole.iter().map(|&word| u64::from_be_bytes(word)));
        self.words.extend([u64::from_be_bytes(last), 0, 0]);
        if skip > 0 {
            for index in 0..self.words.len() - 1 {
                self.words[index] = self.word_at(64 * index + skip);
            }
        }
        self.words[len / 64] &= leading(len % 64);
        self.words[len / 64 + 1..].fill(0);
        self.len = len;
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The words that hold the sequence.
    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        &self.words[..self.len.div_ceil(64)]
    }

    /// The 64 bits from `position`.
    #[inline(always)]
    pub fn word_at(&self, position: usize) -> u64 {
        let (index, shift) = (position / 64, position % 64);
        (self.words[index + 1] >> 1 >> (63 - shift)) | (self.words[index] << shift)
    }

    /// The `width` bits from `position`, as a number.
    #[inline(always)]
    pub fn window(&self, position: usize, width: usize) -> usize {
        (self.word_at(position) >> (64 - width)) as usize
    }

    /// The `len` bits from `start` as words, the last filled up with zeros.
    #[inline(always)]
    pub fn block(&self, start: usize, len: usize) -> impl Iterator<Item = u64> {
        (0..len.div_ceil(64)).map(
            #[inline(always)]
            move |index| self.word_at(start + 64 * index) & leading(len - 64 * index),
        )
    }

    #[inline(always)]
    pub fn ones(&self) -> u64 {
        let mut ones = 0;
        for word in self.words() {
            ones += u64::from(word.count_ones());
        }
        ones
    }
}

/// A mask of the first `count` bits of a word, or of them all.
#[inline(always)]
pub fn leading(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { !(u64::MAX >> count) }
}
