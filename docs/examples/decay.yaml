parameters:
  t: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]
  y: [10.2, 7.1, 5.6, 3.9, 3.3, 2.4, 2.2, 1.6, 1.6, 1.3]
variables:
  a: { start: 5 }
  k: { start: 1, min: 0 }
  c: { start: 0 }
minimize: sum((a*exp(-k*t) + c - y)^2)
