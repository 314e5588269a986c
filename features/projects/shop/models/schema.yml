version: 2

models:
  - name: daily
    columns:
      - name: day
        data_tests: [unique, not_null]
