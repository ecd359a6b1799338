// Flink's corner cases, seen on Flink itself, each beside what wdsl does there.
// docs/flink-api.md states the differences.
import { describe, expect, test } from "vitest";
import { byClock, IDS, keyed, refused, rule } from "../semantics/rule.js";
import { startJob } from "../support/job-driver.js";
import { onEmbeddedFlink, onFlink } from "./support/probes.js";

const onNode = (text: string, ...script: string[]) => rule("on Node", text, ...script);
const ids = (window: string) => keyed(`${window} -> ${IDS}`);

describe("defects that wdsl does not copy", () => {
  describe("a huge allowed lateness overflows when sessions merge", () => {
    onFlink("sessionsWithEndlessLateness", "w0 a@1", "b@5 => UnsupportedOperationException");
    onNode(ids("session(10ms) -> allowedLateness 9007199254740000ms"), "w0 a@1 b@5", "w14 => ab");
  });

  describe("processing-time sessions with a gap of 1ms fail when they merge", () => {
    // `race1` moves the clock, and lets the next row overtake the timers. On Node none can.
    onFlink("shortClockSessions", "a b", "race1 c => UnsupportedOperationException");
    onFlink("shortClockSessions", "a b", "c1 c => ab", "c2 => c");
    onNode(byClock(`session(1ms) -> ${IDS}`), "a b", "c1 c => ab", "c2 => c");
  });

  describe("a row whose window equals a grown session drops that session's rows", () => {
    onFlink("dynamicSessions", "a@10:5 b@12:8 c@10:10", "w19 => c");
    onNode(ids("session(duration(v))"), "a@10:5 b@12:8 c@10:10", "w19 => abc");
  });

  describe("a continuous trigger ticks a global window for ever at the end of input", () => {
    onFlink("continuousGlobal", "a@1 w20 => a; a", "end => without end");
    onEmbeddedFlink("continuousGlobal", "a@1 end => without end");
    onNode(ids("global() -> trigger continuous(10ms)"), "a@1 w20 => a; a", "end => a");
  });

  describe("a trigger by the clock stops for good once the clock passes an open window's end", () => {
    onFlink("continuousByClock", "a c21 => a", "c30 => a", "b c41 c61 end");
    onNode(
      ids("tumbling(30ms) -> trigger continuous(20ms, time: processing)"),
      "a c21 => a",
      "c30 => a",
      "b c41 => ab",
    );
  });

  describe("a timeout deletes the timer for the window's last firing and its cleanup", () => {
    onFlink("timeout", "a c11 => a", "w29 end held => entries 1");
    onFlink("timeout", "a w29 held => a; entries 0");
    onNode(
      ids("tumbling(30ms) -> trigger timeout(eventTime(), 10ms)"),
      "a c11 => a",
      "w29 held => a; nothing",
    );
  });

  describe("min and max leak a value into an overlapping window, and sum does not", () => {
    // Of [-10, 10), [0, 20) and [10, 30), the first holds only a.
    onFlink("slidingMax", "a@5:1 b@15:7", "end => 7; 7; 7");
    onEmbeddedFlink("slidingMax", "a@5:1 b@15:7 end => 7; 7; 7");
    onFlink("slidingMin", "a@5:7 b@15:1", "end => 1; 1; 1");
    onFlink("slidingSum", "a@5:1 b@15:7", "end => 1; 8; 7");
    onNode(keyed("sliding(20ms, 10ms) -> aggregate { v: max(v) }"), "a@5:1 b@15:7 end => 1; 7; 7");
    onNode(keyed("sliding(20ms, 10ms) -> aggregate { v: min(v) }"), "a@5:7 b@15:1 end => 7; 1; 1");
  });

  describe("reduce gives null once an evictor has left nothing", () => {
    onFlink("reduceNothing", "a w29 => null");
    onNode(
      keyed("tumbling(30ms) -> evictor delta(0, (e, last) => 0) -> reduce (a, b) => b"),
      "a w29",
    );
  });
});

describe("what wdsl does as Flink does", () => {
  describe("a session that grows ticks at its old end, and off the grid from there", () => {
    const script = ["a@1 b@9 c@17 d@25 w9", "w10 => abcd", "w29", "w30 => abcd", "w34 => abcd"];
    onFlink("continuousSessions", ...script);
    onNode(ids("session(10ms) -> trigger continuous(20ms)"), ...script);
  });

  describe("merged sessions add up a count trigger's state", () => {
    onFlink("countedSessions", "a@0 a@20", "c@10 => aac");
    onNode(ids("session(10ms) -> trigger count(3)"), "a@0 a@20", "c@10 => aac");
  });

  describe("a processing timer waits until the clock is past its time", () => {
    // `delay29` is how long a real task sleeps, from time 0, for a timer at 29.
    onFlink("clockTumbling", "delay29 => 30", "a c29 b", "c30 => ab");
    onNode(byClock(`tumbling(30ms) -> ${IDS}`), "a c29 b", "c30 => ab");
  });
});

describe("deliberate differences", () => {
  describe("a periodic watermark may come too late to make a row late", () => {
    onEmbeddedFlink("tumbling", "a@1 b@40 c@2 end => ac; b");
    onNode(keyed(`tumbling(30ms) -> ${IDS}`, "", "eventTime(at)"), "a@1 b@40 c@2 end => a; b");
  });

  describe("the end of input and open processing-time windows", () => {
    onEmbeddedFlink("clockCentury", "a b end");
    onNode(byClock(`tumbling(36500d) -> ${IDS}`), "a b end => ab");
  });

  describe("the order of rows in merged sessions", () => {
    onFlink("sessions", "a@0 b@20 c@1 d@11 end => bacd");
    onNode(ids("session(10ms)"), "a@0 b@20 c@1 d@11 end => abcd");
  });

  describe("the order of keys that fire together", () => {
    onFlink("tumbling", "p/a q/b r/c s/d w29 => a; d; c; b");
    onNode(ids("tumbling(30ms)"), "p/a q/b r/c s/d w29 => a; b; c; d");
  });

  describe("rows in no window, and rows that never fire", () => {
    onFlink("holes", "a@7 end");
    onFlink("countedTumbling", "a end");
    onNode(ids("sliding(5ms, 10ms)"), "a@7 end lost => inNoWindow 1");
    onNode(ids("tumbling(30ms) -> trigger count(2)"), "a end lost => neverFired 1");
  });

  describe("null in a sum", () => {
    onFlink("slidingSum", "a:1 b:null => NullPointerException");
    onNode(keyed("tumbling(30ms) -> aggregate { v: sum(v == 0 ? null : v) }"), "a:1 b:0 end => 1");
  });

  describe("a sum that overflows", () => {
    const [largest, smallest] = [2n ** 63n - 1n, -(2n ** 63n)];
    onFlink("slidingSum", `a:${largest} b:1 w9 => ${smallest}`);
    test("on Node", () => {
      const job = startJob(keyed("tumbling(30ms) -> aggregate { v: sum(v) }"));
      const row = (v: number) => ({ k: "x", id: "a", at: 0, v, mark: null });
      expect(() => job.send(row(Number.MAX_SAFE_INTEGER), row(1)).end()).toThrow(/int/);
    });
  });

  describe("state for each window, in sessions", () => {
    onFlink("stateInSessions", "a", "w9 => UnsupportedOperationException");
    refused("on Node", keyed("session(10ms) -> process (rows) { state n = 0; emit { n } }"));
  });

  describe("a timeout in sessions", () => {
    onFlink("timeoutInSessions", "refused");
    refused("on Node", ids("session(10ms) -> trigger timeout(eventTime(), 10ms)"));
  });
});
