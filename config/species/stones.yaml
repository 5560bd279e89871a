# A scatter of stones, half sunk, with the largest in the middle.
format: 1
axiom: /(rand(0, 360)) A(0)
iterations: 11
rules: |
  # Each lies a golden angle from the last, farther out and smaller.
  A(n) -> /(137.5) [&(90) f(length * n^0.6 * rand(0.6, 1.3)) ^(90) P(width * rand(0.6, 1.1) / (1 + 0.25*n))] A(n + 1)
draw: |
  P(w) -> /(rand(0, 360)) &(rand(0, angle)) f(-0.22 * w) !(w) S(w * rand(0.55, 0.8))
angle: 25               # the most that a stone tilts
length: [0.25, 0.36]    # from the middle stone to the next
width: [0.45, 0.65]     # of the largest
bark: {texture: ground-rock, size: 3}
steps:
  S: {model: stone}
