-- What does each public table hold, and what does each of its columns mean?
with described as (
    select database_name, table_name, comment from duckdb_tables()
    union all
    select database_name, view_name, comment from duckdb_views()
)

select table_name, described.comment as each_row, columns.column_name, columns.comment as meaning
from duckdb_columns() as columns
inner join described using (database_name, table_name)
where database_name = current_database() and described.comment not like 'Internal.%'
order by table_name, columns.column_index
