# A morning round of 12 stops, small enough to cover every order. Places and due dates are invented.
format: 1
name: Town round
start: "08:00"
stopover_cost: 0.5
stops:
  - {name: Depot, due: "13:30", lat: 45.070, lon: 7.680}
  - {name: Bakery, due: "12:30", weight: 3, stopover: 15, min_stopover: 7, lat: 45.065, lon: 7.737}
  - {name: Pharmacy, due: "09:45", weight: 3, stopover: 10, min_stopover: 5, lat: 45.084, lon: 7.727}
  - {name: School, due: "11:00", weight: 2, stopover: 8, min_stopover: 4, lat: 45.031, lon: 7.686}
  - {name: Hotel, due: "11:30", weight: 3, stopover: 8, min_stopover: 4, lat: 45.121, lon: 7.705}
  - {name: Clinic, due: "11:30", weight: 1, stopover: 10, min_stopover: 5, lat: 45.106, lon: 7.610}
  - {name: Florist, due: "10:00", weight: 1, stopover: 8, min_stopover: 4, lat: 45.081, lon: 7.724}
  - {name: Garage, due: "11:00", weight: 1, stopover: 12, min_stopover: 6, lat: 45.072, lon: 7.702}
  - {name: Bookshop, due: "09:15", weight: 1, stopover: 15, min_stopover: 7, lat: 45.065, lon: 7.645}
  - {name: Canteen, due: "12:00", weight: 2, stopover: 8, min_stopover: 4, lat: 45.050, lon: 7.637}
  - {name: Grocer, due: "09:15", weight: 1, stopover: 12, min_stopover: 6, lat: 45.077, lon: 7.617}
  - {name: Town hall, due: "12:30", weight: 2, stopover: 8, min_stopover: 4, lat: 45.058, lon: 7.753}
  - {name: Workshop, due: "10:00", weight: 1, stopover: 8, min_stopover: 4, lat: 45.117, lon: 7.608}
travel: {speed_kmh: 24, detour: 1.35}
traffic:
  calm:
    noise: {distribution: lognormal, cv: 0.15}
  rush-hour:
    noise: {distribution: lognormal, cv: 0.3}
    start_delay: {distribution: uniform, min: 0, max: 15}
    speed: [{from: "08:00", to: "09:30", factor: 0.7}]
  incidents:
    noise: {distribution: lognormal, cv: 0.2}
    incidents: {probability: 0.06, delay: {distribution: exponential, mean: 25}}
  weather:
    noise: {distribution: lognormal, cv: 0.2}
    day: {distribution: lognormal, cv: 0.2}
replications: 4000
