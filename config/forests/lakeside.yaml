# A mountain lake with rocky shores and stands of conifers, late in the afternoon.
format: 1
seed: 3
trees: 14000
spacing: 3.5
area: 30
time: 16
season: summer
haze: 0.08
clouds: 0.5
wind: {strength: 0.2}
terrain: {height: 85, size: 260, basin: 380, horizon: 1000}
water: {level: 3}
species:
  fir: {weight: 5, slope: [0, 38]}
  pine: {weight: 2, slope: [0, 42]}
  birch: {weight: 2, altitude: [3, 22]}
competition: 0.7
stands: 0.75
ages: [0.4, 1]
understory: {fern: 3, fir: 0.5}
deadwood: 0.6
rocks: 1
cover: {ferns: 0.6, flowers: 0.5}
