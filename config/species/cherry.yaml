# Flowering cherry: a low, spreading crown, pink in spring and green in summer.
format: 1
axiom: "!(width * iterations / 9) /(rand(0, 360)) F(bole*0.55) &(rand(2, 10)) F(bole*0.45) T(0)"
iterations: 9
constants:
  bole: [1.4, 1.8]      # meters of bare trunk
  crook: 19             # how far a limb kinks at each joint, in degrees
  twig: 0.95            # branches shorter than this fork no more
rules: |
  # The trunk soon parts into a vase of limbs.
  T(n) : n < 3 -> M(n) F(0.12) M(n + 0.3) F(0.15) M(n + 0.6) F(0.3) T(n + 1)
  T(n) -> B(length*0.75, 1)
  M(n) -> /(rand(128, 147)) [&(rand(58, 70) - 15*n) B(length * rand(0.75, 1.12) * (1 - 0.06*n), 1)]
  # A branch of length l forks to side s, and bows outward.
  B(l, s) : l > twig -> F(l*0.15) +(gauss(0, crook)) ^(gauss(0, crook/2)) F(l*0.13) $ [\(s*rand(-60, 25)) +(s*angle*rand(0.78, 1.22)) B(l*length_coefficient, s)] &(rand(-4, 16)) -(s*14) B(l*0.75, -s)
draw: |
  # Blossom K outnumbers leaves L, so the leaves wait until it has fallen.
  B(l, s) -> F(0.25) [+(s*50) F(0.45) K L] -(s*15) F(0.6) K L
length: [4.9, 5.5]      # the length of a limb
angle: [40, 50]         # of a side branch
length_coefficient: 0.6
width: [0.44, 0.54]
pipe: 2.05
bark: {texture: bark-cherry, flare: 0.45, size: 0.6, sides: 9, color: "#c8d0d0"}
organs:
  K:
    sprite: blossoms-cherry-2x2
    season: flower
    size: 0.76
    vary: 0.25
    facing: turtle
    count: 2
    scatter: 70
    trail: 1
    tint: {hue: [0.92, 0.98], saturation: [0, 0.1]}
  L: {sprite: sprays-cherry-2x2, size: 1.05, facing: turtle, scatter: 70, trail: 1, autumn: "#c05c38"}
