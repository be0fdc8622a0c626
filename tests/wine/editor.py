"""Opens the Windows VST3's editor in DawDreamer, and works it. `cargo xtask platforms windows` runs this under Wine.

Usage: editor.py VST3 STATE_FILE
"""

import os
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any

import dawdreamer
import win32
from win32 import WM_CLOSE, WM_KEYDOWN, WM_KEYUP, user32

# Virtual key codes. Those of letters are their capitals.
ENTER = 0x0D
CAPS_LOCK = 0x14
SPACE = 0x20
LEFT_ARROW = 0x25
F12 = 0x7B

# Positions in an editor that is 1200 wide.
WIDTH = 1200
FIRST_MACRO = (48, 101)
EMPTY_PLACE = (100, 73)


def wait_for(what: str, poll: Callable[[], Any]) -> Any:
    deadline = time.monotonic() + 120
    while not (found := poll()):
        assert time.monotonic() < deadline, f"gave up waiting until {what}"
        time.sleep(0.1)
    return found


class User:
    def __init__(self) -> None:
        self.editor = wait_for("the editor opens", lambda: win32.find_child("Wavedock"))
        self.parent = user32.GetParent(self.editor)
        self.host = win32.KeyLog(self.parent)

    def click(self, place: tuple[int, int]) -> None:
        left, top, width, _ = win32.rectangle(self.editor)
        win32.click(left + place[0] * width // WIDTH, top + place[1] * width // WIDTH)

    def host_gets(self, key: int, seconds: float) -> bool:
        """Whether the host's window receives both the press and the release of a key."""
        self.host.keys.clear()
        win32.press(key)
        time.sleep(seconds)
        return self.host.keys == [(WM_KEYDOWN, key), (WM_KEYUP, key)]

    def work(self) -> None:
        wait_for("the frame fits the editor", lambda: win32.rectangle(self.parent) == win32.rectangle(self.editor))
        print(
            "The editor opens in DawDreamer, and fills its frame of {2} by {3}.".format(*win32.rectangle(self.editor))
        )

        self.click(EMPTY_PLACE)
        wait_for("the editor has the focus", lambda: win32.focused_window(self.editor) == self.editor)
        for key in (SPACE, LEFT_ARROW):
            wait_for(f"key {key} reaches the host", lambda key=key: self.host_gets(key, 1))
        print("After a click in the editor, Space and the arrows reach the host's window.")

        self.click(FIRST_MACRO)
        time.sleep(2)
        wait_for("the text field has the focus", lambda: not self.host_gets(F12, 2))
        self.host.keys.clear()
        for key in (CAPS_LOCK, ord("A"), CAPS_LOCK, SPACE, ord("B"), ENTER):
            win32.press(key)
        time.sleep(2)
        assert not self.host.keys, f"typed keys reached the host: {self.host.keys}"
        wait_for("Space reaches the host again", lambda: self.host_gets(SPACE, 1))

        user32.PostMessageW(user32.GetAncestor(self.editor, win32.GA_ROOT), WM_CLOSE, 0, 0)


def fail(failure: threading.ExceptHookArgs) -> None:
    """Ends the process, whose main thread is inside the host's message loop and would wait for ever."""
    traceback.print_exception(failure.exc_value)
    sys.stdout.flush()
    os._exit(1)


def main(vst3: str, state: str) -> None:
    # The host calls into the user's key log until its window has gone, so the user must outlive the thread.
    users = []

    def work() -> None:
        users.append(User())
        users[0].work()

    threading.excepthook = fail
    engine = dawdreamer.RenderEngine(48_000, 128)
    synth = engine.make_plugin_processor("synth", vst3)
    threading.Thread(target=work, daemon=True).start()
    synth.open_editor()

    synth.save_state(state)
    assert b"A b" in plugin_state(state), "the macro was not given the name that was typed"
    print("While a text field has the focus, it gets Space and Caps Lock, and the host gets no key.")


def plugin_state(path: str) -> bytes:
    """JUCE stores a plugin's state in XML, as a length, a full stop and six bits to a character, lowest first."""
    alphabet = ".ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+"
    with open(path, encoding="latin-1") as file:
        length, text = file.read().split("<IComponent>")[1].split("<")[0].split(".", 1)
    number = sum(alphabet.index(character) << (6 * place) for place, character in enumerate(text))
    return number.to_bytes(int(length), "little")


if __name__ == "__main__":
    main(*sys.argv[1:])
