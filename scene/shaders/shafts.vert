// Slices across the view, each for the air between two distances.
#include "world.glsl"
attribute vec4 p3d_Vertex;  // xy on screen
attribute vec2 p3d_MultiTexCoord0;  // the two distances
uniform mat4 trans_apiclip_to_apiview;
uniform mat4 trans_apiview_to_forest;
varying vec3 ray;
varying vec3 view_ray;
varying vec2 span;

void main() {
    gl_Position = vec4(p3d_Vertex.xy, 0.0, 1.0);
    vec4 near = trans_apiclip_to_apiview * gl_Position;
    view_ray = near.xyz / near.w;
    ray = mat3(trans_apiview_to_forest) * view_ray;
    span = p3d_MultiTexCoord0;
}
