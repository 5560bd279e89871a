// Slices across the view, each for the air between two distances.
#include "world.glsl"
attribute vec4 p3d_Vertex;  // xy on screen
attribute vec2 p3d_MultiTexCoord0;  // the two distances
uniform mat4 trans_apiclip_to_apiview;
uniform mat4 trans_apiview_to_forest;
uniform mat4 p3d_ProjectionMatrix;
varying vec3 ray;  // a meter deep
varying vec2 span;

void main() {
    vec4 near = trans_apiclip_to_apiview * vec4(p3d_Vertex.xy, 0.0, 1.0);
    vec3 view_ray = near.xyz / abs(near.z) * sign(near.w) / length(trans_apiview_to_forest[2].xyz);
    ray = mat3(trans_apiview_to_forest) * view_ray;
    span = p3d_MultiTexCoord0;
    vec4 middle = p3d_ProjectionMatrix * vec4(view_ray * (0.5 * (span.x + span.y)), 1.0);
    gl_Position = vec4(p3d_Vertex.xy, middle.z / middle.w, 1.0);
}
