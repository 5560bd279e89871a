// Sun, sky and shadow, for fragment shaders.
// On a graphics card, derivatives and mipmapped look-ups are undefined after a `discard`: do them first.
#include "world.glsl"
#include "dither.glsl"
varying vec3 position;
varying vec4 haze;
#include "shading.glsl"

// A dithered cross-fade: two levels of detail share out the pixels while one takes over from the other.
bool faded_out(float fade) {
    float share = dither() - fade;
    return share < 0.0 || share >= 1.0;
}

// Sharpened to a pixel's width: with multisampling it becomes the edge's coverage (alpha to coverage).
float cutout_coverage(float alpha) {
#if defined(MULTISAMPLE) && !defined(CASTING)
    return clamp((alpha - 0.5) / max(fwidth(alpha), 1e-3) + 0.5, 0.0, 1.0);
#else
    return step(0.5, alpha);
#endif
}

// The normal of the triangle itself, toward the eye.
vec3 face_normal() {
    vec3 across = cross(normalize(dFdx(position) + 1e-12), normalize(dFdy(position) - 1e-12));
    across /= length(across) + 1e-6;
    return dot(across, EYE - position) < 0.0 ? -across : across;
}

uniform sampler2DShadow model_map;
#if SHADOW_TAPS > 0
uniform sampler2DShadow shadow_map;

// Percentage-closer filtering over Vogel's spiral.
float soft_share(sampler2DShadow map, vec3 at, float texel) {
    float lit = 0.0;
    for (int tap = 0; tap < SHADOW_TAPS; ++tap) {
        float turn = float(tap) * 2.39996, reach = sqrt(float(tap) / float(SHADOW_TAPS)) * 1.9;
        lit += lit_share(map, at * 0.5 + 0.5 + vec3(cos(turn), sin(turn), 0.0) * (reach * texel));
    }
    return lit / float(SHADOW_TAPS);
}
#else
#define soft_share(map, at, texel) lit_share(map, at * 0.5 + 0.5)
#endif

// How much sun reaches this fragment. Each look-up is moved out along the normal, or surfaces would shade
// themselves. `guess` serves where the plants' shadow map does not.
float sunshine(vec3 normal, float guess) {
    float lit = guess;
#if SHADOW_TAPS > 0
    vec3 at = sun_space(position);
    float warp = shadow_warp(at.xy), beyond = smoothstep(0.7, 0.95, length(at.xy));
    float meters = SHADOW_TEXEL * warp * warp * 14.0 / length(SHADOW_X.xyz);
    at = sun_space(position + (normal + SUN) * (meters * 1.3));
    lit = mix(soft_share(shadow_map, vec3(at.xy / shadow_warp(at.xy), at.z), SHADOW_TEXEL), guess, beyond);
#endif
    if (MODEL_TEXEL > 0.0) {
        vec3 near = sun_space(position + normal * (MODEL_TEXEL * 2.5 / length(SHADOW_X.xyz)) + SUN * 0.05);
        near.xy *= MODEL_ZOOM;
        lit *= mix(soft_share(model_map, near, MODEL_TEXEL * 0.7), 1.0, smoothstep(0.8, 0.98, length(near.xy)));
    }
    return lit;
}

// Leaves shift in hue from tree to tree. Petals, which have far more blue, keep theirs.
vec3 with_hue(vec3 albedo, vec3 hue) {
    return albedo * mix(hue, vec3(1.0), smoothstep(0.4, 0.75, albedo.b / (albedo.g + 1e-4)));
}

vec4 finish(vec3 light, float coverage) {
    return vec4(encoded(to_screen(mix(light, haze.rgb, haze.a))), coverage);
}
