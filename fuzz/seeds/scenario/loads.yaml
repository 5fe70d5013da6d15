late_cost: 15
capacity: [70, 2]
stops:
  - {name: D, due: 90, late_cost: 5}
  - {name: A, deliver: [40, 1], collect: [10, 0.5], unloaded_at: R}
  - {name: R, place: D}
  - {name: B, due: 30, late_cost: 0, deliver: [65, 2], loaded_at: R}
travel: [[0, 5, 6], [5, 0, 7], [6, 7, 0]]
