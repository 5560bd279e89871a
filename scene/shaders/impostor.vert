#include "place.glsl"
#include "shading.glsl"
#include "wind.glsl"
#include "tint.glsl"
attribute vec4 p3d_Vertex;
attribute vec4 p3d_Color;
attribute vec2 p3d_MultiTexCoord0;
attribute vec4 foot;
attribute vec3 pose;  // the turn and the height of the tree, and which of its cards this is
attribute float level_fade;  // as for `faded_out`; 2 if it is felled
varying vec2 uv;
varying vec3 hue;
varying vec2 fade_and_density;
varying vec3 in_shade;
varying vec3 from_sky;
varying vec3 from_sun;
varying vec2 rise_and_crowns;
varying vec4 sun_on_card;  // in the painter's axes; and how much a surface that faces the eye gets

void main() {
    vec3 base = from_corner(foot.xyz), limb = p3d_Vertex.xyz - foot.xyz;
    vec2 turn = vec2(cos(pose.x), sin(pose.x));
    vec3 across = pose.z < 0.5 ? vec3(-turn.y, turn.x, 0.0) : pose.z < 1.5 ? vec3(turn, 0.0) : vec3(0.0, 0.0, 1.0);
    vec3 to_eye = EYE - base - vec3(0.0, 0.0, pose.y * 0.5);
    float fade = level_fade, range = length(to_eye) + 1e-6;
#ifdef CASTING
    float facing = abs(dot(across, SUN));
#else
    float facing = abs(dot(across, to_eye)) / range;
#endif
#ifdef MIRRORED
    fade *= step(1.5, fade);  // in water, near trees are impostors too
#endif
    // A card seen edge on would show as a line, so it thins away first. Mipmaps thin it too: make up for that.
    float density = smoothstep(0.12, 0.5, facing) * (1.0 + 0.45 * smoothstep(8.0, 40.0, range / pose.y));
    density *= smoothstep(0.2, 1.0, GROWTH);
    float force = wind_force(WIND, base.xy, TIME);
    limb += trunk_sway(WIND, force, base.xy, TIME, limb.z, clamp(limb.z / pose.y, 0.0, 1.0));
    limb *= mix(0.35, 1.0, GROWTH * (2.0 - GROWTH));
    // At the end of sight trees sink into the ground, which has taken on their color there.
    limb *= 1.0 - smoothstep(0.72, 1.0, length(to_eye.xy) / VIEW_DISTANCE + 0.08 * sin(pose.x * 50.0));
    float crowns = canopy_at(base.xy + to_eye.xy * (0.2 * pose.y / range)).g;
    rise_and_crowns = vec2(limb.z, crowns);
    place(base + (density > 0.5 && abs(fade) < 1.0 ? limb : vec3(0.0)), sky_under(crowns, 0.4 * pose.y + 0.5 * limb.z));
    uv = p3d_MultiTexCoord0;
    fade_and_density = vec2(fade, density);

    // The painter saw one side, so of its normals only the part within the card counts.
    vec3 card = dot(across, to_eye) < 0.0 ? -across : across, within = SUN - card * dot(SUN, card);
    sun_on_card = vec4(dot(within.xy, turn), dot(within.xy, vec2(-turn.y, turn.x)), within.z, 0.6 * dot(SUN, card));
    vec3 tint = leaf_tint(p3d_Color.rgb), outward = vec3(0.0, 0.0, 0.3), unlit = leaf_light(outward, 0.0, 0.0);
    hue = tint / tint.g;
    in_shade = unlit * tint.g;
    from_sky = (leaf_light(outward, 1.0, 0.0) - unlit) * tint.g;
    from_sun = (leaf_light(SUN, 0.0, 1.0) - leaf_light(SUN, 0.0, 0.0)) * tint.g;
}
