# Uses the queries, and the keys of rules that release 1.1.0 added.
format: 1
dialect: lindenwood
axiom: Trunk A ?E(1)
names: [Trunk]
iterations: 8
priority: first
consider: F
rules: |
  A ?E(light) : light > 0.4 -> ?B(0,0) /(gauss(137, 9)) F [&(50) A ?E(0)] ^(8) A ?E(0) [?P(0,0,0) ?H(0,0,0)]
  ?B(light, steps) : depth > 0 && light < 0.15*steps -> %
  F < ?P(x,y,z) ?H(a,b,c) : inside(x, y, z) && c > 0 -> L(1 + dice(2)/4)
decomposition: [Trunk -> F F]
decomposition_depth: 2
draw: [A -> M, M -> L]
draw_depth: 2
shade: {voxel: 0.6, strength: 0.45, falloff: 6, depth: 5}
length: [0.5, 0.7]
width: 0.3
pipe: 2
prune: {shape: cone, size: [6, 6, 7]}
stiffness: 0.2
bark: {texture: none, color: "#6b4a2b", sides: 4}
organs:
  L: {sprite: ../format-1/leaf.png, opacity: none, sheet: 1, size: 0.5}
