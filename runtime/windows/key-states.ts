import type { Keys } from "../keys/index.js";

/** A process function's `keyState`. It outlives the key's windows, so it holds the key itself. */
export class KeyStates<State> {
  readonly byKey = new Map<number, State>();

  constructor(
    private readonly keys: Keys,
    private readonly create: () => State,
  ) {}

  of(key: number): State {
    let state = this.byKey.get(key);
    if (state === undefined) {
      state = this.create();
      this.byKey.set(key, state);
      this.keys.retain(key);
    }
    return state;
  }

  forget(key: number): void {
    if (this.byKey.delete(key)) this.keys.release(key);
  }
}
