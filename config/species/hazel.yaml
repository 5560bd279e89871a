# Hazel: a sheaf of slender stems that arch outward, with flat sprays of round leaves.
format: 1
axiom: "/(rand(0, 360)) f(-0.1) S(1) S(0.9) S(0.8) S(0.7) S(0.55) S(0.4) S(0.3) S(0.15) S(0.05)"
iterations: 9
constants:
  splay: [30, 40]       # degrees that the outermost stems lean
rules: |
  # A stem leaves the stool; the farther out (o), the more it leans and the shorter it is.
  S(o) -> /(rand(120, 155)) [&(90) f(0.04 + 0.16*o) ^(87 - splay*o) !(width * rand(0.6, 1) * (1 - 0.4*o)) F(0.7 - 0.3*o) B(length * rand(0.85, 1.1) * (1 - 0.35*o), 1)]
  # It arches over, with a level side branch to side s at each joint.
  B(l, s) : l > 0.7 -> &(rand(0, 9)) +(gauss(0, 6)) F(l*0.2) [/(s*rand(20, 150)) &(angle * rand(0.8, 1.3)) $ T(0.25 + l * rand(0.12, 0.24))] B(l*0.8, -s)
draw: |
  B(l, s) -> &(15) F(l*0.5) $ &(25) L
  T(l) -> F(l*0.5) [+(55) &(20) L(0.9)] &(18) F(l*0.5) $ [-(50) &(15) L(0.9)] &(12) L
angle: [50, 62]         # of a side branch
length: [3, 3.6]        # of the tallest stems
width: [0.08, 0.11]
pipe: 2.4
bark: {texture: bark-beech, color: "#b0a08c", size: 0.4, sides: 6}
organs:
  L: {sprite: sprays-hazel-2x2, size: 0.85, vary: 0.25, facing: turtle, scatter: 38, trail: 0.9, autumn: "#bcac50"}
