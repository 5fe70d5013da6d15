# Every key of a fleet. Later versions must read this file as it is.
format: 1
start: "08:00"
return: false
stopover_cost: 0.5
stops:
  - {name: Yard, due: "17:00"}
  - {name: Mill, stopover: 20}
  - {name: Bakery, after: Mill, stopover: 10, min_stopover: 5}
  - {name: Mill again, place: Mill, stopover: 20}
  - {name: Farm, weight: 2}
  - {name: Garage, place: Yard}
  - {name: School}
vehicles:
  - {name: Van 1, route: [Mill, Bakery], end: Yard}
  - {name: Van 2, route: [Mill again], leave: "08:15"}
  - {name: Van 3, route: School, depot: Farm, end: Garage, leave: 30, due: 240}
docks: {Mill: 1}
travel: [[0, 20, 35, 9, 8], [22, 0, 18, 7, 6], [33, 17, 0, 5, 4], [9, 7, 5, 0, 3], [8, 6, 4, 2, 0]]
