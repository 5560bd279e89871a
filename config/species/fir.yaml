# Fir: whorls of six branches on a straight trunk, thick with needles.
# The grammar is that of NRipahette/Vegetation. Lower case is the finished form of upper case.
format: 1
axiom: tT
iterations: 8
rules: |
  T -> t[+C][-C][&+C][&-C][&&+C][&&-C]t[T]
  C -> c[&BF][&&&BF][C]
  B -> b[+D][D]
  D -> d[+F][-F]
constants:
  branch_weight: 60     # near 0 the branches point up, near 180 down
  branch_spacing: 70    # the roll between main branches
  twig_angle: 30        # at which a twig leaves its branch
  reach: [0.66, 0.76]   # the step of the lowest branches, as a share of the trunk's
  sag: [3.8, 4.8]       # degrees that a joint droops for each step beyond it
ignore: "&/*"
draw: |
  # Lower case draws as upper case does, and the growing tips end in needles.
  t : depth < 1 -> /(rand(0, 360)) T
  t -> /(rand(0, 360)) T [&(108) F(1.4 - 0.12*depth)] [f(-0.4) /(130) &(112) F(1.3 - 0.11*depth)] [f(-0.7) \(110) &(104) F(1.4 - 0.12*depth)]
  T -> T [f(-0.2) F(0.55)] [f(-0.2) &(55) F(0.3)] [f(-0.25) ^(55) F(0.3)] [f(-0.4) +(65) F(0.4)] [f(-0.45) -(65) F(0.4)] [f(-0.7) &(75) F(0.5)] [f(-0.75) ^(75) F(0.5)]
  c -> $ &(sag * sin(branch_weight) * min(iterations - depth - 1, 4)) +(gauss(0, 5)) C \(2*branch_spacing)
  C -> $ ^(6) C F(0.6) [f(-0.3) &(35) F(0.6)]
  b -> &(twig_angle + rand(15, 45)) $ C
  B -> &(twig_angle + rand(15, 45)) $ C
  d : depth < 7 -> f   # hidden by needles
  d -> D
  F -> F(1.6 * 0.88^depth)
  # A main branch is a fifth as wide as the trunk. It starts above or below its whorl, to fill the gaps.
  t < + -> f(rand(-0.7, 1.3) * length * length_coefficient^depth) "(reach * 0.965^(depth^1.5)) !(width/5 * 0.85^depth) +(branch_weight)
  t < - -> f(rand(-0.7, 1.3) * length * length_coefficient^depth) "(reach * 0.965^(depth^1.5)) !(width/5 * 0.85^depth) -(branch_weight)
  b < + -> +(twig_angle)
  + -> +(branch_weight)
  - -> -(branch_weight)
  / -> &(branch_weight)
  * -> ^(branch_weight)
  & -> /(branch_spacing)
length: [1.08, 1.24]
width: [0.4, 0.5]
length_coefficient: 0.91
width_coefficient: 0.72
bark: {texture: bark-fir, flare: 0.4, sides: 8}
steps:
  T: {}   # trunk
  C: {}   # main and middle branches
  D: {}   # twigs
organs:
  F: {sprite: sprays-fir-2x2, size: 1.42, vary: 0.2, facing: cross, scatter: 20, trail: 1, season: evergreen}
