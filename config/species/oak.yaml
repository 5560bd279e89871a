# English oak: a short, stout trunk under a broad dome of crooked limbs.
format: 1
axiom: "!(width * iterations / 10) /(rand(0, 360)) F(bole*0.55) &(rand(0, 6)) F(bole*0.45) T(0)"
iterations: 10
constants:
  bole: [2.9, 3.8]      # meters of bare trunk
  crook: 20             # how far a limb kinks at each joint, in degrees
  twig: 1.65            # branches shorter than this fork no more
rules: |
  # The trunk climbs, throwing out limbs M that get steeper, and ends in a fork.
  T(n) : n < 3 -> M(n) F(0.5) M(n + 0.3) ^(rand(2, 10)) F(0.7) M(n + 0.6) ^(rand(2, 10)) F(0.8) T(n + 1)
  T(n) -> [&(50) B(length*0.68, 1)] /(130) [&(50) B(length*0.64, -1)] ^(16) B(length*0.6, 1)
  M(n) -> /(rand(128, 147)) [&(rand(72, 80) - 6.5*n) B(length * rand(0.9, 1.05) * (1 - 0.04*n), 1)]
  # A branch of length l kinks, levels itself, forks to side s, and swerves to the other.
  B(l, s) : l > twig -> F(l*0.14) +(gauss(0, crook*0.8)) &(rand(-crook, crook*0.5)) F(l*0.14) $ [\(s*rand(-68, 38)) +(s*angle) B(l*length_coefficient*rand(0.83, 1.17), s)] -(s*rand(8, 26)) B(l*0.75, -s)
draw: |
  # What is left of each branch becomes three thin twigs in leaf.
  B(l, s) -> /(rand(0, 360)) [&(angle) F(0.6) L] F(0.35) [+(angle) F(0.5) L] -(25) F(0.5) L
angle: [48, 56]         # the angle of a side branch
length: [10.3, 11.2]    # the length of the lowest limbs
length_coefficient: 0.6 # a side branch against its parent
width: [1.15, 1.45]
pipe: 2.1
bark: {texture: bark-oak-old, flare: 0.7, size: 1.6, color: "#e4e0d8"}
organs:
  L: {sprite: sprays-oak-2x2, size: 0.92, vary: 0.25, facing: turtle, count: 2, scatter: 75, trail: 0.9, autumn: "#94743c"}
