# A fallen, mossy trunk with broken stubs. It lies along X, a quarter of it underground.
format: 1
axiom: f(width * 0.2) -(90) $ f(-length / 2) [!(width) W(length)] f(length * 0.25) S
iterations: 5
rules: |
  S -> f(length * rand(0.08, 0.14)) [\(rand(-100, 100)) ^(angle * rand(0.7, 1.3)) B(rand(0.2, 1)^2)] S
draw: |
  # A stub; the longer ones keep a crook and a twig.
  B(l) : l < 0.45 -> !(width * rand(0.2, 0.32)) F(width * 0.55 + l * 0.5)
  B(l) -> !(width * 0.26) F(width * 0.5 + l * 0.3) [+(50) !(width * 0.08) F(l * 0.4)] &(rand(5, 30)) !(width * 0.17) F(l * 0.5) -(gauss(0, 20)) !(width * 0.12) F(l * 0.4)
angle: 55               # of a stub
length: [4, 8]
width: [0.6, 0.95]
stiffness: 1
bark: {texture: bark-mossy, sides: 7, tip: 0.7}
steps:
  W: {model: log}
