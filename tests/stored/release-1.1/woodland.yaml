# Uses every key of a forest that release 1.1.0 added.
format: 1
seed: 5
trees: 14
radius: 22
spacing: 2.5
terrain: {height: 9, size: 60, basin: 30, horizon: 100}
species:
  seeker.yaml: {weight: 2, altitude: [0, 8], slope: [0, 30]}
  ../format-1/keepsake.yaml: {mask: mask.png}
mask: mask.png
place: [{species: dressed.yaml, position: [9, 4], seed: 7, heading: 30, scale: 1.2, set: [age=1]}]
competition: 0.8
stands: 0.6
ages: [0.4, 1]
understory: {../format-1/keepsake.yaml: 2}
deadwood: 0.5
rocks: 0.5
paths: 1
water: {level: 0.2}
camera: {feature: seeker}
