# A sparse herb that forks in turn (figure 1.24d of the book).
# Prusinkiewicz and Lindenmayer, The Algorithmic Beauty of Plants; checked against Jon Leech's lsys.
format: 1
axiom: X
iterations: 7
rules: |
  X -> F[+X]F[-X]+X
  F -> FF
angle: 20
scale: 0.01
