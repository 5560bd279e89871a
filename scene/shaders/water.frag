// Ripples bend a planar reflection, and Fresnel's law (after Schlick) says how much of it shows.
#include "light.glsl"
uniform sampler2D noise;
varying float depth;
varying vec4 on_screen;
#ifdef REFLECTION
uniform sampler2D reflection;
#endif

void main() {
    vec2 drift = WIND.xy * (TIME * 0.25);
    vec2 ripple = texture2D(noise, tiled(position.xy - drift, 70.0, 20.0)).rg
                + texture2D(noise, tiled(position.xy + drift.yx, 190.0, -150.0)).gb - 1.0;
    float gusts = smoothstep(0.35, 0.7, texture2D(noise, tiled(position.xy - drift * 3.0, 5.0, 2.0)).r);
    ripple *= (0.02 + 0.2 * WIND.z) * (0.35 + gusts);
    vec3 toward = normalize(position - EYE), normal = normalize(vec3(ripple, 1.0));
    vec3 mirrored = reflect(toward, normal);
    mirrored.z = abs(mirrored.z);
    float grazing = 1.0 - clamp(-toward.z, 0.0, 1.0), fresnel = 0.14 + 0.76 * grazing * grazing * grazing;
    float sun = sunshine(vec3(0.0, 0.0, 1.0), 1.0);
#ifdef REFLECTION
    vec2 uv = on_screen.xy / on_screen.w * 0.5 + 0.5 + ripple * vec2(0.1, 0.35) * min(depth, 1.0);
    vec3 seen = texture2D(reflection, uv).rgb;
#else
    vec3 seen = to_screen(mix(sky_color(mirrored) * mix(0.15, 1.0, smoothstep(0.03, 0.2, mirrored.z)), haze.rgb, haze.a));
#endif
    vec3 body = shade_solid(vec3(0.008, 0.022, 0.022), normal, 1.0, sun);
    vec3 color = mix(to_screen(mix(body, haze.rgb, haze.a)), seen * vec3(0.92, 0.97, 1.0), fresnel);
    color += SUN_COLOR * (sun * 0.3 * pow(max(dot(mirrored, SUN), 1e-4), 600.0));
    float murk = 1.0 - exp(-max(depth, 0.0) * 2.6);
    OUTPUT = vec4(encoded(min(color, 1.0)), mix(fresnel, 1.0, murk) * smoothstep(0.0, 0.06, depth));
}
