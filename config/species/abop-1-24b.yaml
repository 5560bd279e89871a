# A slender weed with forked tips (figure 1.24b of the book).
# Prusinkiewicz and Lindenmayer, The Algorithmic Beauty of Plants; checked against joce/RubberPlant.
format: 1
axiom: F
iterations: 5
rules: |
  F -> F[+F]F[-F][F]
angle: 20
scale: 0.04
