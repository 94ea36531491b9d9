//! Numbers in as few bytes as they need: seven bits in each, the lowest first, and the eighth set if more follow.

const MORE: u8 = 0x80;

#[inline]
pub(crate) fn write(mut value: u32, out: &mut Vec<u8>) {
    while value >= u32::from(MORE) {
        out.push(value as u8 | MORE);
        value >>= 7;
    }
    out.push(value as u8);
}

/// Takes a number off the front of some bytes.
#[inline]
pub(crate) fn read(bytes: &mut &[u8]) -> Option<u32> {
    let mut value = 0;
    for shift in (0..u32::BITS).step_by(7) {
        let byte = *bytes.split_off_first()?;
        value |= u32::from(byte & !MORE) << shift;
        if byte < MORE {
            return Some(value);
        }
    }
    None
}
