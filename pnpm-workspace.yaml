packages:
  - packages/*
  - examples/*
ignoredBuiltDependencies:
  # Optional, and BullMQ works without it.
  - msgpackr-extract
# So that a plugin anywhere in a checkout can import them.
publicHoistPattern:
  - '@cubewalk/*'
