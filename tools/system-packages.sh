#!/bin/sh
# Installs what the tests need beside Python: software OpenGL, a virtual screen and Node.
set -eu

if ! command -v apt-get >/dev/null; then
    for tool in Xvfb xdotool xclip setxkbmap npm git; do
        command -v "$tool" >/dev/null || { echo "The tests need $tool and Mesa; install them." >&2; exit 1; }
    done
    exit 0
fi

missing=""
for package in libgl1 libegl1 libopengl0 libglx-mesa0 libgl1-mesa-dri xvfb xauth xdotool xclip x11-xkb-utils git; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q "ok installed" || missing="$missing $package"
done
command -v npm >/dev/null || missing="$missing nodejs npm"
[ -n "$missing" ] || exit 0

echo "Installing:$missing"
[ "$(id -u)" = 0 ] && as_root="" || as_root=sudo
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
