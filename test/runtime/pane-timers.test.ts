import fc from "fast-check";
import { expect, test } from "vitest";
import { EVERY_OWNER, PaneTimers } from "../../runtime/engine/timers/pane-timers.js";
import { Pane } from "../../runtime/engine/windows/pane.js";

/** Some are 4,093 or 2^32 apart, and so compete for one cell of the queue's recent times. */
const TIMES = [-Infinity, -5, 0, 0.5, 1, 2, 3, 4093, 4094, 8186, 2 ** 32, 1.7e12, Infinity];
const PANES = 12;

/** The same timers in a plain list, in the order they were set. */
class Model {
  timers = [];
  queued = 0;

  set(pane, time, owners) {
    const same = this.timers.find((timer) => timer.pane === pane && timer.time === time);
    if (same) same.owners |= owners;
    else this.timers.push({ pane, time, owners, order: this.queued++ });
  }

  delete(pane, time, owners) {
    this.disown(owners, (timer) => timer.pane === pane && timer.time === time);
  }

  clear(pane, owners, spared) {
    this.disown(owners, (timer) => timer.pane === pane && timer.time !== spared);
  }

  disown(owners, isChosen) {
    for (const timer of this.timers.filter(isChosen)) timer.owners &= ~owners;
    this.timers = this.timers.filter((timer) => timer.owners !== 0);
  }

  get firstTime() {
    return Math.min(...this.timers.map(({ time }) => time));
  }

  takeDue(limit) {
    const { firstTime } = this;
    const at = this.timers.findIndex(({ time }) => time === firstTime && time <= limit);
    return at < 0 ? undefined : this.timers.splice(at, 1)[0];
  }

  save(pane) {
    const own = this.timers.filter((timer) => timer.pane === pane);
    return own.sort((a, b) => a.time - b.time).map((t) => [t.time, t.owners, t.order]);
  }
}

const ACTIONS = {
  set: (timers, pane, time, owner) => timers.set(pane, time, owner),
  delete: (timers, pane, time, owner) => timers.delete(pane, time, owner),
  clear: (timers, pane, time, owner) => timers.clear(pane, owner, time),
  take: (timers, _pane, time) => timers.takeDue(time),
  // Cancels enough timers for a sweep, if an earlier one keeps them queued.
  churn(timers, pane, time) {
    for (let round = 0; round < 600; round++) {
      timers.set(pane, time, 4);
      timers.delete(pane, time, EVERY_OWNER);
    }
  },
};

test.each(["event", "processing"] as const)("%s timers run as a plain list's do", (domain) => {
  const step = fc.tuple(
    fc.constantFrom(..."set set set set set set delete clear take take churn".split(" ")),
    fc.nat(PANES - 1),
    fc.constantFrom(...TIMES),
    fc.constantFrom(1, 4, 8),
  );
  const steps = fc.array(step, { minLength: 200, maxLength: 200 });
  const property = fc.property(steps, (actions) => {
    const panes = Array.from({ length: PANES }, (_, key) => new Pane(key, 0, 1));
    const [timers, model] = [new PaneTimers(domain), new Model()];
    for (const [name, key, time, owner] of actions) {
      const [found, expected] = [timers, model].map((each) => [
        ACTIONS[name](each, panes[key], time, owner),
        each.firstTime,
        each.save(panes[key]),
      ]);
      expect(found).toEqual(expected);
    }
    while (model.timers.length > 0) {
      expect(timers.takeDue(Infinity)).toEqual(model.takeDue(Infinity));
    }
    expect(timers.takeDue(Infinity)).toBeUndefined();
    expect(panes.filter((pane) => timers.has(pane))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("a timer that is moved again and again takes no more room", () => {
  const timers = new PaneTimers("event");
  const [waiting, moving] = [new Pane(0, 0, 1), new Pane(1, 0, 1)];
  timers.set(waiting, 0, 4);
  for (let time = 1; time < 50_000; time++) {
    timers.clear(moving, EVERY_OWNER);
    timers.set(moving, time, 4);
  }
  expect(timers["panes"].length).toBeLessThan(2000);
});
