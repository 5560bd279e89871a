"""Keys as other systems report them, fed to a real window's input device. X11's own are in test_window.py."""

import json
import os
import subprocess
import sys

import pytest

from lsystem.library import ROOT

SCRIPT = """
import json, sys, panda3d.core as p3d
p3d.load_prc_file_data("", "audio-library-name null\\ndisplay-zoom 1.5")
from imgui_bundle import imgui
from lsystem.scene.app.editor.widgets.backend import Backend
from lsystem.scene.app.editor.widgets.keyboard import local_keys
from lsystem.scene.app.window import open_window

base = open_window("keys", (64, 64), "low")
sys.platform = sys.argv[1]
backend, device, seen = Backend(base), base.win.get_input_device(0), {}

def draw():
    if imgui.get_frame_count() == 2:
        imgui.set_keyboard_focus_here()
    seen["text"] = imgui.input_text("box", seen.get("text", ""))[1]
    chord = imgui.Key.mod_ctrl.value | imgui.Key.s.value
    seen["saves"] = seen.get("saves", 0) + imgui.is_key_chord_pressed(chord)

base.accept("imgui-new-frame", draw)
for events in ["", *json.loads(sys.argv[2])]:
    for event in events.split():
        if event[0] in "+-":
            (device.button_down if event[0] == "+" else device.button_up)(p3d.ButtonHandle(event[1:]))
        else:
            device.keystroke(int(event[2:], 16) if event.startswith("U+") else ord(event))
    for _ in range(6):
        base.task_mgr.step()
print(json.dumps([seen["text"], seen["saves"], local_keys("Ctrl+S"), imgui.get_style().font_scale_dpi]))
"""
WINDOWS = [
    "+control +s U+13 -s -control",
    "+control +alt +8 [ -8 -alt -control",  # AltGr on a German keyboard
    "+` -` +f ^ F -f",  # a dead key that does not combine
    "U+D835 U+DC05 U+DC05 U+D835 +a a -a",  # a character in two halves, then each half alone
    "+b b -b +c c -c +b b -b +c c -c +b b -b +c c -c +b b -b +c c -c",  # faster than the frames
]
MACOS = ["+meta s +s -s -meta", "+control s +s -s -control", "+alt [ +5 -5 -alt", "U+F702 U+D835 U+DC05"]


@pytest.mark.parametrize(
    ("system", "events", "text", "label"),
    [("win32", WINDOWS, "[^F𝐅abcbcbcbc", "Ctrl+S"), ("darwin", MACOS, "[𝐅", "Cmd+S")],
)
def test_shortcuts_type_nothing_and_text_arrives_whole(xvfb, system, events, text, label):
    command = [sys.executable, "-c", SCRIPT, system, json.dumps(events)]
    result = subprocess.run(
        command, cwd=ROOT, env=os.environ | {"DISPLAY": xvfb}, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    assert json.loads(result.stdout.splitlines()[-1]) == [text, 1, label, 1.5]
