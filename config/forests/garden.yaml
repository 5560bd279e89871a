# A formal garden of hedges and topiary, in a clearing of a wood.
format: 1
seed: 3
trees: 1200
spacing: 5
area: 48
clearing: 27
time: 14
season: 0.32
haze: 0.15
wind: {strength: 0.15}
terrain: {height: 0}
species: {beech: 2, oak: 2, birch: 1, fir: 1}
competition: 0.8
ages: [0.6, 1]
understory: {hazel: 1.2}
cover: {grass: 0.8, ferns: 0.4, flowers: 0.25}
paths:
  - [[0, -60], [0, 9]]
  - [[-16, 0], [16, 0]]
camera: {position: [0.6, -17, 2.6], look_at: [0, 6, 2]}
place:
  # Low hedges along the paths
  - {species: topiary, position: [-2.2, -6.6], seed: 1, heading: 90, set: ["prune={shape: box, size: [6, 0.9, 1]}"]}
  - {species: topiary, position: [2.2, -6.6], seed: 1, heading: 90, set: ["prune={shape: box, size: [6, 0.9, 1]}"]}
  # and across them
  - {species: topiary, position: [-6.6, -2.2], seed: 1, set: ["prune={shape: box, size: [6, 0.9, 1]}"]}
  - {species: topiary, position: [6.6, -2.2], seed: 1, set: ["prune={shape: box, size: [6, 0.9, 1]}"]}
  - {species: topiary, position: [-6.6, 2.2], seed: 1, set: ["prune={shape: box, size: [6, 0.9, 1]}"]}
  - {species: topiary, position: [6.6, 2.2], seed: 1, set: ["prune={shape: box, size: [6, 0.9, 1]}"]}
  # Cones at the crossing
  - {species: topiary, position: [-2.4, -2.4], seed: 1, set: ["prune={shape: cone, size: [1.7, 1.7, 3.4]}"]}
  - {species: topiary, position: [2.4, -2.4], seed: 1, set: ["prune={shape: cone, size: [1.7, 1.7, 3.4]}"]}
  - {species: topiary, position: [-2.4, 2.4], seed: 1, set: ["prune={shape: cone, size: [1.7, 1.7, 3.4]}"]}
  - {species: topiary, position: [2.4, 2.4], seed: 1, set: ["prune={shape: cone, size: [1.7, 1.7, 3.4]}"]}
  # Balls at the ends
  - {species: topiary, position: [-2.2, -10.6], seed: 1, set: ["prune={shape: ball, size: 1.4}"]}
  - {species: topiary, position: [2.2, -10.6], seed: 1, set: ["prune={shape: ball, size: 1.4}"]}
  - {species: topiary, position: [-10.6, -2.2], seed: 1, set: ["prune={shape: ball, size: 1.4}"]}
  - {species: topiary, position: [10.6, -2.2], seed: 1, set: ["prune={shape: ball, size: 1.4}"]}
  # Standards in the beds
  - {species: topiary, position: [-6.5, -6.5], seed: 1, set: ["prune={shape: ball, size: 1.3, center: [0, 0, 2]}"]}
  - {species: topiary, position: [6.5, -6.5], seed: 1, set: ["prune={shape: ball, size: 1.3, center: [0, 0, 2]}"]}
  - {species: topiary, position: [-6.5, 6.5], seed: 1, set: ["prune={shape: ball, size: 1.3, center: [0, 0, 2]}"]}
  - {species: topiary, position: [6.5, 6.5], seed: 1, set: ["prune={shape: ball, size: 1.3, center: [0, 0, 2]}"]}
  # A tall hedge behind
  - {species: topiary, position: [-12, 13], seed: 1, set: ["prune={shape: box, size: [6, 1.4, 2.8]}"]}
  - {species: topiary, position: [-6, 13], seed: 1, set: ["prune={shape: box, size: [6, 1.4, 2.8]}"]}
  - {species: topiary, position: [6, 13], seed: 1, set: ["prune={shape: box, size: [6, 1.4, 2.8]}"]}
  - {species: topiary, position: [12, 13], seed: 1, set: ["prune={shape: box, size: [6, 1.4, 2.8]}"]}
  - {species: magnolia, position: [0, 12], seed: 2}
