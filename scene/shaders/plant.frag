#include "light.glsl"
uniform sampler2D colors;
uniform float fade;
varying vec3 normal;
varying vec2 uv;
varying vec3 tint;
varying vec4 open_sky_sun_moss;
varying float ungrown;
#ifdef FOLIAGE
varying vec3 hue;
#endif

#ifdef NORMAL_MAP
uniform sampler2D normal_map;
uniform sampler2D noise;

// A cotangent frame (Schüler): tangents from how position and uv change on screen, so no column is needed.
vec3 mapped_normal(vec3 smooth_normal) {
    vec3 across_y = cross(dFdy(position), smooth_normal), across_x = cross(smooth_normal, dFdx(position));
    vec3 u = across_y * dFdx(uv).x + across_x * dFdy(uv).x, v = across_y * dFdx(uv).y + across_x * dFdy(uv).y;
    float scale = inversesqrt(max(max(dot(u, u), dot(v, v)), 1e-36));
    vec3 bump = texture2D(normal_map, uv).xyz * 2.0 - 1.0;
    return normalize((u * bump.x + v * bump.y) * scale + smooth_normal * bump.z);
}
#endif

void main() {
#ifdef MULTISAMPLE
    vec4 texel = texture2D(colors, uv, -0.8);  // smoothed edges can bear a sharper mipmap
#else
    vec4 texel = texture2D(colors, uv);
#endif
#if defined(FOLIAGE) && SHADOW_TAPS > 0
    // A card seen edge on would be a streak, and one that faces the sun catches more of it.
    vec3 card = face_normal();
    texel.a *= smoothstep(0.0, 0.3, dot(card, normalize(EYE - position)));
    float catching = 0.45 + 1.2 * abs(dot(card, SUN));
#else
    float catching = 1.0;
#endif
#ifdef CUTOUT
    float coverage = cutout_coverage(texel.a);
#else
    float coverage = 1.0;
#endif
    vec3 facing = normal / (length(normal) + 1e-9), surface = facing;
    vec3 albedo = to_linear(texel.rgb) * tint;
#if defined(FOLIAGE) && SHADOW_TAPS > 0
    albedo = with_hue(albedo, hue);
#endif
#ifdef NORMAL_MAP
    surface = mapped_normal(facing);
    float patches = texture2D(noise, tiled(position.xy + position.z * vec2(0.6, 0.35), 230.0, 90.0)).g;
    float moss = open_sky_sun_moss.w * (0.85 + 0.5 * surface.z + 0.2 * surface.y) + patches * 1.4 - texel.g * 0.7;
    moss = smoothstep(0.95, 1.35, moss) * min(open_sky_sun_moss.w * 4.0, 0.85);
    albedo = mix(albedo, vec3(0.07, 0.105, 0.018) * (0.35 + 1.9 * texel.g), moss);
#endif
    if (coverage < 0.02 || ungrown > 0.0 || faded_out(fade)) discard;
#ifdef CASTING
    OUTPUT = vec4(1.0);
#else
    float open = open_sky_sun_moss.x, sky = open_sky_sun_moss.y, guess = open_sky_sun_moss.z;
#if defined(FOLIAGE) && SHADOW_TAPS == 0
    OUTPUT = finish(albedo, coverage);  // `tint` holds its light
#elif defined(FOLIAGE)
    OUTPUT = finish(shade_leaf(albedo, facing, sky, sunshine(SUN, crown_guess(dot(facing, SUN), open) * guess) * catching), coverage);
#elif defined(TWO_SIDED)
    facing *= dot(facing, EYE - position) < 0.0 ? -1.0 : 1.0;
    float sun = sunshine(SUN, crown_guess(dot(facing, SUN), open) * guess);
    OUTPUT = finish(shade_solid(albedo, facing, sqrt(sky), sun) + albedo * SUN_COLOR * (0.1 * sky + 0.15 * sun), coverage);
#else
    OUTPUT = finish(shade_solid(albedo, surface, sqrt(sky) * (0.6 + 0.4 * sky), sunshine(facing, open * open * guess)), coverage);
#endif
#endif
}
