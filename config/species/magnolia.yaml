# Saucer magnolia: a low, broad tree whose upturned twigs hold goblets from white to deep rose.
format: 1
axiom: "!(width * iterations / 9) /(rand(0, 360)) F(bole*0.55) &(rand(2, 10)) F(bole*0.45) T(0)"
iterations: 9
constants:
  bole: [0.6, 1]        # meters of bare trunk
  crook: 16             # how far a limb kinks at each joint, in degrees
  twig: 1.1             # branches shorter than this fork no more
rules: |
  T(n) : n < 3 -> M(n) F(0.15) M(n + 0.3) ^(rand(0, 12)) F(0.2) M(n + 0.6) F(0.35) T(n + 1)
  T(n) -> B(length*0.8, 1)
  M(n) -> /(rand(128, 147)) [&(rand(66, 76) - 17*n) B(length * rand(0.85, 1.1) * (1 - 0.04*n), 1)]
  # A branch of length l forks to side s.
  B(l, s) : l > twig -> F(l*0.14) +(gauss(0, crook)) &(gauss(3, crook/2)) F(l*0.13) $ [\(s*rand(-70, 50)) +(s*angle*rand(0.8, 1.2)) B(l*length_coefficient, s)] -(s*14) B(l*0.75, -s)
draw: |
  # Twigs turn up. Young shoots U outnumber leaves L, so those wait until the flowers K have fallen.
  B(l, s) -> F(0.25) [+(s*55) ^(25) F(0.5) K] $ ^(25) F(0.25) U L F(0.35) K f(0.15) K
length: [4.2, 4.7]      # the length of a limb
angle: [42, 52]         # of a side branch
length_coefficient: 0.62
width: [0.32, 0.4]
pipe: 2.2
tropism: {direction: [0, 0, 1], strength: 0.05}
bark: {texture: bark-beech, color: "#d0c8c0", flare: 0.4, size: 0.6, sides: 8}
organs:
  K:
    model: magnolia
    size: 0.185
    vary: 0.3
    facing: upright
    scatter: 50
    trail: 1
    tint: {hue: [0.9, 0.94], saturation: [0, 0.58], value: [0.94, 1]}
  U: {sprite: buds-magnolia, season: flower, size: 0.56, vary: 0.2, facing: turtle, count: 3, scatter: 80, trail: 1}
  L: {sprite: leaf-magnolia, size: 1, vary: 0.2, facing: turtle, count: 2, scatter: 70, trail: 1, autumn: "#a89858"}
