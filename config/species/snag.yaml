# A standing dead tree, weathered to silver, with a broken top and the remains of its limbs.
format: 1
axiom: "!(width) /(rand(0, 360)) &(lean) F(bole*0.5) &(rand(0, 3)) F(bole*0.5) T(1)"
iterations: 9
constants:
  lean: [1, 5]          # degrees off the upright
  bole: [1.8, 3]        # meters of bare trunk
  rise: [0.45, 0.9]     # meters between limbs
rules: |
  T(w) -> M(w) M(w) &(rand(0, 4)) !(width * w * 0.92) F(rise * rand(0.6, 1.3)) T(w * 0.945)
  # Most limbs have snapped close to the trunk.
  M(w) -> /(rand(100, 170)) [f(rand(-0.3, 0)) &(angle + rand(-20, 20)) !(width * w * 0.26) F(width * w * 0.5 + rand(0.05, 0.4))] : 0.45
  M(w) -> /(rand(100, 170)) [&(angle + rand(-20, 15)) B(length * rand(0.45, 1), width * w * 0.3)] : 0.55
  B(l, w) : l > 0.7 -> !(w) F(l*0.33) [/(rand(0, 360)) +(rand(35, 60)) B(l * 0.42, w * 0.5)] +(gauss(0, 16)) ^(gauss(5, 14)) B(l * 0.64, w * 0.72)
draw: |
  B(l, w) -> !(w) F(l * rand(0.4, 1))
  # The top has splintered.
  T(w) -> [&(12) !(width*w*0.5) F(0.3) ^(10) !(width*w*0.3) F(0.2)] [^(10) !(width*w*0.55) F(0.4) &(9) !(width*w*0.25) F(0.5)] !(width*w*0.8) F(0.15)
  M(w) ->
angle: [62, 80]         # of a limb
length: [2.6, 3.8]      # of the longest limbs
width: [0.45, 0.7]
stiffness: 0.8
bark: {texture: bark-dead, flare: 0.5, size: 1, tip: 0.5}
