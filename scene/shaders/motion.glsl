// Wind, growth and billboards (cards that face the camera), from the columns described in lsystem/meshing/mesh.py.
// Wood and organs move only by what their pivot says, and pivots agree at forks, so nothing tears.
#include "wind.glsl"

attribute vec4 p3d_Vertex;
attribute vec4 pivot;
attribute vec4 foot;
attribute vec4 sway;
attribute vec4 card;

// How far along its paths a tree has grown; past 1 the last leaves unfold.
float growth_front(float growth) {
    return growth * 1.25;
}

// The vertex in a Z-up world. `right` and `up` are the camera's, there.
vec3 moved_vertex(mat4 to_world, vec3 right, vec3 up, vec4 wind, float time, float growth) {
    // Grown wood is its own pivot, so a tree that never grows may come without that column.
    vec3 carrier = sway.z == 0.0 && growth >= 1.0 ? p3d_Vertex.xyz : pivot.xyz;
    vec3 root = (to_world * vec4(foot.xyz, 1.0)).xyz;
    vec3 limb = mat3(to_world) * (carrier - foot.xyz);
    vec3 offset = mat3(to_world) * (p3d_Vertex.xyz - carrier);
    if (card.w > 127.0) return root + limb + offset;  // a prop

    float height = sway.x / 255.0, path = sway.y / 255.0, flutter = sway.z / 255.0;
    if (card.y > 127.0) {
        float bearing = card.x * (6.2831853 / 256.0);
        offset = length(offset) * (cos(bearing) * right + sin(bearing) * up);
    }

    // Three layers of motion: the whole tree bends, limbs swing by their path from the foot, leaves flutter.
    float force = wind_force(wind, root.xy, time);
    vec3 moved = trunk_sway(wind, force, root.xy, time, limb.z, height);
    // 0.994020 is 162 turns in 1024 m, so the phase stays when the world's origin moves by that much.
    vec3 phase = time * vec3(1.9, 1.6, 2.3) + (limb.yzx + limb.zxy * 0.6) * 0.55 + root.x * 0.994020;
    moved += (sin(phase) * vec3(1.0, 1.0, 0.8) + vec3(wind.xy, 0.0))
           * (force * path * path * 0.028 * min(length(limb), 9.0));
    moved *= 1.0 - card.w / 127.0;  // its stiffness
    vec3 quiver = sin(time * vec3(6.1, 7.3, 8.9) + card.z * vec3(1.3, 2.1, 0.7) + phase);
    offset += (quiver + vec3(wind.xy, 0.0)) * (min(force, 1.2) * flutter * 0.16 * min(length(offset), 1.0));

    if (growth < 1.0) {
        float front = growth_front(growth);
        offset *= flutter > 0.0 ? smoothstep(path, path + 0.25, front)
                                : clamp((front - path + 0.1) / (1.35 - path), 0.0, 1.0);
        return root + (limb + moved + offset) * mix(0.35, 1.0, growth * (2.0 - growth));
    }
    return root + limb + moved + offset;
}
