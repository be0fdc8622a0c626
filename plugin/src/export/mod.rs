//! The library's entry points. nice-plug does the work of both formats, and these stand between it
//! and the host, where it departs from them or has no way to say something. `docs/plugin.md` lists why.
#![expect(unsafe_code, reason = "both formats are C interfaces")]

mod clap;
mod vst3;

use std::cell::Cell;
use std::sync::{Arc, LazyLock};

use wavedock_dsp::Param;

use crate::patch::Patch;

thread_local! {
    static NEXT_PATCH: Cell<Option<Arc<Patch>>> = const { Cell::new(None) };
}

/// Makes one of nice-plug's wrappers, and gives the patch of the plugin in it, which it keeps to itself.
fn with_patch<W>(wrap: impl FnOnce() -> W) -> (W, Arc<Patch>) {
    let patch = Arc::<Patch>::default();
    LazyLock::force(&PARAMS);
    NEXT_PATCH.set(Some(patch.clone()));
    (wrap(), patch)
}

/// The patch for a plugin that is being made.
pub fn next_patch() -> Arc<Patch> {
    NEXT_PATCH.take().unwrap_or_default()
}

/// The number by which hosts know each parameter: nice-plug's hash of its id, which it does not expose.
static IDS: LazyLock<[u32; Param::COUNT]> = LazyLock::new(|| {
    let mut ids = [0; Param::COUNT];
    for param in Param::all() {
        let add = |hash: u32, byte: u8| hash.wrapping_mul(31).wrapping_add(byte.into());
        ids[param.index()] = param.to_string().bytes().fold(0, add) & (u32::MAX >> 1);
    }
    ids
});

/// Every parameter with its number, in the order of the numbers.
static PARAMS: LazyLock<Vec<(u32, Param)>> = LazyLock::new(|| {
    let mut params: Vec<_> = Param::all().map(|param| (id_of(param), param)).collect();
    params.sort_unstable();
    params
});

fn id_of(param: Param) -> u32 {
    IDS[param.index()]
}

fn param_of(id: u32) -> Option<Param> {
    PARAMS.binary_search_by_key(&id, |&(id, _)| id).ok().map(|place| PARAMS[place].1)
}
