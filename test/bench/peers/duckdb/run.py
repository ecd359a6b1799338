"""run.py THREADS STATEMENTS"""

import sys

import duckdb

threads, statements = sys.argv[1:]
connection = duckdb.connect(config={"threads": threads, "autoinstall_known_extensions": False})
connection.execute("SET enable_progress_bar = false")
connection.execute(statements)
