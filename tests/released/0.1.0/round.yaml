format: 1
name: Friday
start: "08:00"
stopover_cost: 0.5
travel_cost: 0.1
stops:
  - {name: Depot, due: "11:30", lat: 45.05, lon: 7.65}
  - {name: Bakery, due: 60, weight: 2, stopover: 20, min_stopover: 10, lat: 45.1, lon: 7.6}
  - {name: Clinic, ready: "08:30", due: "09:45", weight: 4, stopover: 15, min_stopover: 5, stopover_cost: 3, lat: 45.07, lon: 7.69}
  - {name: Mill, due: 130, stopover: 10, lat: 45, lon: 7.7}
  - {name: School, due: 150, weight: 3, stopover: 12, min_stopover: 6, lat: 45.02, lon: 7.58}
travel:
  - [0, 23, 29, 31, 18]
  - [25, 0, 33, 40, 21]
  - [30, 31, 0, 17, 36]
  - [29, 42, 19, 0, 27]
  - [20, 22, 35, 26, 0]
schedules:
  current: [Clinic, Bakery, Mill, School]
traffic:
  calm:
    noise: {distribution: lognormal, cv: 0.1}
  rush:
    noise: {distribution: gamma, cv: 0.3}
    day: {distribution: lognormal, cv: 0.15}
    start_delay: {distribution: uniform, min: 0, max: 20}
    incidents: {probability: 0.05, delay: {distribution: exponential, mean: 30}}
    speed: [{from: "07:30", to: "09:00", factor: 0.6}]
    legs:
      - {from: Depot, to: [Clinic], noise: {distribution: triangular, min: 0.8, mode: 1, max: 2}}
      - {from: Mill, noise: {distribution: empirical, values: [1, 1.5], weights: [3, 1]}}
      - {from: School, noise: {distribution: normal, cv: 0.2}}
replications: 1200
seed: 7
