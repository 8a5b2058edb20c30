-- Internal. A sum whose last digits do not depend on the order of rows or the number of threads.
-- Those digits break ties between plans, so every run must get the same ones.
create macro stable_sum(amount) as list_sum(list_sort(list(amount)))
