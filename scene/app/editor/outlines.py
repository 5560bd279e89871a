"""Wire outlines of the shapes that a species is pruned to, or avoids."""

import panda3d.core as p3d

from lsystem import Species

from ...panda.programs import program

_PRUNE, _AVOID = (1, 0.85, 0.2), (1, 0.3, 0.25)
_OPACITY, _HIDDEN_OPACITY = 0.8, 0.2


def outlines_node(species: Species) -> p3d.NodePath:
    """In the tree's own frame. Where leaves hide a line, it shows faintly through them."""
    habit, lines = species.habit, p3d.LineSegs("outlines")
    for volume, color in [(habit.prune, _PRUNE), *((wall, _AVOID) for wall in habit.avoid)]:
        lines.set_color(*color)
        for start, end in volume.outline().tolist() if volume else ():
            lines.move_to(*start)
            lines.draw_to(*end)
    root, node = p3d.NodePath("outlines"), lines.create()
    root.set_shader(program("outline", "outline"))
    root.set_transparency(p3d.TransparencyAttrib.M_alpha)
    root.set_bin("fixed", 10)
    root.set_depth_write(False)
    for opacity in (_HIDDEN_OPACITY, _OPACITY):
        layer = root.attach_new_node("layer")
        layer.attach_new_node(node)
        layer.set_shader_input("opacity", opacity)
        layer.set_depth_test(opacity == _OPACITY)
    return root
