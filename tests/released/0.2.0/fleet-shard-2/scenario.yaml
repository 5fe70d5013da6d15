# To repeat the run: tourloop run scenario.yaml
format: 1
name: Two vans
unit: minutes
start: "06:00"
due_at: completion
stopover_cost: 0.5
duration_cost: 0.1
stops:
  - {name: Yard, due: "09:20"}
  - {name: Garage}
  - {name: Mill, due: "07:00", stopover: 20, min_stopover: 12}
  - {name: Mill again, due: "07:10", weight: 2, stopover: 15, min_stopover: 10, place: Mill}
  - {name: Bakery, due: "07:30", weight: 3, stopover: 10, after: Mill}
  - {name: School, ready: "06:30", due: "07:40", stopover: 8}
vehicles:
  - {name: Van 1, route: [Mill, Bakery]}
  - {name: Van 2, end: Garage, leave: "06:05", due: "08:15", route: [Mill again, School]}
docks:
  Mill: 1
travel:
  - [0, 12, 20, 26, 18]
  - [12, 0, 25, 30, 14]
  - [21, 24, 0, 22, 27]
  - [27, 31, 23, 0, 35]
  - [19, 15, 26, 34, 0]
traffic:
  weekday:
    noise: {distribution: lognormal, mean: 1, cv: 0.25}
    day: {distribution: lognormal, mean: 1, cv: 0.1}
    stopover_noise: {distribution: lognormal, mean: 1, cv: 0.3}
policies: [fixed, robust, dp, sdp, edd, "fixed:schedule=planned"]
replications: 1200
seed: 5
