timeLimitSeconds: 900
spark:
  settings: {}
  memory: 2g
  gpu: auto
  startSeconds: 180
  prepareSeconds: 3600
  idleMinutes: 30
taxi:
  rows: 2000000
  seed: 2024
targets: {}
