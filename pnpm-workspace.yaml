packages:
  - packages/*
  - examples/*
ignoredBuiltDependencies:
  # Optional, and BullMQ works without it.
  - msgpackr-extract
  # Its script downloads GPU libraries. The CPU runtime is in the package.
  - onnxruntime-node
# So that a plugin anywhere in a checkout can import them.
publicHoistPattern:
  - '@cubewalk/*'
