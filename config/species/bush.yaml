# A leafy bush with yellow flowers.
# The grammar is that of byumjin/Lsystem.
format: 1
axiom: "[1X][2X][3X][4X]"
iterations: 4
rules: |
  F -> FF : 0.8
  F -> F : 0.2
  X -> [1FY][F11X]F[F22X]F[F33X]F[Y44X][3[Y4L[5L][6L]]]Y : 0.9
  X -> [1F][F11X]F[F22X]F[F33X]F[6L][F44X][3FL] : 0.1
draw: |
  1 -> +
  2 -> -
  3 -> &
  4 -> ^
  5 -> \
  6 -> /
  # To save triangles, only some leaves and flowers open, and fewer, longer steps stand for the many.
  Y -> Y : 0.22
  Y -> : 0.78
  L -> L : 0.13
  L -> : 0.87
  F : depth > 3 -> f(length * rand(0.6, 1.4))
  F : depth < 2 -> /(gauss(0, 12)) &(gauss(0, 4)) F(length * rand(0.6, 1.4))
  F -> /(gauss(0, 20)) &(gauss(0, 6)) F(length * rand(2, 4)) : 0.33
  F -> : 0.67
angle: 23
length: 0.04
width: 0.04
pipe: 2.6
bark: {texture: bark-plain, color: "#57462f", sides: 5}
organs:
  Y: {sprite: leaf-sprig, size: 0.4, vary: 0.4, facing: turtle, scatter: 80, trail: 1, color: "#748f58", autumn: "#a08c48"}
  L: {model: lily, size: 0.06, vary: 0.4, scatter: 40, color: "#f2e80c"}
