import type { Key } from "../../../../language/typed/index.js";
import { withoutNull } from "../../../../language/types.js";
import type { Origin, WindowPlan } from "../../../plan/index.js";
import { isSameOrigin } from "../../../plan/key-origin.js";
import type { CodeWriter } from "../code/index.js";
import type { ModuleBuilder } from "../module-builder.js";
import { camelCase } from "../names.js";

export interface KeyTable {
  readonly name: string;
  readonly type: string;
  readonly creation: string;
  readonly holdsNull?: boolean;
  /** Set if these fields feed the table, so that a source selects each row's key. */
  readonly origin?: Origin;
}

/** All of a job's key tables. Windows that are keyed by the same source field share one. */
export class KeyTables {
  readonly all: KeyTable[] = [];

  constructor(private readonly module: ModuleBuilder) {}

  forWindow(plan: WindowPlan): WindowKeys {
    const { keys } = plan.stream.window;
    const parts = keys.map((key, index) => this.forKey(key, plan.keyOrigins[index]));
    const chain = parts.slice(0, 1);
    for (const part of parts.slice(1)) {
      const creation = `new wdsl.PairKeys(${chain[chain.length - 1].name}, ${part.name})`;
      chain.push(this.add("pairKeys", { type: "wdsl.PairKeys", creation }));
    }
    return new WindowKeys(keys, parts, chain);
  }

  private forKey({ variable }: Key, origin: Origin | undefined): KeyTable {
    const shared = this.all.find(
      (table) => origin && table.origin && isSameOrigin(table.origin, origin),
    );
    if (shared !== undefined) return shared;
    const keyType = origin?.[0].type ?? variable.type;
    const { kind } = withoutNull(keyType);
    const table = kind === "string" ? "StringKeys" : kind === "bool" ? "BoolKeys" : "NumberKeys";
    const type = `wdsl.${table}<${this.module.typeOf(keyType)}>`;
    const holdsNull = keyType.kind === "nullable";
    const hint = camelCase(`${variable.name} keys`);
    return this.add(hint, { type, creation: `new ${type}()`, holdsNull, origin });
  }

  private add(hint: string, table: Omit<KeyTable, "name">): KeyTable {
    // The operator has a member called `keys` already.
    const added = { ...table, name: this.module.names.claim(hint === "keys" ? "keyTable" : hint) };
    this.all.push(added);
    return added;
  }
}

/** One window's keys. `chain[i]` is the table of its first i + 1 keys together. */
export class WindowKeys {
  constructor(
    private readonly keys: readonly Key[],
    private readonly parts: readonly KeyTable[],
    private readonly chain: readonly KeyTable[],
  ) {}

  get tables(): KeyTable[] {
    return [...new Set([...this.parts, ...this.chain])];
  }

  /** The table whose ids the operator works with. */
  get whole(): string {
    return this.chain.at(-1)?.name ?? "new wdsl.NoKeys()";
  }

  /** The id of the row's key. */
  id(writer: CodeWriter): string {
    const ids = this.keys.map((key, index) => {
      const { name, origin } = this.parts[index];
      return `this.${name}.${origin ? "selected" : `idOf(${writer.expression(key.value)})`}`;
    });
    if (ids.length === 0) return "0";
    return ids.reduce((left, right, index) => {
      return `this.${this.chain[index].name}.idOf(${left}, ${right})`;
    });
  }

  /** The value of one key, given the whole key's id in `key`. */
  value(index: number): string {
    let id = "key";
    for (let outer = this.chain.length - 1; outer > index; outer--) {
      id = `this.${this.chain[outer].name}.leftOf(${id})`;
    }
    if (index > 0) id = `this.${this.chain[index].name}.rightOf(${id})`;
    const { name, holdsNull } = this.parts[index];
    const filtered = holdsNull && this.keys[index].variable.type.kind !== "nullable";
    return `this.${name}.keyOf(${id})${filtered ? "!" : ""}`;
  }
}
