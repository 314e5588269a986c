compare:
  collectRows: 10000
  fetchRows: 100000
  megabytes: 48
  countRows: 20000000
  sampleRows: 10
causes:
  budgetSeconds: 180
  reproducer: true
