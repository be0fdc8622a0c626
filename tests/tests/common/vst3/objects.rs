//! The host's objects that the plugin calls outside a block: its handler, and the streams of its state.

use std::cell::RefCell;
use std::ffi::{CStr, c_void};
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::slice;
use std::sync::Mutex;

use vst3::Steinberg::Vst::IAttributeList_::AttrID;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

use super::{answer, pointer};

/// Remembers what the plugin has told the host.
#[derive(Default)]
pub struct Handler {
    /// The flags of each call to `restartComponent`.
    pub restarts: Mutex<Vec<int32>>,
    /// The parameter of each gesture that was begun.
    pub gestures: Mutex<Vec<ParamID>>,
}

impl Class for Handler {
    type Interfaces = (IComponentHandler,);
}

impl IComponentHandlerTrait for Handler {
    unsafe fn beginEdit(&self, id: ParamID) -> tresult {
        self.gestures.lock().unwrap().push(id);
        kResultOk
    }
    unsafe fn performEdit(&self, _: ParamID, _: ParamValue) -> tresult {
        kResultOk
    }
    unsafe fn endEdit(&self, _: ParamID) -> tresult {
        kResultOk
    }
    unsafe fn restartComponent(&self, flags: int32) -> tresult {
        self.restarts.lock().unwrap().push(flags);
        kResultOk
    }
}

pub struct Stream {
    pub bytes: RefCell<Cursor<Vec<u8>>>,
    attributes: ComWrapper<Attributes>,
}

impl Stream {
    pub fn of(bytes: &[u8], state_type: Option<&'static str>) -> ComWrapper<Self> {
        let attributes = ComWrapper::new(Attributes { state_type });
        ComWrapper::new(Self { bytes: Cursor::new(bytes.to_vec()).into(), attributes })
    }
}

impl Class for Stream {
    type Interfaces = (IBStream, IStreamAttributes);
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, length: int32, done: *mut int32) -> tresult {
        let buffer = unsafe { slice::from_raw_parts_mut(buffer.cast(), length as usize) };
        unsafe { answer(done, self.bytes.borrow_mut().read(buffer).unwrap() as i32) }
    }
    unsafe fn write(&self, buffer: *mut c_void, length: int32, done: *mut int32) -> tresult {
        let buffer = unsafe { slice::from_raw_parts(buffer.cast(), length as usize) };
        unsafe { answer(done, self.bytes.borrow_mut().write(buffer).unwrap() as i32) }
    }
    unsafe fn seek(&self, offset: int64, mode: int32, place: *mut int64) -> tresult {
        let from = [SeekFrom::Start(offset as u64), SeekFrom::Current(offset), SeekFrom::End(offset)];
        unsafe { answer(place, self.bytes.borrow_mut().seek(from[mode as usize]).unwrap() as i64) }
    }
    unsafe fn tell(&self, place: *mut int64) -> tresult {
        unsafe { answer(place, self.bytes.borrow().position() as i64) }
    }
}

impl IStreamAttributesTrait for Stream {
    unsafe fn getFileName(&self, _: *mut String128) -> tresult {
        kResultFalse
    }
    unsafe fn getAttributes(&self) -> *mut IAttributeList {
        pointer(&self.attributes)
    }
}

/// A list whose only attribute is the type of a state.
struct Attributes {
    state_type: Option<&'static str>,
}

impl Class for Attributes {
    type Interfaces = (IAttributeList,);
}

impl IAttributeListTrait for Attributes {
    unsafe fn getString(&self, id: AttrID, text: *mut TChar, _: uint32) -> tresult {
        match self.state_type {
            Some(name) if unsafe { CStr::from_ptr(id) } == c"StateType" => {
                let units: Vec<TChar> = name.encode_utf16().chain([0]).collect();
                unsafe { text.copy_from(units.as_ptr(), units.len()) };
                kResultOk
            }
            _ => kResultFalse,
        }
    }
    unsafe fn setInt(&self, _: AttrID, _: int64) -> tresult {
        kResultFalse
    }
    unsafe fn getInt(&self, _: AttrID, _: *mut int64) -> tresult {
        kResultFalse
    }
    unsafe fn setFloat(&self, _: AttrID, _: f64) -> tresult {
        kResultFalse
    }
    unsafe fn getFloat(&self, _: AttrID, _: *mut f64) -> tresult {
        kResultFalse
    }
    unsafe fn setString(&self, _: AttrID, _: *const TChar) -> tresult {
        kResultFalse
    }
    unsafe fn setBinary(&self, _: AttrID, _: *const c_void, _: uint32) -> tresult {
        kResultFalse
    }
    unsafe fn getBinary(&self, _: AttrID, _: *mut *const c_void, _: *mut uint32) -> tresult {
        kResultFalse
    }
}
