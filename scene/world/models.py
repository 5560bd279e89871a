"""A game's own models, in the forest's light."""

from collections.abc import Iterator

import panda3d.core as p3d

_SRGB_FORMATS = (p3d.Texture.F_srgb, p3d.Texture.F_srgb_alpha)


class LitModels:
    """Holds models under our shader until `restore`, or until the game has let go of them."""

    def __init__(self) -> None:
        self._own: dict[p3d.PandaNode, tuple[p3d.RenderAttrib | None, int]] = {}
        """The ShaderAttrib that each had, and its priority."""

    def add(self, node: p3d.PandaNode, ours: p3d.ShaderAttrib) -> None:
        if node in self._own:
            return
        model, state = p3d.NodePath.any_path(node), node.get_state()
        own, _ = self._own[node] = state.get_attrib(p3d.ShaderAttrib), state.get_override(p3d.ShaderAttrib)
        # Our shader moves no joints, so Panda3D must, also where simplepbr has told it not to.
        attrib = ours.set_flag(p3d.ShaderAttrib.F_hardware_skinning, False)
        model.set_attrib(attrib if own is None else own.compose(attrib))  # its parts may need its inputs
        # glTF's colors are linear, and its loader marks textures as sRGB so that OpenGL converts them too.
        is_linear = any(texture.format in _SRGB_FORMATS for texture in model.find_all_textures())
        model.set_shader_input("is_linear", float(is_linear))

    def shown_under(self, top: p3d.NodePath) -> Iterator[p3d.NodePath]:
        """It also forgets those that nothing else refers to, as Panda3D has no weak reference to a node."""
        for node in list(self._own):
            if node.get_ref_count() == 1 and not node.get_num_parents():
                del self._own[node]
            elif (model := p3d.NodePath.any_path(node)).get_top() == top and not model.is_hidden():
                yield model

    def restore(self) -> list[p3d.PandaNode]:
        """Returns those that were lit."""
        lit, self._own = self._own, {}
        for node, (attrib, override) in lit.items():
            if attrib is None:
                node.clear_attrib(p3d.ShaderAttrib)
            else:
                node.set_attrib(attrib, override)
        return list(lit)
