// Texture splatting: turf in the open, litter and moss under crowns, earth on paths and shores, rock on slopes.
#include "light.glsl"
uniform sampler2D open_ground;
uniform sampler2D litter;
uniform sampler2D noise;
varying vec3 normal;
varying float hill_height;
varying vec3 coarse_noise;

#ifdef FINE_GROUND
uniform sampler2D moss;
uniform sampler2D earth;
uniform sampler2D rock;
#endif

void main() {
    vec2 at = position.xy;
    vec3 up = normalize(normal);
    float range = distance(position, EYE);
    vec4 canopy = canopy_at(at);
    vec3 fine = texture2D(noise, tiled(at, 63.0, 47.0)).rgb;
    vec3 turf = texture2D(open_ground, tiled(at, 410.0, 0.0)).rgb;
    vec3 fallen = texture2D(litter, tiled(at, 328.0, 246.0)).rgb;
#ifdef FINE_GROUND
    vec3 broad = texture2D(noise, tiled(at, 9.0, 4.0)).rgb;
    // Two copies at an odd angle and scale, mixed by noise, never line up.
    fallen = mix(fallen, texture2D(litter, tiled(at, 363.0, -70.0)).rgb, smoothstep(0.47, 0.53, fine.b));
    vec3 mossy = texture2D(moss, tiled(at, 290.0, 170.0)).rgb, worn = texture2D(earth, tiled(at, 380.0, 150.0)).rgb;
    vec3 stone = texture2D(rock, tiled(at + position.z * 0.7, 90.0, 40.0)).rgb;
    vec3 vast = texture2D(noise, tiled(at + position.z, 1.0, 1.0)).rgb;
#else
    vec3 mossy = vec3(0.26, 0.33, 0.12) * (0.6 + turf.g), worn = vec3(0.42, 0.34, 0.25) * (0.7 + 0.9 * fallen.g);
    vec3 stone = vec3(0.44, 0.43, 0.41) * (0.6 + 0.8 * fine.r), broad = coarse_noise, vast = broad;
#endif
    float guess = sun_under(at, 0.0, canopy.g);
#ifdef MIRRORED
    if (position.z < WATER_LEVEL) discard;
#endif
    vec3 albedo = to_linear(turf) * meadow_tint(broad) * (0.7 + 0.5 * fine.b);
    albedo *= mix(TURF_SHADE, 1.0, smoothstep(0.1, 0.9, range / COVER_REACH));  // as dark as it is between blades
    vec3 floor_color = mix(fallen, mossy, smoothstep(0.54, 0.68, fine.r * 0.6 + broad.b * 0.4 + (mossy.g - fallen.r) * 0.3));
    float wooded = smoothstep(0.42, 0.75, 0.5 * (canopy.r + canopy.g) + (fine.g - 0.5) * 0.7 + (fallen.r - turf.g) * 0.5);
    albedo = mix(albedo, to_linear(floor_color) * (0.75 + 0.5 * broad.g), wooded);
    float shore = 1.0 - smoothstep(0.1, 0.55, position.z - WATER_LEVEL + (fine.g - 0.5) * 0.5);
    float path = smoothstep(0.72, 0.84, canopy.b + (fine.r - 0.5) * 0.22 + (worn.r - fallen.r) * 0.22);
    albedo = mix(mix(albedo, to_linear(worn) * vec3(0.7, 0.76, 0.74) * (0.7 + 0.6 * fine.g + 0.45 * wooded), path), to_linear(0.5 * (worn + stone)) * 0.7, shore);
    albedo *= 0.35 + 0.65 * smoothstep(-0.02, 0.14, position.z - WATER_LEVEL);  // wet
    float rocky = smoothstep(0.2, 0.27, 1.0 - up.z + (broad.b - 0.5) * 0.16 + (fine.r - 0.5) * 0.08 + (stone.g - 0.45) * 0.12);
    // Past the last trees the ground itself is the forest's roof, and high hills are bare.
    float alpine = smoothstep(0.0, 130.0, hill_height - 480.0 + (vast.g - 0.5) * 420.0);
    float woods = max(canopy.g * smoothstep(0.5, 0.9, range / VIEW_DISTANCE),
                      smoothstep(0.24, 0.42, vast.r * 0.6 + broad.r * 0.4 + min(hill_height / 400.0, 0.2)) * smoothstep(380.0, 560.0, range) * RELIEF);
    vec3 roof = mix(vec3(0.018, 0.036, 0.014), vec3(0.05, 0.04, 0.015), DRYNESS * broad.b) * (0.3 + 1.5 * fine.g);
    albedo = mix(mix(albedo, roof, woods), to_linear(stone) * (0.6 + 0.7 * vast.b) * (1.0 - 0.5 * alpine), max(rocky * (1.0 - woods), alpine));
    up = normalize(up + vec3((vast.gb + broad.gb * 0.6 - 0.8) * min(hill_height / 150.0, 1.5), 0.0));
    vec3 rough = normalize(up + SUN * 0.4 * (1.0 - max(rocky, alpine)));  // blades and grains stand up into a low sun
    // Flecks of sun come through gaps that the map is too coarse to hold.
    guess = smoothstep(0.12, 0.8, guess + (fine.g - 0.5) * 0.9 * (1.0 - guess));
    float contact = (1.0 - 0.75 * canopy.a) * (1.0 - 0.45 * wooded * (1.0 - path) * smoothstep(0.35, 0.6, fine.b));
    float sky = mix(sky_under(canopy.g, 0.0), 0.8, woods);
    OUTPUT = finish(shade_solid(albedo * contact, rough, sky, sunshine(up, mix(guess, 0.8, woods))), 1.0);
}
