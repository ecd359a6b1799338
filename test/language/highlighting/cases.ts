// Text in which «» marks all that is of one kind. Every editor's grammar must agree with it.

export const CASES = {
  keyword: [
    "«source» s { source: string, window: int, count: int, if: bool } eventTime(from)",
    "«output» output = source -> «keyBy» source, window -> «window» count(3)",
    "«stream» s = t → «filter» filter && map -> «map» { source, test, state, emit, else, for }",
    "-> «aggregate» {\n  source\n  window\n  result\n  return: count(where: let)\n}",
    "«output» o = s ->\n  «trigger» count(5) -> «evictor» time(1m) -> «lateData» stream",
    "-> «map» { a: e.source, b: e?.return, c: `source x`, d: sourced, e: 温度source }",
    "-> mapped x -> mapé x -> map温度 x",
    '«import» { source «as» s, from } «from» "./a.ts"\n«test» "if x" { send(test) }',
    "«fn» f(x: «typeof» y) {\n  «for» source «in» xs { «let» in = 1; «emit» in }\n}",
    "«if» result { «return» } «else if» !add { «return» state } «else» { state = 1 }",
    "«aggregate» a(x: int): int {\n  «state» n = 0\n  «add» { n += 1 }\n  «merge»(o) { add(o) }\n}",
    "«trigger» t() { «onElement»(e) { } }\n«evictor» e() { «before»(rows) { } }",
    "«assigner» a() { «assign»(e, t) { «emit» { start: t } } }\n«const» 温度 = 1; «keyState» k = 2",
    "// source s {\n/* output o = s\n-> map x */ «const» a = 'let x'",
    // Half-typed.
    "«source» s { at: timestamp(unit:\n«output» o = s -> «filter» (\n  -> «map» {",
    '«fn» f(x: [\n«const» a = "open\nconst `open\n«const» b = 1',
    "«output» o = s ->\n«output» p = s -> «window»",
  ],
  type: [
    "source s { timestamp: «timestamp», duration: «duration»?, a: { b: [«int»] } } eventTime(timestamp)",
    "source s {\n  a: { b: «bool» }\n  `c d`: «string» // int\n}\n-> map { d: duration, t: [timestamp] }",
    "fn f(duration: «float»): «int» { let x: «int» = duration; return { a: duration } }",
    "source s { a: «int»\noutput o = s -> map { a: duration }",
  ],
  number: [
    "«250ms» + «1h30m» - «1d» * «1_000» / «1.5e-3» + -«8h»",
    "x1 + é5s + 5sec + `5s` + '5s' + xs[«0»]",
  ],
  string: ['f(«"a // b"», «\'c " d\'», `e"f`) // "g"', '«"open»\nx + «"a\\"b\\\\"» + y'],
  comment: ['a / b «// c»\n"/* d */" `//` «/* e»\n«f */» g'],
  builtIn: [
    "-> window «count»(3) -> aggregate { count: «count»(), n: count, m: mine(«round»(x)) }",
    "source s { a: int } «processingTime»\n-> window «global» -> map { global, processingTime }",
  ],
  constant: ["{ null: «null», a: b ? «true» : e.false, fire }", "return a ? «fire» : «continue»"],
};

export const unmarked = (text) => text.replace(/[«»]/g, "");

/** Editors differ over whether the space between two marked words is marked. */
export const joined = (text) => text.replaceAll("\n", "").replace(/»( ?)«/g, "$1");
