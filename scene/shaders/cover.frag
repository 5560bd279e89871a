#include "light.glsl"
uniform sampler2D colors;
uniform float grass_brightness;
varying vec2 uv;
varying vec3 tint;
varying vec4 ground_and_share;
varying vec2 sky_and_sun;

void main() {
    vec4 texel = texture2D(colors, uv, -0.8);  // a sharper mipmap, or blades melt into blobs
    float coverage = cutout_coverage(texel.a);
    if (coverage < 0.02) discard;
    vec3 up = vec3(0.0, 0.0, 1.0), own = to_linear(texel.rgb);
    own = mix(own, own.g * vec3(1.3, 0.85, 0.35), DRYNESS * 0.7);
    vec3 albedo = mix(own * 0.8, ground_and_share.rgb * (own.g / grass_brightness), ground_and_share.a) * tint;
#if SHADOW_TAPS > 0
    albedo = shade_leaf(albedo, up, sky_and_sun.x * 0.8, sunshine(up, sky_and_sun.y) * 0.72);
#endif
    OUTPUT = finish(albedo, coverage);
}
