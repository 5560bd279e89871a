#include "place.glsl"
attribute vec4 p3d_Vertex;
attribute vec3 p3d_Normal;
attribute vec3 hill;  // the far hills here: their normal's x and y for a z of 1, and their height
varying vec3 normal;
varying float hill_height;
varying vec3 coarse_noise;
uniform sampler2D noise;

void main() {
    vec3 point = from_corner(p3d_Vertex.xyz);
    // They rise with distance, so they are always far away and never under a tree.
    float risen = smoothstep(1000.0, 2700.0, distance(point.xy, EYE.xy));
    hill_height = hill.z * risen;
    point.z += hill_height;
    place(point, sky_under(canopy_at(point.xy).g, 0.0));
    coarse_noise = texture2D(noise, tiled(point.xy, 9.0, 4.0)).rgb;
    normal = p3d_Normal + vec3(hill.xy * risen, 0.0);
}
