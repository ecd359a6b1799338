"""run.py SETTING names the variants, and run.py SETTING VARIANT OUTPUT runs one."""

import json
import sys

import polars as pl

from queries import queries_of

setting = json.loads(sys.argv[1])
TEXT_FIELDS = ("sensor", "site", "status", "channel", "name", "city")


def scan(source: str, *used: str) -> pl.LazyFrame:
    """The used columns, typed, with the time as `t` in milliseconds."""
    is_iso = setting["times"] == "iso"
    types = {
        **dict.fromkeys(TEXT_FIELDS, pl.String),
        "at": pl.String if is_iso else pl.Int64,
        "device": pl.Struct({"sensor": pl.String}),
        "value": pl.Float64,
    }
    is_csv = setting["format"] == "csv"
    fields = setting["fields"][source] if is_csv else [*used, "at"]
    schema = {name: types.get(name, pl.Int64) for name in fields}
    rows = (pl.scan_csv if is_csv else pl.scan_ndjson)(setting["inputs"][source], schema=schema)
    # A known format is many times quicker than leaving times to the reader.
    parsed = pl.col.at.str.to_datetime("%Y-%m-%dT%H:%M:%S%.3fZ", time_unit="ms", cache=False)
    return rows.select(*used, t=parsed.cast(pl.Int64) if is_iso else "at")


queries = queries_of(setting["workload"], scan, setting["size"], setting["slide"])
if len(sys.argv) == 2:
    print(json.dumps(list(queries)))
else:
    queries[sys.argv[2]]().sink_ndjson(sys.argv[3], maintain_order=False, engine="streaming")
