#include "world.glsl"

varying vec3 ray;
varying float height_on_screen;

#ifdef BACKDROP
uniform vec3 backdrop_top;
uniform vec3 backdrop_bottom;

void main() {
    OUTPUT = vec4(encoded(mix(backdrop_bottom, backdrop_top, height_on_screen)), 1.0);
}
#else
uniform sampler2D noise;

float cloud_depth(vec2 at) {
    float billows = texture2D(noise, at * 0.13).r * 0.64 + texture2D(noise, at * 0.43).g * 0.22
                  + texture2D(noise, at * 1.3).b * 0.09 + texture2D(noise, at * 3.7).r * 0.05;
    return billows - mix(0.82, 0.3, CLOUDS);
}

void main() {
    vec3 toward = normalize(ray), light = sky_color(toward);
    float sunward = max(dot(toward, SUN), 0.0);
    light += SUN_COLOR * (smoothstep(0.9997, 0.99985, sunward) * 8.0 + pow(max(sunward, 1e-4), 400.0) * 0.3);

    vec2 at = toward.xy / (max(toward.z, 0.0) + 0.22) - WIND.xy * TIME * 0.006;
    float depth = cloud_depth(at), cover = smoothstep(0.0, 0.13, depth) * smoothstep(0.02, 0.2, toward.z);
    // A cloud is brighter where it thins toward the sun.
    float lit = clamp(0.65 + (depth - cloud_depth(at + SUN.xy * 0.12)) * 5.0 - depth * 1.6, 0.0, 1.0);
    vec3 cloud = HORIZON * 0.75 + SUN_COLOR * (0.05 + 0.55 * lit * lit);
    OUTPUT = vec4(encoded(to_screen(mix(light, cloud, cover * 0.92 * step(0.001, CLOUDS)))), 1.0);
}
#endif
