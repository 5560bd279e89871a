"""A game's own models, in the forest's light."""

import panda3d.core as p3d

_SRGB_FORMATS = (p3d.Texture.F_srgb, p3d.Texture.F_srgb_alpha)


class LitModel:
    """Holds a model under our shader until `restore`."""

    def __init__(self, model: p3d.NodePath, shader: p3d.Shader, inputs: p3d.ShaderAttrib) -> None:
        self.model = model = p3d.NodePath(model)  # the game may empty its own handle
        state = model.get_state()
        self._own = state.get_attrib(p3d.ShaderAttrib), state.get_override(p3d.ShaderAttrib)
        # glTF's colors are linear, and its loader marks textures as sRGB so that OpenGL converts them too.
        is_linear = any(texture.format in _SRGB_FORMATS for texture in model.find_all_textures())
        model.set_attrib(inputs.set_shader(shader))
        model.set_shader_input("is_linear", float(is_linear))

    def restore(self) -> None:
        attrib, override = self._own
        if attrib is None:
            self.model.clear_attrib(p3d.ShaderAttrib)
        else:
            self.model.set_attrib(attrib, override)
