# The mix of least variance that reaches a target return. The data are made up.
sets:
  assets: [bonds, property, shares, gold]
parameters:
  gain: { bonds: 0.03, property: 0.06, shares: 0.09, gold: 0.04 }
  covariance:
    - [0.0025, 0.0010, 0.0008, 0.0005]
    - [0.0010, 0.0144, 0.0108, 0.0009]
    - [0.0008, 0.0108, 0.0324, -0.0027]
    - [0.0005, 0.0009, -0.0027, 0.0225]
  target: 0.055
variables:
  share: { size: assets, min: 0 }
expressions:
  variance: share @ covariance @ share
  volatility: sqrt(variance)
minimize: variance
subjectTo:
  budget: sum(share) == 1
  return: gain @ share >= target
