# Every key of format 1. Later versions of tourloop must read this file as it is.
format: 1
name: Night round
unit: minutes
start: "22:00"
due_at: arrival
return: true
stopover_cost: 0.5
travel_cost: 0.25
stops:
  - {name: Yard, due: "04:00", weight: 2, lat: 52.37, lon: 4.9}
  - {name: Hospital, ready: "22:30", due: "01:00", weight: 5, stopover: 20, min_stopover: 10}
  - {name: "Müller, Sohn", due: 95.5, stopover: 15, min_stopover: 5, stopover_cost: 3}
travel:
  - [0, 30, 45]
  - [32, 0, 18]
  - [44, 17.5, 0]
schedules:
  current: ["Müller, Sohn", Hospital]
traffic:
  quiet:
    noise: {distribution: lognormal, mean: 1.1, cv: 0.1}
    day: {distribution: normal, mean: 1, sd: 0.05}
    start_delay: 5
  works:
    noise: {distribution: gamma, cv: 0.3}
    day: {distribution: triangular, min: 0.9, mode: 1, max: 1.4}
    start_delay: {distribution: uniform, min: -5, max: 20}
    incidents: {probability: 0.05, delay: {distribution: exponential, mean: 30}}
    speed:
      - {from: "23:00", to: "01:30", factor: 0.6}
      - {from: 10, to: 25, factor: 0.5, daily: false}
    legs:
      - from: Yard
        to: [Hospital, "Müller, Sohn"]
        noise: {distribution: empirical, values: [0.9, 1, 2], weights: [1, 3, 1]}
        incidents: {probability: 0.2, delay: 10}
        speed: [{from: 0, to: 45, factor: 0}]
policies: [dp, "fixed:schedule=current"]
replications: 500
seed: 18446744073709551615
