// The job's own pieces. Every `merge` is true to its `add`, so that any plan may use it.

export const SUM_OF_SQUARES = `aggregate sumOfSquares(v: float): float {
  state total = 0.0
  add { total += v * v }
  merge(other) { total += other.total }
  result { return total }
}`;

export const SPREAD = `aggregate spread(v: int): int? {
  state low: int? = null
  state high: int? = null
  add { low = least(low ?? v, v); high = greatest(high ?? v, v) }
  merge(other) {
    if other.low == null { return }
    low = least(low ?? other.low, other.low)
    high = greatest(high ?? other.high, other.high)
  }
  result { return high - low }
}`;

/** It merges, but its sides cannot be swapped. */
export const TRAIL = `aggregate trail(v: int): string {
  state text = ""
  add { text = text + string(v) + ";" }
  merge(other) { text = text + other.text }
  result { return text }
}`;

export const ODD_COUNT = `aggregate oddCount(v: int): int {
  state odd = 0
  add { if v % 2 != 0 { odd += 1 } }
  result { return odd }
}`;

export const DIGEST = `aggregate digest(v: int, base: int): int {
  state hash = 7
  add { hash = (hash * base + v) % 1000003 }
  result { return hash }
}`;

export const everyOrEnd = (time: "Event" | "Processing") => `trigger everyOr${time}End(limit: int) {
  state seen = 0
  onElement(e) {
    set${time}Timer(window.end - 1ms)
    seen += 1
    if seen >= limit { seen = 0; return fire }
  }
  on${time}Time(t) { if t == window.end - 1ms { return fire } }
  onMerge(other) { seen += other.seen; set${time}Timer(window.end - 1ms) }
}`;

export const BY_VALUE = `trigger byValue(limit: int) {
  onElement(e) {
    if e.n > limit + 4 { return fireAndPurge }
    if e.n > limit { return fire }
    if e.n < -3 { return purge }
  }
  onMerge(other) { }
}`;

export const AFTER_QUIET = `trigger afterQuiet(wait: duration) {
  state due: timestamp? = null
  onElement(e) {
    let old = due
    if old != null { deleteEventTimer(old) }
    due = e.at + wait
    setEventTimer(e.at + wait)
  }
  onEventTime(t) { if t == due { due = null; return fire } }
}`;

export const DROP_BELOW = `evictor dropBelow(lowest: int) {
  before(rows) { return rows.filter(r => r.n >= lowest) }
}`;

export const TRIM_BOTH = `evictor trimBoth(most: int) {
  before(rows) { return rows.slice(0, most) }
  after(rows) { return rows.filter((r, i) => i % 2 == 0) }
}`;

export const KEEP_LARGEST = `evictor keepLargest(most: int) {
  after(rows) {
    if rows.length <= most { return rows }
    return rows.sortBy(r => r.n).slice(-most)
  }
}`;

export const FIRST_HALF = `assigner firstHalf(period: duration) {
  assign(e, t) {
    let start = floor(t, period * 2)
    if t < start + period { emit { start, end: start + period } }
  }
}`;

export const TWO_SIZES = `assigner twoSizes(period: duration) {
  assign(e, t) {
    emit { start: floor(t, period), end: floor(t, period) + period }
    emit { start: floor(t, period * 3), end: floor(t, period * 3) + period * 3 }
  }
}`;

export const SIZED_BY_ROW = `assigner sizedByRow(period: duration) {
  assign(e, t) {
    for i in range(0, abs(e.n) % 3) {
      emit { start: floor(t, period), end: floor(t, period) + period * (i + 1) }
    }
  }
}`;
