# A mixed wood around a clearing, on an afternoon in late spring.
format: 1
seed: 164
trees: 300
spacing: 4.5
area: 44
clearing: 15
time: 15
haze: 0.2
terrain: {height: 14, size: 170}
species:
  oak: 3
  birch: 2.5
  pine: 1.2
  fir: 2
  cherry: 0.4
  magnolia: 0.5
  blossom: 0
competition: 0.7
stands: 0.3
ages: [0.5, 1]
understory: {hazel: 1.1, fern: 3}
deadwood: 0.4
rocks: 0.3
paths: 1
camera: {feature: magnolia}
