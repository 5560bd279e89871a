#include "place.glsl"
attribute vec4 p3d_Vertex;  // the bed
varying float depth;
varying vec4 on_screen;

void main() {
    vec3 bed = from_corner(p3d_Vertex.xyz);
    depth = WATER_LEVEL - bed.z;
    place(vec3(bed.xy, WATER_LEVEL), 1.0);
    on_screen = gl_Position;
}
