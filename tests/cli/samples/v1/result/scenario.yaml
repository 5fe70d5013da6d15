# To repeat the run: tourloop run scenario.yaml
format: 1
name: Sample
unit: minutes
start: "08:00"
due_at: completion
stopover_cost: 0.5
stops:
  - {name: Depot, due: "09:30"}
  - {name: Bakery, due: "08:40", stopover: 10, min_stopover: 5}
  - {name: Clinic, due: "08:45", weight: 2}
travel:
  - [0, 20, 30]
  - [20, 0, 20]
  - [30, 20, 0]
traffic:
  coin:
    noise: {distribution: empirical, values: [0.5, 1, 1.5]}
    start_delay: {distribution: empirical, values: [0, 20]}
policies: [dp, edd]
replications: 400
