# Scots pine: a tall, bare, red trunk under tiers of blue-green needles.
format: 1
axiom: "!(width * iterations / 10) /(rand(0, 360)) &(rand(0, 3)) F(bole*0.2) F(bole*0.25) S S S S T(1)"
iterations: 10
constants:
  bole: [7, 10]         # meters of bare trunk
  rise: [1.9, 2.15]     # meters between the lowest whorls
  crook: 12             # how far a limb kinks at each joint, in degrees
rules: |
  # The stubs of limbs that died in the shade.
  S -> /(rand(90, 200)) [&(rand(85, 115)) '(1) F(0.6) +(gauss(0, 25)) &(12) F(rand(0.1, 1.4))] &(rand(0, 3)) F(bole*0.14)
  # A whorl of limbs a year. They get shorter and steeper as vigor v fades.
  T(v) -> M(v) M(v) M(v) M(v) /(rand(0, 90)) &(rand(0, 4)) F(rise*v) T(v*0.89)
  M(v) -> /(rand(70, 110)) [&(rand(66, 74) + 28*v) B(length * min(1.1*v - 0.16, 1.75 - v) * rand(0.55, 1.25), 1)]
  # A limb of length l levels itself before each fork, so its needles lie in a plate.
  B(l, s) : l > 1 -> F(l*0.36) +(gauss(0, crook)) ^(gauss(3, crook/3)) $ [+(s*angle*rand(0.75, 1.25)) B(l*length_coefficient, s)] -(s*14) B(l*0.68, -s)
draw: |
  T(v) -> F(0.4) N(0.9)
  M(v) -> /(90) [&(66) F(0.3) N(0.9)]
  # Shoots turn up at the ends.
  B(l, s) -> F(l*0.35) [+(s*55) ^(22) N(0.85)] [-(s*50) ^(8) N(0.85)] ^(16) F(0.3) N
length: [5.4, 6.2]      # scales the limbs
angle: [43, 52]         # of a side branch
length_coefficient: 0.58
width: [0.5, 0.62]
pipe: 2
tropism: {direction: [0, 0, 1], strength: 0.04}
bark: {texture: bark-pine, flare: 0.45, size: 1.3}
colors: ["#8c9498"]
organs:
  N: {sprite: sprays-pine-2x2, size: 0.95, vary: 0.2, facing: turtle, count: 2, scatter: 34, trail: 1, season: evergreen}
