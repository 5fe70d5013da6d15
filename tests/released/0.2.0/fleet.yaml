format: 1
name: Two vans
start: "06:00"
stopover_cost: 0.5
duration_cost: 0.1
stops:
  - {name: Yard, due: 200}
  - {name: Garage}
  - {name: Mill, due: 60, stopover: 20, min_stopover: 12}
  - {name: Mill again, place: Mill, due: 70, weight: 2, stopover: 15, min_stopover: 10}
  - {name: Bakery, after: Mill, due: 90, weight: 3, stopover: 10}
  - {name: School, ready: 30, due: 100, stopover: 8}
vehicles:
  - {name: Van 1, route: [Mill, Bakery]}
  - {name: Van 2, route: [Mill again, School], leave: "06:05", end: Garage, due: "08:15"}
docks: {Mill: 1}
travel:
  - [0, 12, 20, 26, 18]
  - [12, 0, 25, 30, 14]
  - [21, 24, 0, 22, 27]
  - [27, 31, 23, 0, 35]
  - [19, 15, 26, 34, 0]
traffic:
  weekday:
    noise: {distribution: lognormal, cv: 0.25}
    day: {distribution: lognormal, cv: 0.1}
    stopover_noise: {distribution: lognormal, cv: 0.3}
replications: 1200
seed: 5
