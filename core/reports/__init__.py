"""Results put together for someone else to read: tables, workbooks and CSV."""
