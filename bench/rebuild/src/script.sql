CREATE TABLE orders (
    id BIGINT PRIMARY KEY, customer INT NOT NULL REFERENCES customers (id), note VARCHAR(200),
    total DECIMAL(10, 2) DEFAULT 0 CHECK (total >= 0), placed TIMESTAMP, UNIQUE (customer, placed)
);
CREATE INDEX by_customer ON orders (customer, placed DESC);
INSERT INTO orders (id, customer, note, total) VALUES (1, 7, 'leave at the door', 12.50), (2, 9, NULL, 80);
UPDATE stock SET count = count - 1, changed = CURRENT_TIMESTAMP WHERE item IN (3, 5, 8) AND count > 0;
DELETE FROM sessions WHERE seen < NOW() - INTERVAL '30' DAY OR revoked IS NOT NULL;
SELECT c.name, COUNT(*) AS orders, SUM(o.total * (1 - c.discount)) AS spent
FROM customers AS c JOIN orders AS o ON o.customer = c.id LEFT JOIN returns AS r ON r.order_id = o.id
WHERE o.placed BETWEEN '2025-01-01' AND '2025-06-30' AND r.id IS NULL AND c.name NOT LIKE 'test%'
GROUP BY c.name HAVING COUNT(*) > 2 ORDER BY spent DESC LIMIT 20;
WITH ranked AS (
    SELECT item, region, RANK() OVER (PARTITION BY region ORDER BY sold DESC) AS place FROM sales
)
SELECT item, CASE WHEN place = 1 THEN 'gold' WHEN place = 2 THEN 'silver' ELSE CAST(place AS TEXT) END
FROM ranked WHERE EXISTS (SELECT 1 FROM stock WHERE stock.item = ranked.item)
UNION ALL SELECT item, 'new' FROM arrivals;
ALTER TABLE customers ADD COLUMN vip BOOLEAN DEFAULT FALSE;
