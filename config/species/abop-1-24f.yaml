# The well-known fractal plant (figure 1.24f of the book).
# Prusinkiewicz and Lindenmayer, The Algorithmic Beauty of Plants; checked against Jon Leech's lsys.
format: 1
axiom: X
iterations: 5
rules: |
  X -> F-[[X]+X]+F[+FX]-X
  F -> FF
angle: 22.5
scale: 0.031
