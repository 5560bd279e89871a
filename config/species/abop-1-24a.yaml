# A tall weed with shoots on both sides (figure 1.24a of the book).
# Prusinkiewicz and Lindenmayer, The Algorithmic Beauty of Plants; checked against Jon Leech's lsys.
format: 1
axiom: F
iterations: 5
rules: |
  F -> F[+F]F[-F]F
angle: 25.7
scale: 0.01
