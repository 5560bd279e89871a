// `wind` is (x and y of its direction, strength, gusts).

// The phase of a wave at a place. It repeats in 1024 m, so a step of the floating origin does not show.
float wave_phase(vec2 place, vec2 wave_vector) {
    return dot(place, floor(wave_vector * 162.97466 + 0.5) / 162.97466);
}

// How hard it blows at a place: gusts travel across the world as waves.
float wind_force(vec4 wind, vec2 place, float time) {
    float across = sin(wave_phase(place, vec2(-wind.y, wind.x) * 0.05));
    float wave = sin(time * 0.9 - wave_phase(place, wind.xy * 0.08) + across * 1.5)
               + 0.6 * sin(time * 0.37 - wave_phase(place, wind.xy * 0.03) + 1.7);
    return wind.z * (1.0 + wind.w * 0.55 * wave);
}

// The whole tree leans and rocks. `rise` is meters above the foot, `share` the same against its height.
vec3 trunk_sway(vec4 wind, float force, vec2 place, float time, float rise, float share) {
    float phase = wave_phase(place, vec2(0.71, 1.13));
    vec2 lean = wind.xy * (0.05 + 0.028 * sin(time * 1.15 + phase))
              + vec2(-wind.y, wind.x) * 0.014 * sin(time * 0.84 - phase);
    lean *= force * share;
    return vec3(lean, -0.5 * dot(lean, lean)) * rise;
}
