SELECT id, day, item, quantity, amount FROM {{ ref('orders') }} WHERE quantity > 0
