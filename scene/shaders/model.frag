#include "light.glsl"
uniform sampler2D p3d_Texture0;
uniform float is_linear;  // whether its colors are, as a glTF's
varying vec3 normal;
varying vec2 uv;
varying vec4 tint;

void main() {
    vec4 texel = texture2D(p3d_Texture0, uv), color = texel * tint;  // an opaque model's tint may have any alpha
#ifndef CASTING
    vec3 flat_normal = face_normal(), surface = dot(normal, normal) > 1e-24 ? normalize(normal) : flat_normal;
    // Its triangles may be huge, as a level's are, so shade and haze are found for each pixel.
    vec4 canopy = canopy_at(position.xy);
    float sky = mix(1.0, sky_under(canopy.g, 0.0), 0.85);
    float guess = smoothstep(0.12, 0.8, sun_under(position.xy, 0.0, canopy.g));
    vec3 light = shade_solid(mix(to_linear(color.rgb), color.rgb, is_linear) * 0.75, surface, sky, sunshine(flat_normal, guess));
    vec4 air = haze_at(position, sky);
    if (texel.a < 0.004) discard;
    OUTPUT = finish(mix(light, air.rgb, air.a), color.a);
#else
    if (texel.a < 0.5) discard;
    OUTPUT = vec4(1.0);
#endif
}
