# The lowest point of a tilted plane over a disc. The optimum is -2, at (-1, -1).
variables:
  x: {}
  y: {}
minimize: x + y
subjectTo:
  - x^2 + y^2 <= 2
