"""Pictures and animations, drawn without a window."""
