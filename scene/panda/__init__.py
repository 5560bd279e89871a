"""Thin adapters between our arrays and Panda3D: Geoms, textures, shaders, model files and the display."""
