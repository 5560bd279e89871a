# Box, clipped to any `prune` shape: where a shoot is cut, four more break behind the cut.
# The rules ask where they are, after Prusinkiewicz, James and Mech (1994).
format: 1
axiom: "!(0.02) ?B(0, 0) [/(rand(0, 360)) Stem(0, 0, 0, 3)] f(0.01) [-(90) Row(gap, 1, 0)] [+(90) Row(gap, -1, 0)] [&(90) Row(gap, 0, 1)] [^(90) Row(gap, 0, -1)]"
names: [Stem, Row]
iterations: 15
prune: {shape: ball, size: 1.8}
constants:
  gap: 0.6              # meters between the plants of a hedge
  twig: 0.16            # shorter shoots are trimmed, and branch no more
  reach: "if(inside(0, 0, 99), 0.7, 20)"   # with no shape, it stays a low bush
rules: |
  # A shoot B lengthens until it leaves the shape. It is cut back hard and branches, n times at most.
  F(l) B(n) ?P(x, y, z) : inside(x, y, z) && l < reach -> F(l*1.5) B(n) ?P(0, 0, 0)
  F(l) B(n) ?P(x, y, z) : n > 0 && l > twig -> F(l*0.4) /(rand(0, 90)) S(l*0.4, n - 1) S(l*0.4, n - 1) S(l*0.4, n - 1) S(l*0.4, n - 1)
  F(l) B(n) ?P(x, y, z) -> F(l*0.55) C(l*0.22) ?P(0, 0, 0)
  # A twig C grows by e if it is inside and is trimmed by e if not, until it ends at the surface.
  F(l) C(e) ?P(x, y, z) : e > 0.007 -> F(l + if(inside(x, y, z), e, -e)) C(e*0.6) ?P(0, 0, 0)
  # The stems thicken with the wood that they carry.
  !(w) ?B(light, steps) -> !(width * (steps/2500)^0.7) ?B(0, 0)
decomposition:
  # A hedge is a row of plants, along X (a) or along Y (b).
  - "Row(r, a, b) : inside((r + 0.15)*a, (r + 0.15)*b, 0.1) && r < reach -> f(gap) [&(-90*b) +(90*a) /(rand(0, 360)) Stem(r*a, r*b, 0, 2)] Row(r + gap, a, b)"
  # A stem has shoots all through the shape and one at its top. Below the shape it is bare.
  - "Stem(x, y, z, n) : inside(x, y, z + 0.15) && z < reach -> F(0.15) /(137.5) [&(65) F(length) B(n) ?P(0, 0, 0)] /(137.5) [&(90) F(length) B(n) ?P(0, 0, 0)] /(137.5) [&(110) F(length) B(n) ?P(0, 0, 0)] Stem(x, y, z + 0.15, n)"
  - "Stem(x, y, z, n) : inside(x, y, z) -> F(length) B(n) ?P(0, 0, 0)"
  - "Stem(x, y, z, n) : z < reach -> F(0.15) Stem(x, y, z + 0.15, n)"
  - "S(l, n) -> /(90) [&(angle * rand(0.8, 1.2)) F(l) B(n) ?P(0, 0, 0)]"
decomposition_depth: 200
draw: |
  # Sprays lie across the end of their twig, so that the surface looks clipped.
  B(n) -> [f(-0.035) &(72) f(-0.09) L]
  C(e) -> [f(-0.035) &(72) f(-0.09) L]
angle: [40, 44]         # of the shoots behind a cut
length: 0.2             # of a new shoot on a stem
width: 0.085
pipe: 2.2
bark: {texture: bark-plain, color: "#6a5e4a", size: 0.3, sides: 6}
organs:
  L: {sprite: leaf-box, size: 0.16, vary: 0.25, facing: turtle, count: 3, scatter: 55, trail: 0.6, season: evergreen}
