timing:
  minWarmUps: 1
  maxWarmUps: 30
  minRuns: 5
  maxRuns: 100
  budgetSeconds: 600
  thresholdPercent: 10
  confidencePercent: 95
  maxPairs: 12
