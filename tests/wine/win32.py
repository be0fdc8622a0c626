"""The few Win32 calls that it takes to work a window like a user, and to watch another."""

import ctypes
import struct
from ctypes import wintypes
from pathlib import Path

user32 = ctypes.WinDLL("user32")
opengl32 = ctypes.WinDLL("opengl32")

WM_CLOSE = 0x10
WM_KEYDOWN = 0x100
WM_KEYUP = 0x101
GA_ROOT = 2
GWLP_WNDPROC = -4
KEYEVENTF_KEYUP = 2
MOUSEEVENTF_LEFTDOWN = 2
MOUSEEVENTF_LEFTUP = 4
GL_BACK = 0x405
GL_UNSIGNED_BYTE = 0x1401
GL_BGRA = 0x80E1

MESSAGE = [wintypes.HWND, wintypes.UINT, wintypes.WPARAM, wintypes.LPARAM]
WindowProcedure = ctypes.WINFUNCTYPE(wintypes.LPARAM, *MESSAGE)
WindowVisitor = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.HWND, wintypes.LPARAM)
user32.SetWindowLongPtrW.argtypes = [wintypes.HWND, ctypes.c_int, WindowProcedure]
user32.GetWindowLongPtrW.restype = ctypes.c_void_p
user32.CallWindowProcW.argtypes = [ctypes.c_void_p, *MESSAGE]
user32.CallWindowProcW.restype = wintypes.LPARAM


def find_child(title: str) -> int | None:
    """A visible window with this title inside another window."""
    found = []

    def visit(window: int, _: int) -> bool:
        text = ctypes.create_unicode_buffer(64)
        user32.InternalGetWindowText(window, text, len(text))
        if text.value == title and user32.IsWindowVisible(window) and user32.GetParent(window):
            found.append(window)
        return True

    user32.EnumChildWindows(user32.GetDesktopWindow(), WindowVisitor(visit), 0)
    return found[0] if found else None


def focused_window(window: int) -> int:
    """The window that has the keyboard focus, among those of this window's thread."""
    # A GUITHREADINFO is 72 bytes long. It starts with that size, and has the focus at offset 16.
    info = ctypes.create_string_buffer(struct.pack("<I", 72), 72)
    user32.GetGUIThreadInfo(user32.GetWindowThreadProcessId(window, None), info)
    return struct.unpack_from("<Q", info, 16)[0]


def rectangle(window: int) -> tuple[int, int, int, int]:
    """The left, top, width and height on the screen."""
    rect = wintypes.RECT()
    user32.GetWindowRect(window, ctypes.byref(rect))
    return rect.left, rect.top, rect.right - rect.left, rect.bottom - rect.top


def click(x: int, y: int) -> None:
    user32.SetCursorPos(x, y)
    user32.mouse_event(MOUSEEVENTF_LEFTDOWN, 0, 0, 0, 0)
    user32.mouse_event(MOUSEEVENTF_LEFTUP, 0, 0, 0, 0)


def press(*keys: int) -> None:
    """Presses virtual keys in order, and then releases them in reverse."""
    for key in keys:
        user32.keybd_event(key, user32.MapVirtualKeyW(key, 0), 0, 0)
    for key in reversed(keys):
        user32.keybd_event(key, user32.MapVirtualKeyW(key, 0), KEYEVENTF_KEYUP, 0)


class KeyLog:
    """Records the key messages that a window's procedure receives, as each message and its virtual key."""

    def __init__(self, window: int) -> None:
        self.keys: list[tuple[int, int]] = []
        self._original = user32.GetWindowLongPtrW(window, GWLP_WNDPROC)
        self._procedure = WindowProcedure(self._receive)
        user32.SetWindowLongPtrW(window, GWLP_WNDPROC, self._procedure)

    def _receive(self, window: int, message: int, wparam: int, lparam: int) -> int:
        if message in (WM_KEYDOWN, WM_KEYUP):
            self.keys.append((message, wparam))
        return user32.CallWindowProcW(self._original, window, message, wparam, lparam)


def screenshot(window: int, path: str) -> int:
    """Saves the last frame of an OpenGL window of this thread as a BMP file, and returns how many colours it has.

    Under Xvfb, Wine 8 does not copy any OpenGL child window to the screen. So the frame is read from the back buffer,
    where software rendering leaves it.
    """
    _, _, width, height = rectangle(window)
    device = wintypes.HDC(user32.GetDC(window))
    context = wintypes.HANDLE(opengl32.wglCreateContext(device))
    assert opengl32.wglMakeCurrent(device, context)
    pixels = ctypes.create_string_buffer(4 * width * height)
    opengl32.glReadBuffer(GL_BACK)
    opengl32.glReadPixels(0, 0, width, height, GL_BGRA, GL_UNSIGNED_BYTE, pixels)
    opengl32.wglMakeCurrent(None, None)
    opengl32.wglDeleteContext(context)
    header = struct.pack("<2sI4xI", b"BM", 54 + len(pixels), 54) + struct.pack("<IiiHH24x", 40, width, height, 1, 32)
    Path(path).write_bytes(header + pixels.raw)
    return len(set(memoryview(pixels.raw).cast("I")))
