//! The numbers by which hosts know the parameters.

use std::sync::LazyLock;

use wavedock_dsp::Param;

/// Each parameter's number, by its index. It is nice-plug's hash of the text id, which nice-plug does not expose.
static IDS: LazyLock<[u32; Param::COUNT]> = LazyLock::new(|| {
    let mut ids = [0; Param::COUNT];
    for param in Param::all() {
        let add = |hash: u32, byte: u8| hash.wrapping_mul(31).wrapping_add(byte.into());
        ids[param.index()] = param.to_string().bytes().fold(0, add) & (u32::MAX >> 1);
    }
    ids
});

/// Every parameter with its number, sorted by the numbers.
static PARAMS: LazyLock<Vec<(u32, Param)>> = LazyLock::new(|| {
    let mut params: Vec<_> = Param::all().map(|param| (id_of(param), param)).collect();
    params.sort_unstable();
    params
});

/// Builds the tables, so that the audio thread is never the first to need them.
pub fn prepare() {
    LazyLock::force(&PARAMS);
}

pub fn id_of(param: Param) -> u32 {
    IDS[param.index()]
}

pub fn param_of(id: u32) -> Option<Param> {
    let index = PARAMS.binary_search_by_key(&id, |&(id, _)| id).ok()?;
    Some(PARAMS[index].1)
}
