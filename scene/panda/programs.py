"""Our GLSL programs: written once, and given a header for the OpenGL profile in use."""

import re
from functools import cache

import panda3d.core as p3d

from lsystem.library import ROOT

_FOLDER = ROOT / "scene" / "shaders"
_HEADERS = {
    (False, "vert"): "#version 120\n",
    (
        False,
        "frag",
    ): "#version 120\n#define OUTPUT gl_FragColor\n#define lit_share(map, at) shadow2D(map, at).r\n",
    (True, "vert"): "#version 150\n#define attribute in\n#define varying out\n#define texture2D texture\n",
    (True, "frag"): "#version 150\n#define varying in\n#define texture2D texture\n"
    "#define lit_share texture\nout vec4 p3d_FragColor;\n#define OUTPUT p3d_FragColor\n",
}


def program(vertex: str, fragment: str, *defines: str) -> p3d.Shader:
    """`VERTEX.vert` with `FRAGMENT.frag`. A define is `NAME` or `NAME VALUE`."""
    return _program(vertex, fragment, defines, _asks_for_core_profile())


def _asks_for_core_profile() -> bool:
    # macOS has GLSL 1.20 only outside the core profile, and later versions only inside it.
    setting = p3d.ConfigVariableManager.get_global_ptr().make_variable("gl-version")
    if not setting.has_value():
        return False
    return [int(word) for word in re.findall(r"\d+", setting.get_declaration(0).get_string_value())] >= [3, 2]


@cache
def _program(vertex: str, fragment: str, defines: tuple[str, ...], core: bool) -> p3d.Shader:
    options = "".join(f"#define {define}\n" for define in defines)
    vertex_text, fragment_text = (
        _HEADERS[core, stage] + options + _source(f"{name}.{stage}")
        for name, stage in ((vertex, "vert"), (fragment, "frag"))
    )
    return p3d.Shader.make(p3d.Shader.SL_GLSL, vertex_text, fragment_text)


def _source(name: str) -> str:
    text = (_FOLDER / name).read_text(encoding="utf-8")
    return re.sub(r'^#include "(.+)"$', lambda match: _source(match[1]), text, flags=re.MULTILINE)
