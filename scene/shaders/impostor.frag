#include "light.glsl"
uniform sampler2D colors;
uniform sampler2D lighting;
varying vec2 uv;
varying vec3 tint;
varying vec4 turn_fade_density;
varying vec2 rise_and_crowns;
varying vec3 card;

void main() {
    vec4 texel = texture2D(colors, uv);
    float coverage = cutout_coverage(texel.a * turn_fade_density.w);
#ifndef CASTING
    vec4 painted = texture2D(lighting, uv);
#endif
    if (coverage < 0.02 || faded_out(turn_fade_density.z)) discard;
#ifdef CASTING
    OUTPUT = vec4(1.0);
#else
    vec3 normal = painted.xyz * 2.0 - 1.0;
    vec2 turn = turn_fade_density.xy;
    normal = vec3(normal.x * turn.x - normal.y * turn.y, normal.x * turn.y + normal.y * turn.x, normal.z);
    // The painter saw one side; from behind, the surface in view faces the other way.
    float out_of_card = dot(normal, card);
    normal += card * abs(out_of_card) - card * out_of_card;
    normal /= length(normal) + 1e-4;
    float sky = sky_under(rise_and_crowns.y, rise_and_crowns.x);
    float sun = crown_guess(normal, painted.a) * sky * sky;
    OUTPUT = finish(shade_leaf(with_hue(to_linear(texel.rgb) * tint.g, tint / tint.g), normal, sky * (0.25 + 0.75 * painted.a), sun * 1.15), coverage);
#endif
}
