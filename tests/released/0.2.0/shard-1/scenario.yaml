# To repeat the run: tourloop run scenario.yaml
format: 1
name: Saturday
unit: minutes
start: "07:00"
due_at: completion
travel_cost: 0.1
duration_cost: 0.2
latest_start: "07:40"
stops:
  - {name: Depot, due: "11:30", lat: 45.05, lon: 7.65}
  - {name: Mill, ready: "07:50", due: "08:30", stopover: 10, stopover_cost: 0.5, lat: 45, lon: 7.7}
  - {name: Clinic, ready: "08:30", due: "09:15", weight: 4, stopover: 15, min_stopover: 5, stopover_cost: 3, lat: 45.07, lon: 7.69, after: Mill}
  - {name: Bakery, due: "09:50", weight: 2, stopover: 20, min_stopover: 10, stopover_cost: 0.5, lat: 45.1, lon: 7.6}
  - {name: Empties, due: "10:50", stopover: 6, stopover_cost: 0.5, after: [Mill, Bakery], place: Mill}
travel:
  - [0, 23, 29, 31]
  - [25, 0, 33, 40]
  - [30, 31, 0, 17]
  - [29, 42, 19, 0]
schedules:
  current: [Mill, Clinic, Bakery, Empties]
traffic:
  rush:
    noise: {distribution: gamma, mean: 1, cv: 0.3}
    day: {distribution: lognormal, mean: 1, cv: 0.15}
    start_delay: {distribution: uniform, min: 0, max: 20}
    incidents: {probability: 0.05, delay: {distribution: exponential, mean: 30}}
    speed:
      - {from: "07:30", to: "08:00", factor: 0.6}
    legs:
      - {from: Depot, to: Bakery, noise: {distribution: triangular, min: 0.8, mode: 1, max: 2}}
    stopover_noise: {distribution: lognormal, mean: 1, cv: 0.25}
    stops:
      - {at: Bakery, stopover_noise: {distribution: exponential, mean: 1}}
    travel_by_time:
      - from: "08:00"
        to: "09:00"
        travel:
          - [0, 30, 35, 36]
          - [28, 0, 44, 45]
          - [33, 38, 0, 21]
          - [35, 50, 24, 0]
policies: [fixed, robust, dp, sdp, edd, hindsight, "fixed:schedule=current"]
replications: 1200
seed: 11
