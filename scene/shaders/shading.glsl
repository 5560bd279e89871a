// How surfaces take the light, at `position`. For vertex and fragment shaders alike.

// With no shadow map, a crown is lit where it is open and faces the sun.
float crown_guess(float facing, float sky) {
    return smoothstep(0.1, 0.95, sky * 0.75 + facing * 0.45);
}

// A hemisphere light. Where crowns hide the sky, a little green light comes through them instead.
vec3 ambient(vec3 normal, float sky) {
    vec3 filtered = (SUN_COLOR * 0.5 + SKY_LIGHT) * vec3(0.085, 0.088, 0.042) * (0.7 + 0.3 * normal.z + 0.25 * dot(normal.xy, SUN.xy));
    return mix(filtered, mix(GROUND_LIGHT, SKY_LIGHT, normal.z * 0.5 + 0.5), sky * (0.45 + 0.55 * sky));
}

vec3 shade_solid(vec3 albedo, vec3 normal, float sky, float sun) {
    return albedo * (SUN_COLOR * (sun * max(dot(normal, SUN), 0.0) + 0.04 * sky) + ambient(normal, sky));
}

// Wrapped diffuse light, and translucency: leaves glow when the sun is behind them.
vec3 shade_leaf(vec3 albedo, vec3 normal, float sky, float sun) {
    float facing = dot(normal, SUN), behind = max(dot(normalize(position - EYE), SUN), 0.0);
    vec3 through = albedo * albedo / (max(albedo.r, albedo.g) + 0.02) * vec3(1.45, 1.1, 0.8);
    float glow = sun * (0.15 + 0.8 * behind * behind * behind) + 0.03 + 0.06 * sky;
    vec3 around = ambient(normal * 0.7 + 0.3, sky);  // some sky reaches the underside too
    return albedo * (SUN_COLOR * (sun * clamp(facing * 0.55 + 0.5, 0.0, 1.0)) + around * 1.6)
         + through * SUN_COLOR * glow;
}

// For Gouraud shading: what the albedo of a typical leaf is multiplied by.
vec3 leaf_light(vec3 normal, float sky, float sun) {
    vec3 typical = vec3(0.09, 0.12, 0.05);
    return shade_leaf(typical, normal, sky, sun) / typical;
}
