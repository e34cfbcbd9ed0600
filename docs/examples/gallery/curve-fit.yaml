# An enzyme's rate against the concentration of its substrate, by the law of Michaelis and Menten.
# Huber's loss limits the pull of the bad reading at 4 mM. The data are made up.
tables:
  assay: assay.csv
variables:
  peak: { min: 0, start: 5 }
  half: { min: 0, start: 1 }
expressions:
  residual: peak*assay.substrate/(half + assay.substrate) - assay.rate
minimize: sum(huber(residual, 0.3))
