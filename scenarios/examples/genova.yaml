# Due dates, weights and travel times are Tables I and II of M. Aicardi, D. Giglio and R. Minciardi,
# "Determination of optimal control strategies for TSP by dynamic programming". The traffics are invented.
format: 1
name: Genova
start: "08:00"
stops:
  - {name: Genova, due: "13:00"}
  - {name: Alessandria, due: "12:15"}
  - {name: Milano, due: "11:00", weight: 2}
  - {name: Piacenza, due: "10:30"}
  - {name: Torino, due: "11:15"}
travel:  # minutes; row = from, column = to
  - [0, 63, 99, 99, 111]
  - [69, 0, 73, 70, 70]
  - [104, 70, 0, 61, 114]
  - [108, 68, 62, 0, 115]
  - [121, 73, 108, 119, 0]
traffic:
  calm:
    noise: {distribution: lognormal, cv: 0.1}
  rush-hour:
    noise: {distribution: lognormal, cv: 0.25}
    day: {distribution: lognormal, cv: 0.1}
    start_delay: {distribution: uniform, min: 0, max: 60}
    speed:
      - {from: "07:30", to: "09:30", factor: 0.8}
    legs:
      - {to: Milano, speed: [{from: "08:00", to: "10:00", factor: 0.7}]}
  incidents:
    noise: {distribution: lognormal, cv: 0.15}
    start_delay: {distribution: exponential, mean: 15}
    incidents: {probability: 0.15, delay: {distribution: exponential, mean: 45}}
