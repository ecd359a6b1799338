import { BOUNDS, rule, twoSources } from "./rule.js";

const joined = (window: string, head = "join(s, t)", result = "map { left: s.id, right: t.id }") =>
  twoSources(`${head} -> keyBy k -> window ${window} -> ${result}`);

rule(
  "a join pairs rows with the left side outermost, once both watermarks pass",
  joined("tumbling(10ms)"),
  "t.c a t.d b w9",
  "t.w9 => a c; a d; b c; b d",
  "held => nothing",
);
rule("rows of other keys or windows do not pair", joined("tumbling(10ms)"), "a t.y/b t.c@10 end");
rule(
  "a pair comes once for each window that it shares",
  joined("sliding(10ms, 5ms)"),
  "a@6 t.b@7 t.c@11 end => a b; a b; a c",
);
rule(
  "a late firing repeats the pairs",
  joined("tumbling(10ms) -> allowedLateness 9ms"),
  "a t.b w9 t.w9 => a b",
  "t.c => a b; a c",
);
rule("both sides build the sessions", joined("session(10ms)"), "a@0 t.b@10 c@20 end => a b; c b");
rule(
  "triggers and evictors see both sides mixed",
  joined("global() -> trigger count(3) -> evictor count(2)"),
  "a b t.c => b c",
);
rule(
  "a left join keeps left rows that have no partner",
  joined("tumbling(10ms)", "join(s, t, kind: left)"),
  "a@1 b@11 t.c@12 t.d@21 end => a null; b c",
);
rule(
  "pairs can be aggregated",
  joined("tumbling(10ms)", "join(s, t)", "aggregate { k, n: count(), total: sum(s.v * t.v) }"),
  "a:1 b:2 t.c:10 d@11 end => x 2 30",
);
rule(
  "coGroup fires with one side empty",
  joined(
    "tumbling(10ms)",
    "coGroup(s, t)",
    "aggregate { left: collect(s.id), right: collect(t.id) }",
  ),
  "a t.b c t.d@11 end => ac b; [] d",
);
rule(
  "pairs are stamped with the window's last millisecond",
  joined("tumbling(10ms)", "join(s, t)", `map { s.id } -> window tumbling(1ms) -> ${BOUNDS}`),
  "a@1 t.b@2 end => 9 10 a",
);
