"""PostgreSQL plans a query by what it last saw of the tables. Having seen them nearly empty, it joins thousands of rows
each with each, and it looks again by itself only a minute or so after they have grown."""

from django.db import connection


def refresh_statistics() -> None:
    """Analyse each table that has doubled. Call it after writing in bulk: it holds up neither readers nor writers."""
    if connection.vendor != "postgresql":
        return
    with connection.cursor() as cursor:
        for table in map(connection.ops.quote_name, connection.introspection.django_table_names(only_existing=True)):
            believed = "SELECT greatest(reltuples, 0)::bigint FROM pg_class WHERE oid = %s::regclass"
            cursor.execute(f"SELECT 1 FROM {table} OFFSET 2 * ({believed}) LIMIT 1", [table])
            if cursor.fetchone():
                cursor.execute(f"ANALYZE (SKIP_LOCKED) {table}")
