packages:
  - packages/*
  - benchmarks
  - docs

catalog:
  fast-check: ^4.11.0
  ml-matrix: ^6.12.0

shellEmulator: true
updateNotifier: false
verifyDepsBeforeRun: install
