# A weed whose rules are drawn by chance: try other seeds (figure 1.27 of the book).
# Prusinkiewicz and Lindenmayer, The Algorithmic Beauty of Plants; checked against joce/RubberPlant.
# The three rules are equally likely. The number of steps is our choice.
format: 1
axiom: F
iterations: 5
rules: |
  F -> F[+F]F[-F]F : 1
  F -> F[+F]F : 1
  F -> F[-F]F : 1
angle: 22.5
scale: 0.027
