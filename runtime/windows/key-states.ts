import type { Keys } from "../keys/index.js";
import type { SavedKeyState, SaveEntry } from "./saved-state.js";

/** A process function's `keyState`. It outlives the key's windows, so it holds the key itself. */
export class KeyStates<State extends object> {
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

  save(save: SaveEntry): void {
    for (const [key, state] of this.byKey) {
      save(["keyState", this.keys.valuesOf(key), Object.values(state)]);
    }
  }

  restore([, key, values]: SavedKeyState): void {
    const state = this.of(this.keys.idOfValues(key));
    Object.keys(state).forEach((name, index) => Reflect.set(state, name, values[index]));
  }

  forget(key: number): void {
    if (this.byKey.delete(key)) this.keys.release(key);
  }
}
