//! The editor's view, as far as a host uses it before there is a window.
#![cfg(not(target_os = "macos"))]
#![expect(
    unsafe_code,
    clippy::undocumented_unsafe_blocks,
    reason = "every call is to the plugin, with live locals"
)]

use vst3::ComPtr;
use vst3::Steinberg::Vst::{IEditControllerTrait, ViewType};
use vst3::Steinberg::*;
use wavedock_presets::host::VST3_CLASS_ID;

use crate::host::Vst3;

#[test]
fn a_scale_that_comes_before_attaching_sizes_the_first_window() {
    let plugin = Vst3::new(VST3_CLASS_ID);
    let view = unsafe { ComPtr::from_raw(plugin.controller.createView(ViewType::kEditor)) }.unwrap();
    let scaling = view.cast::<IPlugViewContentScaleSupport>().unwrap();
    let size = || {
        let mut size = ViewRect { left: 0, top: 0, right: 0, bottom: 0 };
        assert_eq!(unsafe { view.getSize(&mut size) }, kResultOk);
        [size.right, size.bottom]
    };
    // The size is also fitted to this machine's screen, so the scales are small enough to fit any.
    assert_eq!(unsafe { scaling.setContentScaleFactor(0.25) }, kResultOk);
    let plain = size();
    assert_eq!(unsafe { scaling.setContentScaleFactor(0.5) }, kResultOk);
    assert_eq!(size(), plain.map(|length| 2 * length));
    assert_eq!(unsafe { scaling.setContentScaleFactor(f32::NAN) }, kResultFalse);
    assert_eq!(size(), plain.map(|length| 2 * length));
}
