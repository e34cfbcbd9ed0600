# The chance that a weld cracks, from its cooling rate and the steel's carbon. The data are made up.
tables:
  welds: welds.csv
parameters:
  ridge: 0.01
variables:
  bias: {}
  weight: { size: 2 }
expressions:
  score: bias + weight[0]*welds.cooling + weight[1]*welds.carbon
  chance: sigmoid(score)
minimize: mean(softplus(score) - welds.cracked*score) + ridge*sum(weight^2)
