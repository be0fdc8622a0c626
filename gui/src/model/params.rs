//! Looking parameters up by their key, for code that serves several kinds of unit.

use wavedock_dsp::Param;
use wavedock_dsp::param::Unit;

/// The unit's parameter with this key, such as `"type"`, if it has one.
pub fn param_of(unit: Unit, key: &str) -> Option<Param> {
    unit.params().find(|param| param.spec().key == key)
}

/// Whether this is a unit's `on` switch. It gets no control, because adding and removing the unit set it.
pub fn is_power_switch(param: Param) -> bool {
    param.spec().key == "on"
}
