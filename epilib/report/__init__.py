"""What a notebook shows and keeps: figures, tables, equations and checked claims."""
