# The mossy stump of a tree that snapped, hollow with rot.
format: 1
axiom: /(rand(0, 360)) &(rand(0, angle)) f(-0.2 * length) !(width) W(length)
iterations: 0
angle: 7                # the most that it leans
length: [0.8, 1.5]
width: [1.1, 1.6]       # across its roots
stiffness: 1
bark: {texture: bark-mossy}
steps:
  W: {model: stump}
