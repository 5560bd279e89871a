# A symmetric herb with paired shoots (figure 1.24e of the book).
# Prusinkiewicz and Lindenmayer, The Algorithmic Beauty of Plants; checked against joce/RubberPlant.
format: 1
axiom: X
iterations: 7
rules: |
  X -> F[+X][-X]FX
  F -> FF
angle: 25.7
scale: 0.0098
