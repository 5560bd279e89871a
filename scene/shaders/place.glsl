// The end of every vertex shader of the scene, for the eye or for the sun.
#include "world.glsl"
uniform mat4 trans_forest_to_apiview;
uniform mat4 p3d_ProjectionMatrix;
uniform vec4 corner;  // where a tile starts: x and y as a multiple of 1024 m, then the rest
varying vec3 position;
varying vec4 haze;

vec3 from_corner(vec3 point) {
    return vec3((corner.xy - ORIGIN) + corner.zw + point.xy, point.z);
}

// Camera-relative rendering. Far from home Panda3D's own matrix is off by centimeters, differently in each
// frame; that shows as a small offset of our own eye, which is then left out.
vec3 in_view(vec3 point) {
    vec3 eye = (trans_forest_to_apiview * vec4(EYE, 1.0)).xyz;
    if (length(eye) < 1e-6 * length(mat3(trans_forest_to_apiview) * vec3(ORIGIN, 0.0))) eye = vec3(0.0);
    return mat3(trans_forest_to_apiview) * (point - EYE) + eye;
}

// `sky` is the share of it that the point sees.
void place(vec3 point, float sky) {
    position = point;
#ifdef CASTING
    vec3 at = sun_space(point);
    gl_Position = vec4(at.xy / shadow_warp(at.xy), at.z, 1.0);
    haze = vec4(0.0);
#else
    // What lies near or past the far plane slides in along its ray, so that far hills show with any lens.
    vec3 seen = in_view(point);
    float range = length(seen), past = range - 0.8 * FAR_PLANE;
    if (past > 0.0) seen *= FAR_PLANE * (0.8 + 0.19 * past / (past + FAR_PLANE)) / range;
    gl_Position = p3d_ProjectionMatrix * vec4(seen, 1.0);
    haze = haze_at(point, sky);
#endif
}
