#include "place.glsl"
#include "shading.glsl"
#include "wind.glsl"
attribute vec4 p3d_Vertex;
attribute vec4 p3d_Color;  // half its tint, and how much it is grass, which takes the ground's color
attribute vec2 p3d_MultiTexCoord0;
attribute vec4 foot;
attribute vec3 tuft;  // the share of COVER_REACH at which it is gone; 0 at its foot and 1 at its top; its give in wind
uniform sampler2D noise;
varying vec2 uv;
varying vec3 tint;
varying vec4 ground_and_share;
varying vec2 sky_and_sun;

void main() {
    vec3 base = from_corner(foot.xyz), offset = p3d_Vertex.xyz - foot.xyz;
    float force = wind_force(WIND, base.xy, TIME), rise = max(offset.z, 0.0) * tuft.z;
    float ripple = sin(TIME * 2.7 - wave_phase(base.xy, WIND.xy * 0.9) + sin(wave_phase(base.xy, vec2(2.3, 3.1))));
    offset.xy += WIND.xy * (min(force, 1.5) * rise * (0.3 + 0.22 * ripple));
    float away = distance(base, EYE) / COVER_REACH;
    offset *= 1.0 - smoothstep(0.6, 1.0, away / tuft.x);
    vec4 canopy = canopy_near(base.xy);
    sky_and_sun = vec2(sky_under(canopy.g, 0.0), smoothstep(0.12, 0.8, sun_under(base.xy, 0.0, canopy.g)));
    place(base + offset, sky_and_sun.x);
    uv = p3d_MultiTexCoord0;
    // Ambient occlusion toward the foot, which fades out with the tufts so that they end on no line.
    float shade = mix(mix(0.16, 1.25, tuft.y), 1.0, smoothstep(0.15, 0.8, away)) * (1.0 - 0.55 * canopy.a);
    tint = p3d_Color.rgb * (2.0 * shade);
#if SHADOW_TAPS == 0
    tint *= leaf_light(vec3(0.0, 0.0, 1.0), sky_and_sun.x * 0.8, sky_and_sun.y * 0.72);
#endif
    vec3 ground = TURF * meadow_tint(texture2D(noise, tiled(base.xy, 9.0, 4.0)).rgb);
    ground_and_share = vec4(ground, p3d_Color.a * mix(0.72, 1.0, smoothstep(0.1, 0.6, away)));
}
