# Flour from three mills to four bakeries, in tonnes, at the least cost. The data are made up.
sets:
  mills: [river, hill, port]
  bakeries: [north, east, south, west]
parameters:
  capacity: { river: 130, hill: 80, port: 130 }
  order: { north: 70, east: 90, south: 60, west: 100 }
  freight:
    river: { north: 4, east: 6, south: 9, west: 5 }
    hill: { north: 3, east: 8, south: 7, west: 9 }
    port: { north: 10, east: 5, south: 4, west: 8 }
variables:
  flour: { size: [mills, bakeries], min: 0 }
minimize: sum(freight*flour)
subjectTo:
  milled: sum(flour[m, :]) <= capacity[m] for m in mills
  delivered: sum(flour[:, b]) >= order[b] for b in bakeries
