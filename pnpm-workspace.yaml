packages:
  - packages/*
  - apps/*
onlyBuiltDependencies:
  - esbuild
shellEmulator: true
