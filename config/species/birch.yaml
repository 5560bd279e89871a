# Silver birch: a slender white stem, rising branches and a veil of hanging twigs.
format: 1
axiom: "!(width * iterations / 11) /(rand(0, 360)) &(lean) F(bole*0.5) +(gauss(0, 4)) F(bole*0.5) T(1)"
iterations: 11
constants:
  lean: [1, 8]          # degrees off the upright at the foot
  bole: [2.8, 4]        # meters of bare stem
  rise: [1.3, 1.5]      # meters that the stem gains in its first year
  droop: 48             # how far a twig sags at each joint, in degrees
rules: |
  # The stem wavers upward, three branches a year, while its vigor v fades.
  T(v) -> M(v) F(rise*v/3) M(v) /(rand(0, 30)) &(rand(0, 7)) F(rise*v/3) M(v) F(rise*v/3) T(v*0.93)
  M(v) -> /(rand(120, 150)) [&(rand(22, 42) + 12*v) B(length * v * rand(0.6, 1.1), 1)]
  # A branch of length l arches over, forking to side s. Thin wood is dark: '(1).
  B(l, s) : l > 0.95 -> F(l*0.27) $ ['(1) +(s*angle*rand(0.67, 1.33)) &(10) B(l*length_coefficient, s)] -(s*8) &(rand(-4, 14)) B(l*0.73, -s)
draw: |
  T(v) -> '(1) F(0.4) &(droop) F(0.3) L
  M(v) -> /(137) ['(1) &(30) F(0.7) $ &(droop*1.5) F(0.4) L]
  B(l, s) -> '(1) F(l*0.5) [+(s*60) $ &(droop*1.5) F(0.6) L] $ &(droop) F(0.3) L &(droop*1.2) F(rand(0.4, 1.2)) L
length: [4.4, 5.4]      # the length of the lowest branches
angle: [40, 50]         # of a side branch
length_coefficient: 0.52
width: [0.3, 0.38]
pipe: 1.85
tropism: {direction: [0, 0, 1], strength: 0.05}
bark: {texture: bark-birch-tall, flare: 0.4, size: 1.2}
colors: ["#5e4840"]
organs:
  L: {sprite: sprays-birch-2x2, size: 1, vary: 0.25, facing: turtle, scatter: 34, trail: 0.9, autumn: "#dcc044"}
