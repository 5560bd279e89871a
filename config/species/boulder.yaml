# A boulder, much of it underground: one of three shapes, turned, tilted and stretched by the seed.
format: 1
axiom: /(rand(0, 360)) &(rand(0, angle)) f(-0.48 * tall) !(width) R
iterations: 1
constants:
  squat: [0.65, 0.95]   # its height against its width
  tall: width * squat
rules: |
  R -> A(tall) : 1
  R -> B(tall) : 1
  R -> C(tall) : 1
angle: 14               # the most that it tilts
width: [1.3, 2.8]
stiffness: 1
bark: {texture: ground-rock, size: 3}
steps:
  A: {model: boulder-1}
  B: {model: boulder-2}
  C: {model: boulder-3}
