//! Small metadata, through bincode's standard encoding.

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Keeps a damaged length from asking for all of memory.
const MAX_DECODED: usize = 1 << 30;

pub(crate) fn encode<T: Serialize>(value: &T) -> Vec<u8> {
    bincode::serde::encode_to_vec(value, bincode::config::standard())
        .expect("plain data always encodes")
}

pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    let config = bincode::config::standard().with_limit::<MAX_DECODED>();
    bincode::serde::decode_from_slice(bytes, config).ok().map(|(value, _)| value)
}
