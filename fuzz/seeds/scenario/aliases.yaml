stops: [D, &a {name: A, due: 5, lat: 1, lon: 2}, {<<: *a, name: "B"}]
travel: [[0, 1, null], [1, 0, 2], [3, 4, 0]]
schedules: {s: [B, A]}
