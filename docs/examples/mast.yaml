# Where should a radio mast stand, so that it reaches four villages with the least range?
# It must stay east of the river, and within 2 km of the substation at (6, 1).
variables:
  east: {}
  north: {}
  range: { min: 0 }
minimize: range
subjectTo:
  Ashby: norm(east - 0, north - 0) <= range
  Brook: norm(east - 8, north - 1) <= range
  Cliff: norm(east - 3, north - 7) <= range
  Dale: norm(east - 7, north - 5) <= range
  river: east >= 2 + north/2
  substation: (east - 6)^2 + (north - 1)^2 <= 2^2
