start: "08:00"
stops: [D, M, {name: A, after: M}, {name: N, place: M}, E]
travel: [[0, 1, 2, 3], [1, 0, 2, 3], [1, 2, 0, 3], [1, 2, 3, 0]]
docks: {M: 1}
vehicles: [{name: V, route: [M, A], end: E, due: 90}, {name: W, route: N, depot: E, leave: "08:15"}]
