# Thousands of pines, firs and golden birches on misty hills, on an autumn morning.
format: 1
seed: 41
trees: 24000
area: 36
spacing: 3.5
clearing: 38
species:
  fir: 5
  pine: 2
  birch: 3
time: 8
season: autumn
haze: 0.42
clouds: 0.55
terrain: {height: 110, size: 520, horizon: 800}
cover: {ferns: 0.9, flowers: 0}
camera: {position: [0, -10, 26], look_at: [-60, 110, 60]}
competition: 0.7
stands: 0.7
ages: [0.4, 1]
understory: {fern: 3, fir: 0.4}
deadwood: 0.5
rocks: 0.8
