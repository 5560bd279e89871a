# Uses every key that shapes a tree without touching a rule.
format: 1
axiom: X
rules: |
  X -> F[+X]F[-X]+X
  F -> FF
angle: 24
like: ../format-1/keepsake.yaml
height: [7, 9]
age: 0.9
crowding: 0.6
open_toward: 90
prune: {shape: ball, size: 7, center: [0, 0, 5.5]}
avoid: [{shape: box, size: [1, 20, 8], center: [2, 0, 4]}]
