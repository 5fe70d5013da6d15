format: 1
name: Saturday
start: "07:00"
latest_start: "07:40"
stopover_cost: 0.5
travel_cost: 0.1
duration_cost: 0.2
stops:
  - {name: Depot, due: "11:30", lat: 45.05, lon: 7.65}
  - {name: Mill, ready: "07:50", due: 90, stopover: 10, lat: 45, lon: 7.7}
  - {name: Clinic, after: Mill, ready: "08:30", due: "09:15", weight: 4, stopover: 15, min_stopover: 5, stopover_cost: 3, lat: 45.07, lon: 7.69}
  - {name: Bakery, due: 170, weight: 2, stopover: 20, min_stopover: 10, lat: 45.1, lon: 7.6}
  - {name: Empties, place: Mill, after: [Mill, Bakery], due: 230, stopover: 6}
travel:
  - [0, 23, 29, 31]
  - [25, 0, 33, 40]
  - [30, 31, 0, 17]
  - [29, 42, 19, 0]
schedules:
  current: [Mill, Clinic, Bakery, Empties]
traffic:
  rush:
    noise: {distribution: gamma, cv: 0.3}
    day: {distribution: lognormal, cv: 0.15}
    start_delay: {distribution: uniform, min: 0, max: 20}
    incidents: {probability: 0.05, delay: {distribution: exponential, mean: 30}}
    speed: [{from: "07:30", to: "08:00", factor: 0.6}]
    legs: [{from: Depot, to: [Bakery], noise: {distribution: triangular, min: 0.8, mode: 1, max: 2}}]
    stopover_noise: {distribution: lognormal, cv: 0.25}
    stops: [{at: [Bakery], stopover_noise: {distribution: exponential}}]
    travel_by_time:
      - {from: "08:00", to: "09:00", travel: [[0, 30, 35, 36], [28, 0, 44, 45], [33, 38, 0, 21], [35, 50, 24, 0]]}
replications: 1200
seed: 11
