"""The ways to write each workload that came near the fastest, the likeliest to win first."""

from collections.abc import Callable

import polars as pl
from polars import Expr, LazyFrame, Series, col

Variants = dict[str, Callable[[], LazyFrame]]

FIGURES = {"n": pl.len(), "total": col.value.sum(), "highest": col.value.max()}
MERGED = {"n": col.n.sum(), "total": col.total.sum(), "highest": col.highest.max()}


def queries_of(workload: str, scan: Callable[..., LazyFrame], size: int, slide: int) -> Variants:
    def readings() -> LazyFrame:
        return scan("readings", "sensor", "value")

    match workload:
        case "tumbling" | "meters":
            return {"only": lambda: results(tumbling(readings(), 60_000))}
        case "irregular":
            rows = scan("readings", "device", "value").drop_nulls("value").unnest("device")
            return {"only": lambda: results(tumbling(rows, 60_000))}
        case "sliding":
            return sliding(tumbling(readings(), slide), size, slide)
        case "sessions":
            return sessions(readings(), "sensor", 12_000, ["sensor", iso(col.start), *FIGURES])
        case "q11":
            end = iso(col.latest + 10_000).alias("end")
            fields = ["bidder", col.n.alias("bids"), iso(col.start), end]
            return sessions(scan("bids", "bidder"), "bidder", 10_000, fields)
        case "sliding-count":
            return {"only": lambda: sliding_count(readings())}
        case "evictor":
            return {"only": lambda: evictor(readings())}
        case "q5":
            slices = scan("bids", "auction").group_by("auction", start=floor(2000)).len("bids")
            counts = expand(slices, 10_000, 2000).group_by("auction", "start").agg(col.bids.sum())
            return highest(counts, "bids", ["auction", bound(col.start), "bids"])
        case "q7":
            bids = scan("bids", "auction", "bidder", "price").with_columns(start=floor(10_000))
            return highest(bids, "price", ["auction", "bidder", "price", iso(col.t).alias("at")])
        case "q8":
            people = scan("people", "id", "name").select("id", "name", start=floor(10_000))
            sellers = scan("auctions", "seller").select(id="seller", start=floor(10_000))
            # A person registers once, so there is nothing to group.
            joined = people.join(sellers, on=["id", "start"], how="semi")
            return {"only": lambda: joined.with_columns(bound(col.start))}
    raise ValueError(f"Polars has no query for {workload}")


def iso(times: Expr) -> Expr:
    return times.cast(pl.Datetime("ms")).dt.to_string("%FT%T%.3fZ")


def bound(times: Expr) -> Expr:
    """Twice as quick as `iso` for the bounds of windows, which many rows share."""

    def texts(batch: Series) -> Series:
        few = batch.unique()
        return batch.replace_strict(few, pl.select(iso(pl.lit(few))).to_series())

    return times.map_batches(texts, pl.String, is_elementwise=True)


def floor(size: int) -> Expr:
    return col.t // size * size


def results(windows: LazyFrame) -> LazyFrame:
    return windows.select("sensor", bound(col.start), *FIGURES)


def tumbling(rows: LazyFrame, size: int) -> LazyFrame:
    return rows.group_by("sensor", start=floor(size)).agg(**FIGURES)


def expand(slices: LazyFrame, size: int, slide: int) -> LazyFrame:
    """A copy of each slice for every window that holds it."""
    steps = pl.LazyFrame({"back": range(0, size, slide)})
    return slices.join(steps, how="cross").with_columns(col.start - col.back)


def by_key(rows: LazyFrame, key: str, order: str) -> LazyFrame:
    """Each key's rows together and in order, without sorting by the key."""
    return rows.sort(order).group_by(key).agg(pl.all()).explode(pl.exclude(key))


def rolling(slices: LazyFrame, place: Expr, width: int) -> LazyFrame:
    """Merges each slice with those of its sensor that are under `width` places before it."""
    # With the sensors far apart on one axis, a single pass serves them all.
    axis = col.sensor.rle_id().cast(pl.Int64) * 2**42 + place
    span = f"{width}i"
    sums = col("n", "total").rolling_sum_by("axis", span)
    maxima = col("^(highest|latest)$").rolling_max_by("axis", span)
    return slices.with_columns(axis=axis).with_columns(sums, maxima)


