packages:
  - packages/*
  - examples/*
ignoredBuiltDependencies:
  - "@serialport/bindings-cpp"
onlyBuiltDependencies:
  - esbuild
