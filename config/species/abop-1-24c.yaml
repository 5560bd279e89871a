# A bushy weed that leans to one side (figure 1.24c of the book).
# Prusinkiewicz and Lindenmayer, The Algorithmic Beauty of Plants; checked against joce/RubberPlant.
format: 1
axiom: F
iterations: 4
rules: |
  F -> FF-[-F+F+F]+[+F-F-F]
angle: 22.5
scale: 0.045
