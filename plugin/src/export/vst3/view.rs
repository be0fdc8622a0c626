//! The VST3's editor view: nice-plug's, except that it takes the screen's scale before it is attached.
//!
//! Hosts give the scale first, then ask for the size, and only then attach the view. nice-plug refuses a scale
//! until it has a window, so the host would make the first window too small on a HiDPI screen.

use std::ffi::c_void;
use std::ptr;
use std::sync::Arc;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use vst3::Steinberg::Linux::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

use super::forward::forward;
use crate::shared::patch::Patch;

pub struct View {
    inner: ComPtr<IPlugView>,
    /// This view as the host knows it, and null once it has been released.
    address: Arc<AtomicPtr<IPlugView>>,
    patch: Arc<Patch>,
}

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

impl View {
    /// Wraps nice-plug's view, and gives a reference for the host to own.
    pub fn wrap(inner: ComPtr<IPlugView>, patch: Arc<Patch>) -> *mut IPlugView {
        let view = ComWrapper::new(Self { inner, address: Arc::default(), patch });
        let address = view.to_com_ptr().map_or(ptr::null_mut(), ComPtr::into_raw);
        view.address.store(address, Relaxed);
        address
    }

    unsafe fn set_frame(&self, frame: *mut IPlugFrame) -> tresult {
        // SAFETY: the host passes its frame or null, and nice-plug takes its own reference to the stand-in.
        unsafe {
            let stand_in = ComRef::from_raw(frame).and_then(|frame| self.stand_in_for(frame.to_com_ptr()));
            self.inner.setFrame(stand_in.as_ref().map_or(ptr::null_mut(), ComPtr::as_ptr))
        }
    }

    fn stand_in_for(&self, frame: ComPtr<IPlugFrame>) -> Option<ComPtr<IPlugFrame>> {
        let view = self.address.clone();
        match frame.cast::<IRunLoop>() {
            Some(inner) => ComWrapper::new(Frame { frame, view, inner }).to_com_ptr(),
            None => ComWrapper::new(Frame { frame, view, inner: () }).to_com_ptr(),
        }
    }
}

impl Drop for View {
    /// nice-plug keeps its own view after the host has released this one.
    fn drop(&mut self) {
        self.address.store(ptr::null_mut(), Relaxed);
    }
}

forward! {
    View: IPlugViewTrait {
        isPlatformTypeSupported(platform: FIDString) -> tresult = kInternalError;
        attached(parent: *mut c_void, platform: FIDString) -> tresult = kInternalError;
        removed() -> tresult = kInternalError;
        onWheel(distance: f32) -> tresult = kInternalError;
        onKeyDown(key: char16, code: int16, modifiers: int16) -> tresult = kInternalError;
        onKeyUp(key: char16, code: int16, modifiers: int16) -> tresult = kInternalError;
        getSize(size: *mut ViewRect) -> tresult = kInternalError;
        onSize(size: *mut ViewRect) -> tresult = kInternalError;
        onFocus(has_focus: TBool) -> tresult = kInternalError;
        setFrame(frame: *mut IPlugFrame) -> tresult = kInternalError => set_frame;
        canResize() -> tresult = kInternalError;
        checkSizeConstraint(size: *mut ViewRect) -> tresult = kInternalError;
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        // On macOS sizes are in points, and the system does the scaling.
        if cfg!(target_os = "macos") || !(0.25..=16.0).contains(&scale) {
            return kResultFalse;
        }
        self.patch.host_scale.store(Some(scale));
        if let Some(inner) = self.inner.cast::<IPlugViewContentScaleSupport>() {
            // SAFETY: the host's call, passed on. It rescales an open window, and is refused if there is none.
            crate::guard::guarded(|| unsafe { inner.setContentScaleFactor(scale) });
        }
        kResultOk
    }
}

/// What nice-plug takes for the host's frame. It asks for a resize in the name of its own view, which the
/// host has never seen, so this puts ours in its place. `L` is the run loop that a Linux host's frame also is.
struct Frame<L> {
    frame: ComPtr<IPlugFrame>,
    view: Arc<AtomicPtr<IPlugView>>,
    inner: L,
}

impl Class for Frame<()> {
    type Interfaces = (IPlugFrame,);
}

impl Class for Frame<ComPtr<IRunLoop>> {
    type Interfaces = (IPlugFrame, IRunLoop);
}

impl<L> IPlugFrameTrait for Frame<L> {
    unsafe fn resizeView(&self, _: *mut IPlugView, size: *mut ViewRect) -> tresult {
        let view = self.view.load(Relaxed);
        if view.is_null() {
            return kResultFalse;
        }
        // SAFETY: this holds a reference to the frame, and the view is alive.
        unsafe { self.frame.resizeView(view, size) }
    }
}

forward! {
    Frame<ComPtr<IRunLoop>>: IRunLoopTrait {
        registerEventHandler(handler: *mut IEventHandler, file: FileDescriptor) -> tresult = kInternalError;
        unregisterEventHandler(handler: *mut IEventHandler) -> tresult = kInternalError;
        registerTimer(handler: *mut ITimerHandler, milliseconds: TimerInterval) -> tresult = kInternalError;
        unregisterTimer(handler: *mut ITimerHandler) -> tresult = kInternalError;
    }
}
