{{ config(materialized='table') }}

SELECT day, sum(quantity) AS items, sum(amount) AS revenue FROM {{ ref('sales') }} GROUP BY day
