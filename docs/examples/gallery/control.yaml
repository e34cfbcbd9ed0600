# Move a crane's trolley by 5 m in 6 s with the least effort, and leave its load hanging still.
# The state is position, speed, the rope's angle and its rate. The rope is 4 m long.
parameters:
  steps: 60
  dt: 6/steps
  A: [[0, 1, 0, 0], [0, 0, 0, 0], [0, 0, 0, 1], [0, 0, -2.45, 0]]
  B: [0, 1, 0, -0.25]
  goal: [5, 0, 0, 0]
variables:
  state: { size: [steps + 1, 4] }
  push: { size: steps, min: -2, max: 2 }
minimize: dt*sum(push^2)
subjectTo:
  motion: state[k + 1, :] - state[k, :] == dt*(A @ (state[k, :] + state[k + 1, :])/2 + B*push[k]) for k in range(steps)
  start: state[0, :] == 0
  end: state[-1, :] == goal
