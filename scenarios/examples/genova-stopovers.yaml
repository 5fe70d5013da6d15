# genova.yaml with a stopover in each city, which can be cut short at a price to make up time.
# Weights and travel times are from Tables I and II of M. Aicardi, D. Giglio and R. Minciardi, "Determination of
# optimal control strategies for TSP by dynamic programming". The paper gives no stopovers: their lengths and price
# are invented, as are the traffics. The due dates are later than the paper's, or every stopover would always be cut.
format: 1
name: Genova with stopovers
start: "08:00"
stopover_cost: 0.5
stops:
  - {name: Genova, due: "17:00"}
  - {name: Alessandria, due: "15:15", stopover: 20, min_stopover: 5}
  - {name: Milano, due: "12:30", weight: 2, stopover: 40, min_stopover: 15}
  - {name: Piacenza, due: "11:30", stopover: 25, min_stopover: 10}
  - {name: Torino, due: "13:45", stopover: 30, min_stopover: 10}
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
