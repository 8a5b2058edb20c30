-- One row per information level: what a ranking at that level knows, in words.
-- key: information
select information, label, position
from (
    values
    ('full', 'Boat counts and infestation known', 1),
    ('low_social', 'Routes and infestation known, boat counts unknown', 2),
    ('low_ecological', 'Boat counts known, infestation unknown', 3),
    ('low_both', 'Only routes known', 4),
    ('minimal', 'Only routes known, not their direction', 5),
    ('none', 'Nothing known', 6)
) as levels (information, label, position)
