// What every shader of the scene knows. scene/world/uniforms.py fills the rows. Colors are linear.
// Positions count from a floating origin near the camera, which moves in steps of 1024 m. So every pattern
// on the ground must repeat in 1024 m, or it would jump.
uniform vec4 world[17];
#define SUN world[0].xyz
#define MIST world[0].w
#define SUN_COLOR world[1].rgb
#define CLOUDS world[1].w
#define ZENITH world[2].rgb
#define TIME world[2].w
#define HORIZON world[3].rgb
#define GROWTH world[3].w
#define SKY_LIGHT world[4].rgb
#define VIEW_DISTANCE world[4].w
#define GROUND_LIGHT world[5].rgb
#define DRYNESS world[5].w
#define WIND world[6]
#define EYE world[7].xyz
#define COVER_REACH world[7].w
#define NEAR_MAP world[8].xyz
#define SHADOW_TEXEL world[8].w
#define SHADOW_X world[9]
#define SHADOW_Y world[10]
#define SHADOW_Z world[11]
#define FAR_MAP world[12].xyz
#define CANOPY_HEIGHT world[12].w
#define ORIGIN world[13].xy
#define FAR_PLANE world[13].z
#define WATER_LEVEL world[13].w
#define MIST_FLOOR world[14].x
#define MIST_DEPTH world[14].y
#define INTERIOR world[14].z
#define EXPOSURE world[14].w
#define TURF world[15].rgb
#define LEAFINESS world[15].w
#define UNDERGROWTH_REACH world[16].x
#define RELIEF world[16].y
#define TURF_SHADE world[16].z
#define MODEL_TEXEL world[16].w
#define MODEL_ZOOM 2.0  // how much less ground the map of a game's models spans than that of the plants

// Crowns overhead; the same, blurred; nearness to a path; contact shadow. See planting/canopy.py.
uniform sampler2D near_canopy;
uniform sampler2D far_canopy;

vec4 canopy_near(vec2 at) {
    return texture2D(near_canopy, (at - NEAR_MAP.xy) * NEAR_MAP.z);
}

float beyond_near_map(vec2 at) {
    vec2 out_from_middle = abs((at - NEAR_MAP.xy) * NEAR_MAP.z - 0.5);
    return smoothstep(0.36, 0.48, max(out_from_middle.x, out_from_middle.y));
}

vec4 canopy_at(vec2 at) {
    return mix(canopy_near(at), texture2D(far_canopy, (at - FAR_MAP.xy) * FAR_MAP.z), beyond_near_map(at));
}

// Ambient occlusion by the forest: the share of sky that a point sees, `rise` meters above the ground.
float sky_under(float crowns, float rise) {
    float below = 1.0 - smoothstep(0.3, 1.0, rise / CANOPY_HEIGHT);
    return 1.0 - 0.86 * crowns * below * LEAFINESS;
}

// The sunshine there, with no shadow map: crowns are looked up where the ray to the sun meets them.
float sun_under(vec2 at, float rise, float crowns) {
    float climb = max(0.55 * CANOPY_HEIGHT - rise, 0.0);
    vec2 met = at + SUN.xy * (climb / max(SUN.z, 0.35));
    float shade = mix(canopy_near(met).r, crowns, beyond_near_map(met));
    return 1.0 - shade * LEAFINESS * (1.0 - smoothstep(0.3, 0.8, rise / CANOPY_HEIGHT));
}

// Texture coordinates on the ground, turned and scaled by two whole numbers: repeats in 1024 m.
vec2 tiled(vec2 at, float a, float b) {
    return vec2(a * at.x + b * at.y, a * at.y - b * at.x) / 1024.0;
}

vec3 to_linear(vec3 color) {
    return color * (color * (color * 0.305306 + 0.682171) + 0.012523);
}

// Tone mapping and gamma in one hyperbola, which is within a few levels of Narkowicz's fit of the ACES curve.
vec3 to_screen(vec3 light) {
    light = mix(light, vec3(dot(light, vec3(0.3, 0.59, 0.11))), 0.1) * EXPOSURE;  // the curve adds saturation
    return light / (light + 0.165);
}

// Undoes what the game's pipeline will do to a finished color, so that it arrives on screen as it is.
vec3 encoded(vec3 color) {
#if defined(LINEAR)
    return mix(color / 12.92, pow((color + 0.055) / 1.055, vec3(2.4)), step(0.04045, color));
#elif defined(FILMIC)
    // The inverse of Hejl and Burgess-Dawson's curve, which simplepbr ends with.
    color = min(color, 0.985);
    vec3 a = 6.2 * (1.0 - color), b = 0.5 - 1.7 * color;
    return (sqrt(b * b + 0.24 * a * color) - b) / (2.0 * a) + 0.004;
#else
    return color;
#endif
}

vec3 sky_color(vec3 toward) {
    float low = 1.0 - max(toward.z, 0.0), sunward = max(dot(toward, SUN), 0.0);
    low *= low;
    low *= low;
    sunward *= sunward;
    sunward *= sunward;
    return mix(ZENITH, HORIZON, low) + SUN_COLOR * sunward * (0.015 + 0.11 * low + 0.06 * sunward * sunward);
}

// Aerial perspective and height fog: the light that the air adds on the way to a point, and its share.
// Air turns the distance blue. Mist thins with height, so it lies in valleys, and is dim under crowns.
vec4 haze_at(vec3 point, float sky) {
    vec3 ray = point - EYE;
    float range = length(ray) + 1e-6;
    vec3 toward = ray / range, behind = sky_color(vec3(toward.xy, 0.06));
    vec3 heights = (vec3(EYE.z, EYE.z + 0.5 * ray.z, point.z) - MIST_FLOOR) / MIST_DEPTH;
    float density = dot(exp(-max(heights, -0.7)), vec3(1.0, 4.0, 1.0) / 6.0);  // Simpson's rule
    float mist = 1.0 - exp(-MIST * (density + 0.03) * range * range / (range + 70.0));
    float air = 1.0 - exp(-range / 4600.0);
    float dim = max(INTERIOR * (1.0 - smoothstep(0.0, 1.5 * CANOPY_HEIGHT, ray.z)), 1.0 - sky);
    dim *= 1.0 - smoothstep(120.0, 400.0, range);
    vec3 shaded = SKY_LIGHT * vec3(0.15, 0.17, 0.09) + behind * vec3(0.13, 0.115, 0.035);
    vec3 blue = mix(behind, ZENITH + 0.2 * HORIZON, 0.72 * (1.0 - air * air));
    vec3 light = mix(behind * 0.8, shaded, dim) * mist + blue * air * (1.0 - mist);
    float share = mist + air * (1.0 - mist);
    return vec4(light / max(share, 1e-5), share);
}

// From -1 to 1 across the shadow map, before its warp, and in depth.
vec3 sun_space(vec3 point) {
    vec4 at = vec4(point, 1.0);
    return vec3(dot(SHADOW_X, at), dot(SHADOW_Y, at), dot(SHADOW_Z, at));
}

// One map serves near and far: dividing by this gives the middle, where the camera is, most of the texels.
float shadow_warp(vec2 at) {
    return 0.14 + 0.86 * length(at);
}

// What a meadow's color is multiplied by: lush or dry by `broad` noise, and browner as the year ends.
vec3 meadow_tint(vec3 broad) {
    vec3 tint = mix(vec3(0.55, 0.72, 0.66), vec3(1.25, 1.02, 0.8), smoothstep(0.25, 0.8, broad.r));
    return mix(tint, tint * vec3(1.75, 0.85, 0.8), DRYNESS) * (0.7 + 0.5 * broad.g);
}
