# The best expected return from four independent assets, within a limit on risk.
# Try another limit with --set riskLimit=0.06.
parameters:
  gain: [0.03, 0.07, 0.10, 0.15]
  volatility: [0.02, 0.10, 0.18, 0.35]
  riskLimit: 0.1
variables:
  share: { size: 4, min: 0, max: 0.45 }
maximize: dot(gain, share)
subjectTo:
  budget: sum(share) == 1
  risk: norm(volatility * share) <= riskLimit
