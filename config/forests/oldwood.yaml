# A trail under an old, closed canopy, on a misty morning.
format: 1
seed: 7
trees: 2400
spacing: 5
area: 76
time: 10
season: 0.4
haze: 0.42
clouds: 0.2
wind: {strength: 0.2}
terrain: {height: 16, size: 130}
species:
  beech: 3
  oak: 3
  fir: 0.3
competition: 1
stands: 0.3
ages: [0.7, 1]
understory: {fern: 9, hazel: 1.2, beech: 0.3, oak: 0.5}
deadwood: 0.9
rocks: 0.5
paths: 1
cover: {grass: 0.5, ferns: 1, flowers: 0.25}
