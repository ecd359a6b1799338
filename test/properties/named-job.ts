// One job with every kind of name in it. Renaming must change nothing but the names in its results.

/** `#role` is a name, and `"#role"` a string. */
const TEMPLATE = `
source #source {
  #keyField: string, #timeField: timestamp, #intField: int, #floatField: float?, #unreadField: string
} eventTime(#timeField)
source #nestedSource { #keyField: string, #timeField: timestamp, #record: { #inner: int } } eventTime(#timeField)

const #const = 2
const #textConst = "#text"
fn #fn(#parameter: int): int { let #local = #parameter * #const; return #local + 1 }

aggregate #aggregate(#input: int): int {
  state #total = 0
  state #calls = 0
  add { #total += #input; #calls += 1 }
  merge(#other) { #total += #other.#total; #calls += #other.#calls }
  result { return #total * 100 + #calls }
}
aggregate #tally(#input: int): int {
  state #calls = 0
  add { #calls += #input }
  result { return #calls }
}
trigger #trigger(#limit: int) {
  state #seen = 0
  onElement(#element) {
    #seen += #element.#intField
    if #seen >= #limit { #seen = 0; return fire }
  }
  onMerge(#other) { #seen += #other.#seen }
}
evictor #evictor(#limit: int) {
  before(#rows) { return #rows.filter(#item => #item.#intField != #limit) }
}
assigner #assigner(#period: duration) {
  assign(#element, #moment) {
    let #local = #moment - (#moment - #element.#timeField)
    emit { start: #local, end: #local + #period }
  }
}

stream #stream = #source -> filter #keyField != "#skipped"
  -> map { #keyField, #intField, #floatField, #mapped: #fn(#intField) }

output #gridOutput = #stream -> keyBy #keyField, #key: #intField % 2 -> window tumbling(10ms)
  -> lateData #late
  -> aggregate { #keyField, #key, #result: sum(#floatField), #second: #tally(#mapped), #third: #textConst }
output #sessionOutput = #source -> keyBy #keyField -> window session(5ms)
  -> trigger any(#trigger(3), eventTime())
  -> aggregate { #keyField, #result: #aggregate(#intField), #second: count(where: #keyField == "#keyValue") }
output #processOutput = #source -> keyBy #key: #keyField -> window #assigner(5ms) -> evictor #evictor(2)
  -> process (#rows) {
    state #windowState = 0
    keyState #keyState = 0
    for #item in #rows { #windowState += #fn(#item.#intField); #keyState += 1 }
    emit { #key, #windowState, #keyState, #result: #rows }
  }
output #foldOutput = #stream -> window sliding(20ms, 10ms)
  -> fold 0, (#soFar, #element) => #soFar + #element.#mapped
  -> process (#value) { emit { #value, #result: "#text" } }
output #joinOutput = join(#left: #source, #right: #nestedSource) -> keyBy #keyField -> window tumbling(10ms)
  -> map { #keyField, #result: #left.#intField + #right.#record.#inner, #second: #right.#record }
output #lateOutput = #late
`;

/** A text for each role. */
export type Names = Readonly<Record<string, string>>;

const rolesIn = (text: string) => [
  ...new Set([...text.matchAll(/#(\w+)/g)].map(([, role]) => role)),
];
export const ROLES = [...rolesIn(TEMPLATE), "file"];
/** These may be any string at all. */
export const TEXT_ROLES = ["text", "skipped", "keyValue", "file"];
export const PLAIN: Names = Object.fromEntries(ROLES.map((role) => [role, `${role}Name`]));

export function jobText(names: Names) {
  return TEMPLATE.replace(/"#(\w+)"|#(\w+)/g, (_, literal, role) =>
    literal ? JSON.stringify(names[literal]) : `\`${names[role]}\``,
  );
}

export function inputRows(names: Names) {
  const keys = [names.keyValue, names.text, names.keyValue, names.skipped];
  const times = [1, 2, 4, 5, 11, 12, 3, 14, 27, 28];
  const common = (at: number, index: number) => ({
    [names.keyField]: keys[index % keys.length],
    [names.timeField]: at,
  });
  return {
    flat: times.map((at, index) => ({
      ...common(at, index),
      [names.intField]: index,
      [names.floatField]: index % 3 === 0 ? null : index / 4,
      [names.unreadField]: names.text,
    })),
    nested: times.map((at, index) => ({
      ...common(at, index),
      [names.record]: { [names.inner]: index },
    })),
  };
}

/** The plain job's JSON output, as the job with these names must give it. */
export function renamed(output: string, names: Names) {
  return output.replace(/"(\w+)Name"/g, (_, role) => JSON.stringify(names[role]));
}
