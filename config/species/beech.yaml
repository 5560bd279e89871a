# European beech, which finds its own shape: buds in the light grow, and shaded branches are shed.
# After Palubicki and others (2009). An iteration is about ten years; try 4, 6 and 8.
format: 1
axiom: "!(0.03) ?B(0, 0) /(rand(0, 360)) F(1.5) T"
iterations: 11
constants:
  youth: [4, 6]         # iterations for which one leader rules
  dim: 0.3             # a bud with less light than this rests
  upkeep: 0.11        # the light that a branch must gather for each step of its wood
  spray: "0.5 + 0.045*min(iterations, 11)"
rules: |
  # The leader T puts out side buds S in a spiral, until it forks.
  T : step < youth -> &(rand(0, 4)) S(0.55 + 0.07*step) S(0.45 + 0.07*step) S(0.8 + 0.06*step) T
  T -> S(1.15) S(1.15) S(1.15) &(14) A(1) ?H(0, 0, 1) ?E(1)
  # A lit bud of vigor v grows a shoot with a bud on either side. Strong shoots rise, and weak ones lie flat.
  A(v) ?H(x, y, z) ?E(light) : light > dim -> ?B(0, 0) $ ^(0.33 * (105*v - 20 - asin(z)) + rand(-14, 14)) /(rand(-1, 1) * (30 + 150*z^4)) +(rand(-16, 16)) N(length * (0.18 + 0.58*v), v)
  # A branch that does not pay for its wood is shed, and the trunk thickens by what the crown gathers.
  ?B(light, steps) : depth > 0 && light < upkeep * steps^0.9 -> %
  !(w) ?B(light, steps) -> !(sqrt(w^2 + (0.3 + light^0.8) * width^2 / 520)) ?B(0, 0)
decomposition:
  - "S(v) -> F(length * rand(0.35, 0.6)) /(rand(125, 150)) [&(95 - 48*v) A(v * rand(0.9, 1.1)) ?H(0, 0, 0) ?E(0)]"
  - "N(l, v) -> F(l) [+(angle * rand(0.8, 1.3)) A(v * rand(0.65, 0.9)) ?H(0, 0, 0) ?E(0)] -(10) F(l) [-(angle * rand(0.7, 1.1)) A(v * rand(0.75, 1)) ?H(0, 0, 0) ?E(0)] +(14) A(v*0.88) ?H(0, 0, 0) ?E(0)"
draw: |
  # At the end, every bud opens into level sprays of leaves.
  A(v) : step == iterations && step < 6 -> F(0.35) $ &(25) [+(60) L(spray)] [-(60) L(spray)] F(0.3) +(20) L(spray) -(45) L(spray)
  A(v) : step == iterations -> $ &(10 + 45*v) +(35) L(spray) -(70) L(spray)
  T : step == iterations -> F(0.4) L(spray)
angle: [42, 50]         # of a side shoot
length: [1.7, 1.85]     # of the strongest shoots
width: [1.1, 1.3]       # about that of an old trunk in the open
pipe: 2.25
shade: {voxel: 1.6, strength: 0.17, falloff: 3}
bark: {texture: bark-beech, color: "#dcdcd6", flare: 0.8, size: 1.4}
organs:
  L: {sprite: sprays-beech-2x2, size: 1.15, vary: 0.3, facing: turtle, scatter: 42, trail: 0.7, autumn: "#c0702a"}
