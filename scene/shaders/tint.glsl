// A tree's own tint, as its leaves take it: greens differ from tree to tree far more than bark does.
vec3 leaf_tint(vec3 tint) {
    float warmth = clamp((tint.r - tint.b) / tint.g * 6.0, -0.7, 0.7);
    return to_linear(tint) * vec3(1.0 + 0.3 * warmth, 1.0 + 0.06 * warmth, 1.0 - 0.12 * warmth) * 1.08;
}
