// Shafts of sun in mist: ray marching through the shadow map, one slice at a time. The depth test ends each
// ray at the first thing in its way, so no depth texture is needed, and it works inside any game's pipeline.
#include "world.glsl"
#include "dither.glsl"
uniform sampler2DShadow shadow_map;
uniform float ground_height;
varying vec3 ray;
varying vec2 span;
const int STEPS = 3;

void main() {
    float jitter = fract(dither() + span.x * 7.31);
    vec3 toward = normalize(ray);
    float lit = 0.0;
    for (int i = 0; i < STEPS; ++i) {
        vec3 at = sun_space(EYE + ray * mix(span.x, span.y, (float(i) + jitter) / float(STEPS)));
        lit += lit_share(shadow_map, vec3(at.xy / shadow_warp(at.xy), at.z) * 0.5 + 0.5);
    }
    // Only under crowns: in the open the haze already holds this light.
    vec3 middle = EYE + ray * (0.5 * (span.x + span.y));
    float wooded = smoothstep(0.25, 0.85, 1.0 - sky_under(canopy_near(middle.xy).g, 0.5 * (middle.z - ground_height)));
    wooded *= smoothstep(0.3, 0.6, INTERIOR);
    float sunward = dot(toward, SUN) * 0.5 + 0.5, phase = 0.18 + sunward * sunward * sunward * 1.3;
    vec3 glow = SUN_COLOR * vec3(1.0, 0.95, 0.68) * (lit / float(STEPS) * wooded * phase * (span.y - span.x) * MIST * 3.2);
    // Light that is added to a linear picture shows more in its shadows.
    OUTPUT = vec4(encoded(min(glow, 0.5) + 0.25) - encoded(vec3(0.25)), 0.0);
}
