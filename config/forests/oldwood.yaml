# A trail under an old, closed canopy, on a misty morning.
format: 1
seed: 1
trees: 2400
spacing: 4.5
area: 56
time: 9
season: 0.4
haze: 0.42
clouds: 0.2
wind: {strength: 0.2}
terrain: {height: 16, size: 130}
species:
  oak: 3
  birch: 0.6
  fir: 0.7
competition: 1
stands: 0.5
ages: [0.55, 1]
understory: {fern: 7, hazel: 0.5, oak: 0.3}
deadwood: 0.9
rocks: 0.5
paths: 1
cover: {grass: 0.5, ferns: 1, flowers: 0.25}
