start: "22:00"
unit: hours
stops: [D, {name: A, ready: "23:00", stopover: 2, min_stopover: 1, stopover_cost: 1}]
travel: [[0, 1], [2, 0]]
traffic:
  a: {noise: {distribution: gamma, mean: 1, sd: 0.3}, day: {distribution: lognormal, cv: 1e-1}}
  b:
    start_delay: {distribution: triangular, min: -1, mode: 0, max: 2}
    incidents: {probability: 0.5, delay: {distribution: exponential, mean: 3}}
    speed: [{from: "23:00", to: "1:30 am", factor: 0}, {from: 1, to: 2, factor: 2, daily: true}]
    legs: [{from: D, to: [A], noise: {distribution: empirical, values: [1, 2], weights: [1, 3]}}]
