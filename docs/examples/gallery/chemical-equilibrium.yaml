# Steam reforming of methane near 1000 K: the mixture of least Gibbs energy that keeps every atom.
# The energies of formation, over RT, are made up to be of a realistic size.
sets:
  species: [CH4, H2O, CO, CO2, H2]
  elements: [C, H, O]
parameters:
  energy: { CH4: 2.3, H2O: -23.2, CO: -24.1, CO2: -47.6, H2: 0 }
  feed: { CH4: 2, H2O: 3, CO: 0, CO2: 0, H2: 0 }
  atoms:
    C: { CH4: 1, H2O: 0, CO: 1, CO2: 1, H2: 0 }
    H: { CH4: 4, H2O: 2, CO: 0, CO2: 0, H2: 2 }
    O: { CH4: 0, H2O: 1, CO: 1, CO2: 2, H2: 0 }
  pressure: 1 # bar
variables:
  moles: { size: species, min: 0, start: 1 }
minimize: sum(moles*(energy + log(pressure*moles/sum(moles))))
subjectTo:
  balance: atoms @ moles == atoms @ feed
