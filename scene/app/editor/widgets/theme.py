"""Fonts, colors, and small things that every panel draws."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.resources import files

from imgui_bundle import imgui

from .keyboard import local_keys

Rgba = tuple[float, float, float, float]

MISTAKE: Rgba = (0.62, 0.14, 0.13, 1)
DOUBT: Rgba = (0.5, 0.36, 0.06, 1)
ACCENT: Rgba = (0.56, 0.78, 0.42, 1)
_COLORS = {
    (0.89, 0.91, 0.88, 1): "text",
    (0.58, 0.63, 0.59, 1): "text_disabled",
    (0.105, 0.12, 0.115, 1): "window_bg",
    (0.135, 0.155, 0.145, 1): "popup_bg tab",
    (0.06, 0.07, 0.068, 1): "frame_bg",
    (0.15, 0.19, 0.16, 1): "frame_bg_hovered frame_bg_active",
    (0.19, 0.225, 0.205, 1): "button header border separator title_bg title_bg_active scrollbar_grab",
    (0.27, 0.38, 0.25, 1): "button_hovered header_hovered tab_hovered tab_selected text_selected_bg",
    (0.3, 0.47, 0.25, 1): "button_active header_active slider_grab",
    (0.38, 0.58, 0.3, 1): "slider_grab_active",
    ACCENT: "check_mark tab_selected_overline nav_cursor",
    # panda3d-imgui would draw the veil over the dialog, not under it.
    (0, 0, 0, 0): "modal_window_dim_bg scrollbar_bg",
}
_FONT_PIXELS = 15.0


def apply_theme(scale: float) -> None:
    style, fonts = imgui.get_style(), imgui.get_io().fonts
    for color, names in _COLORS.items():
        for name in names.split():
            style.set_color_(imgui.Col_[name], imgui.ImVec4(*color))
    style.window_padding, style.frame_padding = imgui.ImVec2(10, 8), imgui.ImVec2(7, 4)
    style.item_spacing = imgui.ImVec2(6, 5)
    style.frame_rounding = style.grab_rounding = style.popup_rounding = style.tab_rounding = 3
    style.window_border_size, style.scrollbar_size, style.indent_spacing = 0, 11, 8
    style.scale_all_sizes(scale)
    style.font_size_base, style.font_scale_dpi = _FONT_PIXELS, scale

    folder = files("imgui_bundle") / "assets" / "fonts"
    merged = imgui.ImFontConfig()
    merged.merge_mode = True
    fonts.clear()
    fonts.add_font_from_file_ttf(str(folder / "Roboto" / "Roboto-Regular.ttf"), _FONT_PIXELS)
    fonts.add_font_from_file_ttf(str(folder / "Font_Awesome_6_Free-Solid-900.otf"), _FONT_PIXELS - 2, merged)
    fonts.add_font_from_file_ttf(str(folder / "Inconsolata-Medium.ttf"), _FONT_PIXELS)
    fonts.add_font_from_file_ttf(str(folder / "Roboto" / "Roboto-Regular.ttf"), _FONT_PIXELS, merged)


def em(count: float) -> float:
    """Sizes are in heights of the font, so that they follow the screen's scale."""
    return count * _FONT_PIXELS * imgui.get_style().font_scale_dpi


@contextmanager
def monospace() -> Iterator[None]:
    imgui.push_font(imgui.get_io().fonts.fonts[1], _FONT_PIXELS)
    yield
    imgui.pop_font()


@contextmanager
def disabled(when: bool) -> Iterator[None]:
    imgui.begin_disabled(when)
    yield
    imgui.end_disabled()


@contextmanager
def scope(name: str) -> Iterator[None]:
    imgui.push_id(name)
    yield
    imgui.pop_id()


@contextmanager
def panel(name: str, left: float, top: float, width: float, height: float, flags: int = 0) -> Iterator[None]:
    """A window that stays where it is put."""
    imgui.set_next_window_pos((left, top))
    imgui.set_next_window_size((max(width, 1), max(height, 1)))
    kinds = imgui.WindowFlags_
    fixed = (
        kinds.no_decoration | kinds.no_move | kinds.no_bring_to_front_on_focus | kinds.no_scroll_with_mouse
    )
    imgui.begin(name, None, fixed | flags)
    yield
    imgui.end()


def tooltip(text: str) -> None:
    """For the last widget."""
    if text and not imgui.is_any_item_active() and imgui.begin_item_tooltip():
        imgui.push_text_wrap_pos(em(22))
        imgui.text_unformatted(local_keys(text))
        imgui.pop_text_wrap_pos()
        imgui.end_tooltip()


def button(label: str, about: str = "") -> bool:
    pressed = imgui.button(label)
    tooltip(about)
    return pressed


def note(text: str) -> None:
    imgui.push_text_wrap_pos(0)
    imgui.text_disabled(text)
    imgui.pop_text_wrap_pos()


def tab(name: str, contents: Callable[[], None], room_below: float = 0) -> None:
    """A tab whose contents scroll."""
    if imgui.begin_tab_item(name)[0]:
        imgui.begin_child(name, (0, -room_below), 0, imgui.WindowFlags_.always_vertical_scrollbar)
        contents()
        imgui.end_child()
        imgui.end_tab_item()
