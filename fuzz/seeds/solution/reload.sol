Route #1: 2 | 1
