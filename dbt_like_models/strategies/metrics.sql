-- One row per metric, with its name in words.
-- key: metric
select metric, label, position
from (
    values
    ('degree', 'Degree', 1),
    ('hub_plus_authority', 'Hub + authority', 2),
    ('hub_times_authority', 'Hub × authority', 3),
    ('pagerank', 'PageRank', 4),
    ('betweenness', 'Betweenness', 5),
    ('random', 'Random', 6)
) as named (metric, label, position)
