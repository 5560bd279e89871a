# Male fern: a shuttlecock of arching fronds, over last year's dead ones.
format: 1
axiom: /(rand(0, 360)) D D D D A(0)
iterations: 7
rules: |
  # Two fronds a step, each a golden angle from the last. The younger stand straighter.
  A(n) -> P(1 - n/iterations) P(0.95 - n/iterations) A(n + 1)
draw: |
  # An old frond O bows until its tip hangs; a young one L only nods.
  P(age) : age > 0.45 -> /(137.5) [&(angle * age * rand(0.7, 1.1)) F(length * 0.03) O(length)]
  P(age) -> /(137.5) [&(angle * (0.2 + age * rand(0.5, 1))) F(length * 0.03) L(length * (0.8 + 0.5*age))]
  D -> /(rand(70, 110)) [&(rand(58, 72)) W(length * 0.8)]
angle: [28, 38]         # of the oldest fronds
length: [1, 1.3]        # of a frond
width: 0.012
bark: {color: "#5c5a2a", sides: 3}
organs:
  L: {sprite: fronds-fern-2x2, vary: 0.2, facing: turtle, bend: 75, scatter: 16, autumn: "#968650"}
  O: {sprite: fronds-fern-2x2, vary: 0.2, facing: turtle, bend: 105, scatter: 16, color: "#dce4dc", autumn: "#806444"}
  W: {sprite: fronds-fern-2x2, vary: 0.2, facing: turtle, bend: 65, scatter: 10, color: "#e8a8c0", season: evergreen}
