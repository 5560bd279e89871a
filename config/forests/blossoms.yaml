# Flowering trees around a point, no two alike.
format: 1
seed: 4
trees: 120
radius: 40
spacing: 3
clearing: 9
species:
  blossom: 1
time: 10
terrain: {height: 3}
cover: {grass: 0.8, ferns: 0, flowers: 0.7}
