"""Opens the Windows VST3's editor in a plain window. `cargo xtask platforms windows` runs this under Wine.

Usage: frame.py VST3 SCREENSHOT.bmp

Unlike DawDreamer, this host asks for the editor's size only before attaching it, and it gives a scale factor that
the window will not use. So its frame is the wrong size until the plugin asks for a resize.
"""

import ctypes
import sys
import time
import uuid
from collections.abc import Callable
from ctypes import WINFUNCTYPE, byref, c_char_p, c_float, c_int, c_void_p, wintypes

import win32
from win32 import user32

# Interface ids, and the places of methods in their tables, from the VST3 specification.
I_COMPONENT = uuid.UUID("E831FF31-F2D5-4301-928E-BBEE25697802").bytes_le
I_EDIT_CONTROLLER = uuid.UUID("DCD7BBE3-7742-448D-A874-AACC979C759E").bytes_le
I_CONTENT_SCALE_SUPPORT = uuid.UUID("65ED9690-8AC4-4525-8AAD-EF7A72EA703F").bytes_le
QUERY_INTERFACE = 0
GET_CLASS_INFO, CREATE_INSTANCE = 5, 6
INITIALIZE, CREATE_VIEW = 3, 17
ATTACHED, REMOVED, GET_SIZE, ON_SIZE, SET_FRAME = 4, 5, 9, 10, 12
SET_CONTENT_SCALE_FACTOR = 3
NO_INTERFACE = -0x7FFFBFFE

WS_POPUP_VISIBLE_CLIPCHILDREN = 0x92000000
PM_REMOVE = 1


def call(interface: c_void_p, index: int, *arguments: object, result: type = c_int) -> int:
    """Calls a method of a COM object. An argument is a pointer, unless it is a `c_int` or a `c_float`."""
    table = ctypes.cast(interface, ctypes.POINTER(ctypes.POINTER(c_void_p)))[0]
    types = [type(argument) if isinstance(argument, c_int | c_float) else c_void_p for argument in arguments]
    return WINFUNCTYPE(result, c_void_p, *types)(table[index])(interface, *arguments)


def query(interface: c_void_p, iid: bytes) -> c_void_p:
    found = c_void_p()
    assert call(interface, QUERY_INTERFACE, iid, byref(found)) == 0
    return found


def create_view(vst3: str) -> c_void_p:
    library = ctypes.WinDLL(vst3 + r"\Contents\x86_64-win\Wavedock.vst3")
    library.InitDll()
    library.GetPluginFactory.restype = c_void_p
    factory = c_void_p(library.GetPluginFactory())
    # A `PClassInfo` starts with the class's id.
    info = ctypes.create_string_buffer(256)
    assert call(factory, GET_CLASS_INFO, c_int(0), info) == 0
    component = c_void_p()
    assert call(factory, CREATE_INSTANCE, info, I_COMPONENT, byref(component)) == 0
    assert call(component, INITIALIZE, None) == 0
    return c_void_p(call(query(component, I_EDIT_CONTROLLER), CREATE_VIEW, c_char_p(b"editor"), result=c_void_p))


class Frame:
    """The host's window, and its `IPlugFrame`."""

    def __init__(self, width: int, height: int) -> None:
        style = wintypes.DWORD(WS_POPUP_VISIBLE_CLIPCHILDREN)
        self.window = user32.CreateWindowExW(0, "STATIC", "", style, 0, 0, width, height, None, None, None, None)
        count_reference = WINFUNCTYPE(c_int, c_void_p)(lambda _: 1)
        self._methods = [
            WINFUNCTYPE(c_int, c_void_p, c_void_p, c_void_p)(lambda *_: NO_INTERFACE),
            count_reference,
            count_reference,
            WINFUNCTYPE(c_int, c_void_p, c_void_p, wintypes.LPRECT)(self._resize_view),
        ]
        self._table = (c_void_p * 4)(*(ctypes.cast(method, c_void_p) for method in self._methods))
        self.interface = ctypes.pointer(ctypes.pointer(self._table))

    def _resize_view(self, _: int, view: int, size: wintypes.LPRECT) -> int:
        user32.MoveWindow(self.window, 0, 0, size.contents.right, size.contents.bottom, True)
        return call(c_void_p(view), ON_SIZE, size)


def run_until(what: str, holds: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 120
    message = wintypes.MSG()
    while not holds():
        assert time.monotonic() < deadline, f"gave up waiting until {what}"
        for _ in range(50):
            if user32.PeekMessageW(byref(message), None, 0, 0, PM_REMOVE):
                user32.DispatchMessageW(byref(message))
            time.sleep(0.005)


def main(vst3: str, screenshot: str) -> None:
    view = create_view(vst3)
    assert call(query(view, I_CONTENT_SCALE_SUPPORT), SET_CONTENT_SCALE_FACTOR, c_float(1.25)) == 0
    size = wintypes.RECT()
    assert call(view, GET_SIZE, byref(size)) == 0
    assert (size.right, size.bottom) == (1500, 975)
    frame = Frame(size.right, size.bottom)
    assert call(view, SET_FRAME, frame.interface) == 0
    assert call(view, ATTACHED, frame.window, b"HWND") == 0

    run_until("the frame is resized", lambda: win32.rectangle(frame.window) == (0, 0, 1200, 780))
    print("A host that was told the wrong size before attaching is asked to resize its frame.")
    editor = win32.find_child("Wavedock")
    run_until("the editor paints", lambda: win32.screenshot(editor, screenshot) > 500)
    print("The editor paints.")
    assert call(view, REMOVED) == 0
    assert call(view, SET_FRAME, None) == 0


if __name__ == "__main__":
    main(*sys.argv[1:])