def sliding(slices: LazyFrame, size: int, slide: int) -> Variants:
    def frames() -> LazyFrame:
        # A window may start in a slice without rows, so each slice brings the empty ones before it.
        ordered = by_key(slices.with_columns(own=-col.start), "sensor", "own")
        before = pl.when(col.sensor == col.sensor.shift(-1)).then(col.own.shift(-1))
        places = pl.int_ranges("own", pl.min_horizontal(before, col.own + size), slide)
        filled = ordered.with_columns(place=places).explode("place")
        is_own = col.place == col.own
        filled = filled.with_columns(
            pl.when(is_own).then(col("n", "total")).otherwise(0),
            pl.when(is_own).then(col.highest).otherwise(float("-inf")),
            start=-col.place,
        )
        return results(rolling(filled, col.place, size))

    def dynamic() -> LazyFrame:
        every, period, offset = (f"{span}i" for span in (slide, size, slide - size))
        windows = slices.sort("start").group_by_dynamic(
            "start", every=every, period=period, offset=offset, group_by="sensor"
        )
        return results(windows.agg(**MERGED))

    def expansion() -> LazyFrame:
        return results(expand(slices, size, slide).group_by("sensor", "start").agg(**MERGED))

    return {"frames": frames, "dynamic": dynamic, "expansion": expansion}


def sessions(rows: LazyFrame, key: str, gap: int, fields: list[str | Expr]) -> Variants:
    names = list(FIGURES) if "value" in rows.collect_schema() else ["n"]

    def islands(pieces: LazyFrame, figures: dict[str, Expr]) -> LazyFrame:
        opens = (col(key) != col(key).shift()) | (col.start - col.latest.shift() > gap)
        groups = pieces.group_by(session=opens.fill_null(True).cum_sum().set_sorted())
        merged = {name: figures[name] for name in names}
        return groups.agg(col(key, "start").first(), col.latest.last(), **merged).select(fields)

    # Rows within one gap-long slice are always in one session, so fewer rows need sorting.
    slices = rows.group_by(key, slice=floor(gap)).agg(
        start=col.t.min(), latest=col.t.max(), **{name: FIGURES[name] for name in names}
    )
    single = rows.rename({"t": "start"})
    latest = col.start.alias("latest")
    return {
        "slices": lambda: islands(slices.sort(key, "start"), MERGED),
        "rows": lambda: islands(single.sort(key, "start").with_columns(latest), FIGURES),
        "lists": lambda: islands(by_key(single, key, "start").with_columns(latest), FIGURES),
    }


def sliding_count(rows: LazyFrame) -> LazyFrame:
    """Cuts each sensor's rows into tens, and merges the last ten of those."""
    whole = col.t.list.len() // 10
    lists = rows.group_by("sensor").agg("t", "value").filter(whole > 0)
    tens = lists.select(
        col.sensor.repeat_by(whole).explode(),
        col("t", "value").list.head(whole * 10).explode().reshape((-1, 10)),
        slice=pl.int_ranges(whole).explode(),
    )
    values = col.value.arr
    slices = tens.with_columns(
        latest=col.t.arr.max(), n=10, total=values.sum(), highest=values.max()
    )
    return rolling(slices, col.slice, 10).select("sensor", iso(col.latest), *FIGURES)


def evictor(rows: LazyFrame) -> LazyFrame:
    values = col.value.list
    lists = rows.group_by("sensor", start=floor(60_000)).agg("value").with_columns(values.tail(5))
    return results(lists.with_columns(n=values.len(), total=values.sum(), highest=values.max()))


def highest(rows: LazyFrame, by: str, fields: list[str | Expr]) -> Variants:
    """The rows that hold the maximum of their window."""
    cached = rows.cache()
    maxima = cached.group_by("start").agg(col(by).max())
    return {
        "over": lambda: rows.filter(col(by) == col(by).max().over("start")).select(fields),
        "join": lambda: cached.join(maxima, on=["start", by], how="semi").select(fields),
    }
