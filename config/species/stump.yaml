# The mossy stump of a tree that snapped, hollow with rot.
format: 1
axiom: /(rand(0, 360)) &(rand(0, angle)) f(-0.13 * length) !(width) W(length)
iterations: 0
angle: 7                # the most that it leans
length: [0.7, 1.3]
width: [1.2, 1.8]       # across its roots
stiffness: 1
bark: {texture: bark-mossy}
steps:
  W: {model: stump}
