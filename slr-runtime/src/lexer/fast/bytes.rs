//! Reading the text inside the driver's loop, where its end is the rare case.

use crate::base::unlikely;

#[inline(always)]
pub fn byte_at(bytes: &[u8], position: usize) -> Option<u8> {
    if position >= bytes.len() {
        unlikely();
        return None;
    }
    Some(bytes[position])
}

#[inline(always)]
pub fn window<const LEN: usize>(bytes: &[u8], position: usize) -> Option<&[u8; LEN]> {
    if position > bytes.len() || bytes.len() - position < LEN {
        unlikely();
        return None;
    }
    bytes[position..].first_chunk()
}
