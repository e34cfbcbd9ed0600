variables: { x: {}, y: {} }
minimize: x + y
subjectTo:
  - x^2 + y^2 <= 2
