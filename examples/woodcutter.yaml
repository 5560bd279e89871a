# The island game's character, drawn by the turtle: legs, a coat, arms, an axe, a head and a hat.
axiom: >
  f(0.85) [+(90) f(0.1) +(88) !(0.18) Leg(0.85)] [-(90) f(0.1) -(88) !(0.18) Leg(0.85)]
  !(0.42) Coat(0.55) Coat(0.02) !(0.2) Coat(0.06)
  [+(100) f(0.24) +(68) !(0.13) Coat(0.58)]
  [-(100) f(0.24) -(68) !(0.13) Coat(0.58) +(130) f(0.01) !(0.04) Wood(0.6) -(90) f(-0.04) !(0.14) Iron(0.2)]
  f(0.01) !(0.22) Skin(0.22) f(0.001) !(0.44) Wood(0.03) f(0.001) !(0.24) Wood(0.12)
iterations: 0
bark: {texture: none, tip: 1, sides: 12}
steps:
  Leg: {color: "#33405c"}
  Coat: {color: "#b5402f"}
  Skin: {color: "#d9a680"}
  Wood: {color: "#6b4a2b"}
  Iron: {color: "#a8adb3"}
