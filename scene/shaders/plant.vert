// A plant stands where its node does, or with PLACED where uniforms say, or with BATCHED where columns say.
#include "place.glsl"
#include "shading.glsl"
#include "motion.glsl"
#include "tint.glsl"
attribute vec3 p3d_Normal;
attribute vec4 p3d_Color;
attribute vec2 p3d_MultiTexCoord0;
#ifdef BATCHED
attribute vec4 stand;
attribute vec3 pose;
attribute vec4 tree;
#else
uniform vec4 stand;  // its foot, from the tile's corner, and its turn
uniform vec3 pose;  // its size, and the slope that it is sheared by
uniform vec4 tree;  // its tint, and its own growth
#endif
uniform mat4 trans_model_to_forest;
uniform mat4 p3d_ModelMatrix;
varying vec3 normal;
varying vec2 uv;
varying vec3 tint;
varying vec4 open_sky_sun_moss;
varying float ungrown;
#ifdef FOLIAGE
varying vec3 hue;
#endif

mat4 plant_to_forest() {
#if defined(PLACED) || defined(BATCHED)
    vec3 base = from_corner(stand.xyz);
    float size = pose.x;
#ifdef BATCHED
    // Undergrowth sinks away at the end of its reach, the small before the large.
    size *= 1.0 - smoothstep(0.8, 1.0, distance(base, EYE) / (UNDERGROWTH_REACH * tree.w));
#endif
    vec2 x = vec2(cos(stand.w), sin(stand.w)) * size, y = vec2(-x.y, x.x);
    return mat4(vec4(x, dot(x, pose.yz), 0.0), vec4(y, dot(y, pose.yz), 0.0), vec4(0.0, 0.0, size, 0.0), vec4(base, 1.0));
#elif defined(CASTING)
    // The sun's scene is the forest's root, so that is its world.
    return mat4(p3d_ModelMatrix[0], p3d_ModelMatrix[1], p3d_ModelMatrix[2], p3d_ModelMatrix[3] - vec4(ORIGIN, 0.0, 0.0));
#else
    return trans_model_to_forest;
#endif
}

void main() {
#ifdef BATCHED
    float growth = GROWTH;
#else
    float growth = min(GROWTH, tree.w);
#endif
#ifdef CASTING
    vec3 right = normalize(SHADOW_X.xyz), up = normalize(SHADOW_Y.xyz);
#else
    mat3 view = mat3(trans_forest_to_apiview);
    vec3 right = normalize(vec3(1.0, 0.0, 0.0) * view), up = normalize(vec3(0.0, 1.0, 0.0) * view);
#endif
    mat4 to_forest = plant_to_forest();
    vec3 point = moved_vertex(to_forest, right, up, WIND, TIME, growth);
    uv = p3d_MultiTexCoord0;
    ungrown = card.w > 127.0 ? -1.0 : sway.y / 255.0 - growth_front(growth) + 1e-4;
    normal = mat3(to_forest) * p3d_Normal;
#ifdef CASTING
    place(point, 1.0);
    tint = vec3(1.0);
    open_sky_sun_moss = vec4(1.0);
#else
    float rise = point.z - to_forest[3].z, crowns = canopy_at(point.xy).g;
    float open = sway.w / 255.0, sky = sky_under(crowns, rise);
#ifdef BATCHED
    open = 0.4 + 0.6 * open;  // a shrub is too small to shade itself as a crown does
#endif
    place(point, sky);
#ifdef FOLIAGE
    // Mipmaps blur single leaves into one green, so from afar the cards and the boughs must differ.
    vec3 local = (point - to_forest[3].xyz) * 0.7;
    float bough = sin(local.x + 1.7 * sin(local.z)) * sin(local.y + 1.3 * local.z);
    vec3 own = to_linear(p3d_Color.rgb);
    tint = leaf_tint(tree.rgb) * (1.0 + bough * vec3(0.2, 0.1, 0.03));
    tint *= mix(vec3(0.72, 0.78, 0.85), vec3(1.3, 1.22, 1.1), fract(card.z * 0.618));
    hue = tint / tint.g;
    tint = own * tint.g;
    float moss = 0.0;
#else
    tint = to_linear(p3d_Color.rgb * tree.rgb);
    // In a wood, moss climbs the feet of trunks and covers what lies there. A contact shadow darkens both.
    float moss = smoothstep(0.55, 0.95, crowns) * (1.0 - smoothstep(0.0, 2.6, rise));
    tint *= 0.6 + 0.4 * smoothstep(-0.05, 0.035 * min(CANOPY_HEIGHT, 15.0), rise);
#endif
    open_sky_sun_moss = vec4(open, sky * (0.5 + 0.5 * open), sun_under(point.xy, rise, crowns), moss);
#if defined(FOLIAGE) && SHADOW_TAPS == 0
    normal /= length(normal) + 1e-9;
    tint *= sqrt(hue) * leaf_light(normal, open_sky_sun_moss.y, crown_guess(dot(normal, SUN), open) * open_sky_sun_moss.z);
#endif
#endif
}
