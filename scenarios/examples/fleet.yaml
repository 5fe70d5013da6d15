# A wholesaler's five vans. Four load flour at a mill with one dock, so they queue, and the last of them meet the rush
# hour. The fifth sets out from a dairy. Places, times and prices are invented.
format: 1
name: Five vans
start: "06:00"
duration_cost: 0.3
stopover_cost: 0.8
stops:
  - {name: Yard, due: "09:30", lat: 45.070, lon: 7.680}
  - {name: Dairy, lat: 45.010, lon: 7.745}
  - {name: Mill, stopover: 20, lat: 45.088, lon: 7.652}
  - {name: Bakery, after: Mill, due: "07:15", weight: 3, stopover: 12, min_stopover: 8, lat: 45.112, lon: 7.668}
  - {name: Pizzeria, after: Mill, due: "08:15", stopover: 10, min_stopover: 6, lat: 45.131, lon: 7.700}
  - {name: Hospital, after: Mill, due: "07:45", weight: 4, stopover: 15, min_stopover: 10, lat: 45.118, lon: 7.722}
  - {name: Grocer, after: Mill, due: "08:30", stopover: 8, lat: 45.101, lon: 7.706}
  - {name: Cafe, after: Mill, due: "08:15", weight: 2, stopover: 6, lat: 45.093, lon: 7.690}
  - {name: Mill for West, place: Mill, stopover: 20}
  - {name: Pastry shop, after: Mill for West, due: "07:30", weight: 3, stopover: 10, min_stopover: 6,
     lat: 45.094, lon: 7.612}
  - {name: Barracks, after: Mill for West, due: "08:30", stopover: 15, min_stopover: 10, lat: 45.077, lon: 7.585}
  - {name: School, after: Mill for West, due: "08:00", weight: 3, stopover: 12, min_stopover: 8,
     lat: 45.062, lon: 7.610}
  - {name: Deli, after: Mill for West, due: "09:00", stopover: 8, lat: 45.071, lon: 7.634}
  - {name: Bistro, after: Mill for West, due: "08:45", weight: 2, stopover: 8, lat: 45.060, lon: 7.655}
  - {name: Mill for South, place: Mill, stopover: 20}
  - {name: Hotel, after: Mill for South, due: "08:00", weight: 3, stopover: 12, min_stopover: 8,
     lat: 45.047, lon: 7.650}
  - {name: Factory, after: Mill for South, due: "09:00", stopover: 15, min_stopover: 10, lat: 45.022, lon: 7.622}
  - {name: Nursery, after: Mill for South, due: "08:30", weight: 3, stopover: 8, lat: 45.015, lon: 7.660}
  - {name: Market, after: Mill for South, due: "09:15", weight: 2, stopover: 12, min_stopover: 8,
     lat: 45.036, lon: 7.678}
  - {name: Kiosk, after: Mill for South, due: "09:45", stopover: 6, lat: 45.054, lon: 7.684}
  - {name: Mill for East, place: Mill, stopover: 20}
  - {name: Station, after: Mill for East, due: "08:15", weight: 2, stopover: 10, min_stopover: 6,
     lat: 45.081, lon: 7.698}
  - {name: College, after: Mill for East, due: "08:30", weight: 3, stopover: 15, min_stopover: 10,
     lat: 45.086, lon: 7.742}
  - {name: Inn, after: Mill for East, due: "09:30", stopover: 10, min_stopover: 6, lat: 45.068, lon: 7.760}
  - {name: Care home, after: Mill for East, due: "09:15", weight: 3, stopover: 10, min_stopover: 6,
     lat: 45.057, lon: 7.722}
  - {name: Cheese shop, due: "07:30", stopover: 10, min_stopover: 6, lat: 45.029, lon: 7.716}
  - {name: Clinic, due: "07:30", weight: 4, stopover: 10, min_stopover: 6, lat: 45.044, lon: 7.741}
  - {name: Gelateria, due: "08:30", stopover: 12, min_stopover: 8, lat: 45.050, lon: 7.700}
  - {name: Canteen, due: "08:15", weight: 3, stopover: 12, min_stopover: 8, lat: 45.062, lon: 7.706}
  - {name: Tea room, due: "08:45", weight: 2, stopover: 8, lat: 45.075, lon: 7.668}
vehicles:
  - {name: North, route: [Mill, Bakery, Pizzeria, Hospital, Grocer, Cafe]}
  - {name: West, leave: "06:05", route: [Mill for West, Pastry shop, Barracks, School, Deli, Bistro]}
  - {name: South, leave: "06:15", route: [Mill for South, Hotel, Factory, Nursery, Market, Kiosk]}
  - {name: East, leave: "06:30", route: [Mill for East, Station, College, Inn, Care home]}
  - {name: Milk, depot: Dairy, end: Yard, leave: "06:45", route: [Cheese shop, Clinic, Gelateria, Canteen, Tea room]}
docks: {Mill: 1}
travel: {speed_kmh: 28, detour: 1.3}
traffic:
  weekday:
    noise: {distribution: lognormal, cv: 0.2}
    day: {distribution: lognormal, cv: 0.15}
    start_delay: {distribution: exponential, mean: 4}
    speed: [{from: "07:30", to: "09:00", factor: 0.7}]
    stopover_noise: {distribution: lognormal, cv: 0.3}
