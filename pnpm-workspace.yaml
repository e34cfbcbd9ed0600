packages:
  - packages/*
  - benchmarks
  - docs
  - tools

catalog:
  fast-check: ^4.11.0
  ml-matrix: ^6.12.0

overrides:
  # The later version needs Node 22.
  knip>strip-json-comments: 5.0.3
  # The version whose types VitePress bundles, so that its plugins type-check.
  "@types/markdown-it": 14.1.2

ignoredBuiltDependencies:
  - esbuild

shellEmulator: true
updateNotifier: false
verifyDepsBeforeRun: install
