# A driver's morning: pick-ups before their deliveries, a reload, stays that overrun, a slow hour, a wage, and a start
# that the planner picks. Places, times and prices are invented.
format: 1
name: Working day
start: "06:00"
latest_start: "08:00"
duration_cost: 0.4
stopover_cost: 0.8
stops:
  - {name: Depot, due: "13:00", lat: 45.070, lon: 7.680}
  - {name: Mill, ready: "07:15", due: "09:00", stopover: 20, min_stopover: 14, lat: 45.106, lon: 7.610}
  - {name: Bakery, after: Mill, due: "09:30", weight: 3, stopover: 15, min_stopover: 8, lat: 45.065, lon: 7.645}
  - {name: Dairy, ready: "07:00", due: "10:00", stopover: 15, min_stopover: 10, lat: 45.121, lon: 7.705}
  - {name: Hotel, after: Dairy, ready: "08:30", due: "10:15", weight: 2, stopover: 12, min_stopover: 6, lat: 45.084,
     lon: 7.727}
  - {name: Reload, place: Depot, after: [Bakery, Hotel], stopover: 15}
  - {name: School, after: Reload, ready: "10:00", due: "11:30", weight: 3, stopover: 12, min_stopover: 6, lat: 45.031,
     lon: 7.686}
  - {name: Empties, place: Dairy, after: Hotel, due: "12:30", stopover: 8, min_stopover: 5}
travel:  # Depot, Mill, Bakery, Dairy, Hotel and School: a stop with a `place` has no row.
  - [0, 19, 9, 17, 12, 13]
  - [20, 0, 15, 21, 26, 28]
  - [9, 15, 0, 22, 19, 14]
  - [17, 21, 21, 0, 13, 27]
  - [12, 27, 19, 13, 0, 19]
  - [13, 28, 14, 28, 18, 0]
schedules:
  current: [Mill, Bakery, Dairy, Hotel, Reload, School, Empties]
traffic:
  weekday:
    noise: {distribution: lognormal, cv: 0.2}
    stopover_noise: {distribution: lognormal, cv: 0.4}
    stops: [{at: [Mill], stopover_noise: {distribution: exponential}}]
    travel_by_time:
      - from: "07:30"
        to: "09:00"
        travel:
          - [0, 23, 12, 20, 16, 16]
          - [33, 0, 24, 25, 41, 40]
          - [15, 18, 0, 30, 31, 18]
          - [28, 24, 33, 0, 19, 42]
          - [20, 35, 30, 15, 0, 24]
          - [21, 36, 17, 39, 23, 0]
