"""Runs the real command, and after every frame writes what its window holds to state.json."""

import json
import sys
from pathlib import Path

import panda3d.core as p3d
from imgui_bundle import imgui

from lsystem.scene.app.editor.editor import Editor
from lsystem.scene.app.viewer import Viewer
from lsystem.scene.cli import main


def of_viewer(viewer):
    forest, camera = viewer.forest, viewer._base.camera
    return {
        "eye": list(camera.get_pos()),
        "heading": camera.get_h(),
        "above": camera.get_z() - forest.height_at(camera.get_x(), camera.get_y()),
        "speed": viewer.body.fly_speed,
        "help": not viewer.hud.help.is_hidden(),
        "help_text": viewer.hud.help.node().text,
        "progress": forest.progress,
        "seed": forest.settings.seed,
        "trees": forest.settings.trees,
        "growth": forest.live.environment.settings.growth,
        "season": forest.live.environment.settings.season,
        "quality": forest.live.environment.quality.name,
    }


def of_editor(editor):
    bench, dialog = editor.bench, editor.layout.commands.dialogs.current
    return {
        "text": bench.draft.text,
        "mistake": bench.mistake and str(bench.mistake),
        "tree": bench.grown and not bench.grower.busy and bench.grown.tree.figures(),
        "notice": bench.notice,
        "dialog": dialog and dialog.title,
        "heading": editor.view.orbit.heading,
        "thumbnails": len(editor.view.thumbnails),
        "seed": bench.draft.seed,
        "mouse_down": imgui.is_mouse_down(0),
        "walking": editor.viewer is not None,
    }


def watch(window, describe):
    frame = window._frame

    def frame_and_report(self, task):
        status = frame(self, task)
        state = describe(self) | {"frame": p3d.ClockObject.get_global_clock().get_frame_count()}
        Path("state.new").write_text(json.dumps(state))
        Path("state.new").replace("state.json")
        return status

    window._frame = frame_and_report


if __name__ == "__main__":
    watch(*((Editor, of_editor) if sys.argv[1] == "edit" else (Viewer, of_viewer)))
    sys.exit(main())
