# The lightest steel cantilever of five square segments whose tip sags by at most 10 mm.
# Units are N and mm. The data are made up.
parameters:
  load: 2000
  stiffness: 210000
  strength: 160
  density: 7.85e-6
  arm: [1500, 1200, 900, 600, 300, 0] # from each joint to the tip
variables:
  side: { size: 5, min: 10, start: 60 }
expressions:
  sag: sum(-4*load*diff(arm^3)/(stiffness*side^4))
  stress: 6*load*arm[:-1]/side^3
minimize: density*sum(-diff(arm)*side^2)
subjectTo:
  stiff: sag <= 10
  strong: stress <= strength
