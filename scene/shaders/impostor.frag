#include "light.glsl"
uniform sampler2D colors;
uniform sampler2D lighting;
varying vec2 uv;
varying vec3 hue;
varying vec2 fade_and_density;
varying vec3 in_shade;
varying vec3 from_sky;
varying vec3 from_sun;
varying vec2 rise_and_crowns;
varying vec4 sun_on_card;

void main() {
    vec4 texel = texture2D(colors, uv);
    float coverage = cutout_coverage(texel.a * fade_and_density.y);
#ifndef CASTING
    vec4 painted = texture2D(lighting, uv);
#endif
    if (coverage < 0.02 || faded_out(fade_and_density.x)) discard;
#ifdef CASTING
    OUTPUT = vec4(1.0);
#else
    float facing = dot(painted.xyz * 2.0 - 1.0, sun_on_card.xyz) + sun_on_card.w;
    float sky = sky_under(rise_and_crowns.y, rise_and_crowns.x), seen = sky * (0.25 + 0.75 * painted.a);
    float sun = crown_guess(facing, painted.a) * sky * sky * clamp(facing * 0.45 + 0.65, 0.2, 1.15);
    vec3 light = in_shade + from_sky * (seen * (0.45 + 0.55 * seen)) + from_sun * sun;
    OUTPUT = finish(with_hue(to_linear(texel.rgb), hue) * light, coverage);
#endif
}
