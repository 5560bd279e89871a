# A scatter of stones, half sunk, with the largest in the middle.
format: 1
axiom: /(rand(0, 360)) A(0)
iterations: 9
rules: |
  # Each lies a golden angle from the last, farther out and smaller.
  A(n) -> /(137.5) [&(90) f(length * n^0.6 * rand(0.6, 1.3)) ^(90) P(width * rand(0.6, 1.1) / (1 + 0.25*n))] A(n + 1)
draw: |
  P(w) -> /(rand(0, 360)) &(rand(0, angle)) f(-0.28 * w) !(w) S(w * rand(0.6, 0.85))
angle: 25               # the most that a stone tilts
length: [0.25, 0.36]    # from the middle stone to the next
width: [0.55, 0.8]      # of the largest
stiffness: 1
bark: {texture: ground-rock, size: 3}
steps:
  S: {model: stone}
