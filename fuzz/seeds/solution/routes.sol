Route #1: 2 1
Route #2: 1
Cost 9
