//! Writing wide scalars 32 bytes at a time, with AVX2.
//!
//! The bits of a scalar and of its link are dealt out among its own bytes, so that each byte's
//! share follows from itself and its two neighbours:
//!
//! | Byte | Its bits |
//! |---|---|
//! | first of two | `0`, its bits 1 to 4, and bit 0 of the next |
//! | second of two | its bits 1 to 5, bit 0 of the first, and whether a wide scalar follows |
//! | first of three | `1`, bit 5 of the next, and its bits 0 to 3 |
//! | second of three | bits 0 to 5 of the next |
//! | third of three | bits 0 to 4 of the second, and whether a wide scalar follows |
//! | one ASCII character between wide scalars | `1` and its 7 bits |
//!
//! So eight bytes have at most 57 bits.

use core::arch::x86_64::*;
use core::array;

use super::BitWriter;

const LANES: usize = 32;

#[inline]
#[target_feature(enable = "avx2")]
fn load(bytes: &[u8]) -> __m256i {
    let words = bytes[..LANES].as_chunks().0;
    let [a, b, c, d] = array::from_fn(|index| i64::from_le_bytes(words[index]));
    _mm256_setr_epi64x(a, b, c, d)
}

#[inline]
#[target_feature(enable = "avx2")]
fn words(lanes: __m256i) -> [u64; 4] {
    let low = [_mm256_extract_epi64::<0>(lanes), _mm256_extract_epi64::<1>(lanes)];
    let high = [_mm256_extract_epi64::<2>(lanes), _mm256_extract_epi64::<3>(lanes)];
    [low[0] as u64, low[1] as u64, high[0] as u64, high[1] as u64]
}

/// Each byte's bits and their number, and a bit for each byte that ends the stretch.
#[inline]
#[target_feature(enable = "avx2")]
fn shares(before: __m256i, own: __m256i, next: __m256i) -> (__m256i, __m256i, u32) {
    let each = |byte: u8| _mm256_set1_epi8(byte as i8);
    let only = |lanes, bits: u8| _mm256_and_si256(lanes, each(bits));
    let or = |a, b, c| _mm256_or_si256(_mm256_or_si256(a, b), c);
    // `unset` or `set`, by a lane's top bit.
    let pick = |by, unset, set| _mm256_blendv_epi8(unset, set, by);
    let (bit_6, bit_5) = (|it| _mm256_slli_epi16::<1>(it), |it| _mm256_slli_epi16::<2>(it));

    let first_of_two = or(only(own, 0x1E), only(_mm256_slli_epi16::<5>(next), 0x20), each(0));
    let second_of_two = or(
        only(_mm256_srli_epi16::<1>(own), 0x1F),
        only(_mm256_slli_epi16::<5>(before), 0x20),
        only(_mm256_srli_epi16::<1>(next), 0x40),
    );
    let first_of_three = or(each(1), only(_mm256_srli_epi16::<4>(next), 2), only(bit_5(own), 0x3C));
    let third_of_three = or(only(before, 0x1F), only(_mm256_srli_epi16::<2>(next), 0x20), each(0));
    let single = or(each(1), _mm256_add_epi8(own, own), each(0));

    let second = pick(bit_5(before), second_of_two, only(next, 0x3F));
    let later = pick(bit_6(before), third_of_three, second);
    let first = pick(bit_5(own), first_of_two, first_of_three);
    let bits = pick(own, single, pick(bit_6(own), later, first));

    let is_second_of_two = _mm256_cmpeq_epi8(only(before, 0xE0), each(0xC0));
    let widths = pick(own, each(8), _mm256_sub_epi8(each(6), is_second_of_two));
    let has_four_bytes = _mm256_cmpeq_epi8(only(own, 0xF0), each(0xF0));
    let goes_on = _mm256_andnot_si256(has_four_bytes, _mm256_or_si256(own, next));
    (bits, widths, !_mm256_movemask_epi8(goes_on) as u32)
}

/// Closes the gaps within each eight bytes.
#[inline]
#[target_feature(enable = "avx2")]
fn join(bits: __m256i, widths: __m256i) -> (__m256i, __m256i) {
    let (low_byte, low_half) = (_mm256_set1_epi16(0xFF), _mm256_set1_epi32(0xFFFF));
    let masks = _mm256_set_epi64x(0xFF, 0x7F3F_1F0F_0703_0100, 0xFF, 0x7F3F_1F0F_0703_0100);
    let mask = _mm256_and_si256(_mm256_shuffle_epi8(masks, widths), low_byte);
    let raised = _mm256_mullo_epi16(
        _mm256_srli_epi16::<8>(bits),
        _mm256_add_epi16(mask, _mm256_set1_epi16(1)),
    );
    let pairs = _mm256_or_si256(_mm256_and_si256(bits, low_byte), raised);

    let of_pairs = _mm256_maddubs_epi16(widths, _mm256_set1_epi8(1));
    let raised =
        _mm256_sllv_epi32(_mm256_srli_epi32::<16>(pairs), _mm256_and_si256(of_pairs, low_half));
    let fours = _mm256_or_si256(_mm256_and_si256(pairs, low_half), raised);

    let (low_word, zero) = (_mm256_set1_epi64x(0xFFFF_FFFF), _mm256_setzero_si256());
    let of_low_four = _mm256_sad_epu8(_mm256_and_si256(widths, low_word), zero);
    let raised = _mm256_sllv_epi64(_mm256_srli_epi64::<32>(fours), of_low_four);
    (_mm256_or_si256(_mm256_and_si256(fours, low_word), raised), _mm256_sad_epu8(widths, zero))
}

/// Writes the scalars of two and three bytes from `start` on, and returns where they end. Their links
/// are written too, but of a link `00…` only the first bit.
#[target_feature(enable = "avx2,bmi2")]
pub(super) fn put_in_lanes(writer: &mut BitWriter, text: &[u8], mut start: usize) -> usize {
    let (mut padded, positions) = ([0; LANES], load(&const { positions() }));
    let text = if text.len() < LANES {
        padded[..text.len()].copy_from_slice(text);
        &padded
    } else {
        text
    };
    loop {
        // The last block overlaps what comes before it.
        let first = start.min(text.len() - LANES);
        let neighbour = |at| _mm256_set1_epi8(text.get(at).map_or(0, |&byte: &u8| byte as i8));
        let own = load(&text[first..]);
        let earlier = _mm256_permute2x128_si256::<0x21>(neighbour(first.wrapping_sub(1)), own);
        let later = _mm256_permute2x128_si256::<0x21>(own, neighbour(first + LANES));
        let (bits, widths, ends) = shares(
            _mm256_alignr_epi8::<15>(own, earlier),
            own,
            _mm256_alignr_epi8::<1>(later, own),
        );
        let from = start - first;
        let to = (ends >> from << from).trailing_zeros() as usize;
        let below = |lane: usize| _mm256_cmpgt_epi8(_mm256_set1_epi8(lane as i8), positions);
        let is_kept = _mm256_andnot_si256(below(from), below(to));
        let (bits, widths) =
            join(_mm256_and_si256(bits, is_kept), _mm256_and_si256(widths, is_kept));
        let (bits, widths) = (words(bits), words(widths));
        writer.burst(LANES, |burst| {
            (0..4).for_each(|i| burst.put_up_to_57(bits[i], widths[i] as u32))
        });
        start = first + to;
        if to < LANES || start == text.len() {
            return start;
        }
    }
}

const fn positions() -> [u8; LANES] {
    let (mut positions, mut lane) = ([0; LANES], 0);
    while lane < LANES {
        positions[lane] = lane as u8;
        lane += 1;
    }
    positions
}
