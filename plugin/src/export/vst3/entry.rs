//! What a VST3 host finds in the library.

use std::ffi::c_void;

use nice_plug::wrapper::vst3::PluginInfo;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper};

use super::instance::Instance;
use super::interfaces::answer;
use crate::guard::guarded;
use crate::wrapped::Wavedock;

#[unsafe(export_name = "GetPluginFactory")]
extern "system" fn factory() -> *mut IPluginFactory {
    let factory = ComWrapper::new(Factory(PluginInfo::for_plugin::<Wavedock>()));
    factory.to_com_ptr().map_or(std::ptr::null_mut(), ComPtr::into_raw)
}

/// Only Linux and macOS pass the library's handle.
#[cfg_attr(windows, unsafe(export_name = "InitDll"))]
#[cfg_attr(target_os = "macos", unsafe(export_name = "bundleEntry"))]
#[cfg_attr(not(any(windows, target_os = "macos")), unsafe(export_name = "ModuleEntry"))]
extern "system" fn enter(#[cfg(not(windows))] _library: *mut c_void) -> bool {
    nice_plug::wrapper::setup_logger::<Wavedock>();
    true
}

#[cfg_attr(windows, unsafe(export_name = "ExitDll"))]
#[cfg_attr(target_os = "macos", unsafe(export_name = "bundleExit"))]
#[cfg_attr(not(any(windows, target_os = "macos")), unsafe(export_name = "ModuleExit"))]
extern "system" fn leave() -> bool {
    true
}

struct Factory(PluginInfo);

impl Class for Factory {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(info, Some(self.0.create_factory_info())) }
    }

    unsafe fn countClasses(&self) -> int32 {
        1
    }

    unsafe fn getClassInfo(&self, index: int32, info: *mut PClassInfo) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(info, (index == 0).then(|| self.0.create_class_info())) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        made: *mut *mut c_void,
    ) -> tresult {
        // SAFETY: the host passes ids of 16 bytes, and room for a pointer.
        unsafe {
            if class.cast::<[u8; 16]>().as_ref() != Some(self.0.cid) || interface.is_null() || made.is_null()
            {
                return kInvalidArgument;
            }
            let create = || ComWrapper::new(Instance::new()).to_com_ptr::<FUnknown>();
            let Some(instance) = guarded(create).flatten() else { return kInternalError };
            ((*(*instance.as_ptr()).vtbl).queryInterface)(instance.as_ptr(), interface.cast(), made)
        }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: int32, info: *mut PClassInfo2) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(info, (index == 0).then(|| self.0.create_class_info_2())) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: int32, info: *mut PClassInfoW) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(info, (index == 0).then(|| self.0.create_class_info_unicode())) }
    }

    unsafe fn setHostContext(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }
}
