"""What the passes before the main picture have in common."""

from typing import cast

import panda3d.core as p3d

ROLE = "lindenwood-role"
"""A tag on nodes. A pass's camera gives each of its values a shader of that pass's own."""


def pass_buffer(
    name: str, host: p3d.GraphicsOutput, size: tuple[int, int], texture: p3d.Texture, depth_only: bool
) -> p3d.GraphicsOutput:
    """One that is drawn into `texture` before `host`."""
    properties = p3d.FrameBufferProperties()
    properties.depth_bits, properties.rgb_color = 24, not depth_only
    buffer = host.get_engine().make_output(
        host.get_pipe(),
        name,
        host.get_sort() - 10,
        properties,
        p3d.WindowProperties(size=(1, 1)),
        p3d.GraphicsPipe.BF_refuse_window | p3d.GraphicsPipe.BF_resizeable,
        host.get_gsg(),
        host.get_host(),
    )
    cast(p3d.GraphicsBuffer, buffer).set_size(*size)  # so that its memory is taken when it is first drawn
    plane = p3d.GraphicsOutput.RTP_depth if depth_only else p3d.GraphicsOutput.RTP_color
    texture.wrap_u = texture.wrap_v = p3d.SamplerState.WM_clamp
    buffer.add_render_texture(texture, p3d.GraphicsOutput.RTM_bind_or_copy, plane)  # type: ignore[arg-type]
    buffer.set_clear_depth_active(True)
    return buffer


def overriding(shader: p3d.Shader) -> p3d.RenderState:
    """Draws everything below with this shader, unblended and from both sides."""
    return p3d.RenderState.make(
        p3d.ShaderAttrib.make(shader, 2),
    ).compose(
        p3d.RenderState.make(
            p3d.TransparencyAttrib.make(p3d.TransparencyAttrib.M_none),
            p3d.CullFaceAttrib.make(p3d.CullFaceAttrib.M_cull_none),
            1,
        )
    )
