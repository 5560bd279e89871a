"""A camera that has drawn one frame, made the same way for release 1.0.0 and for today's code."""

import panda3d.core as p3d

p3d.load_prc_file_data("", "notify-level-egldisplay fatal")
_engine = p3d.GraphicsEngine.get_global_ptr()
_pipe = p3d.GraphicsPipeSelection.get_global_ptr().make_module_pipe("p3headlessgl")
_properties, _size = p3d.FrameBufferProperties.get_default(), p3d.WindowProperties(size=(64, 64))
_output = _engine.make_output(_pipe, "game", 0, _properties, _size, p3d.GraphicsPipe.BF_refuse_window)

root = p3d.NodePath("render")
camera = root.attach_new_node(p3d.Camera("camera", p3d.PerspectiveLens(75, 48)))
_output.make_display_region().set_camera(camera)
_engine.render_frame()
