// The dice, and the notes taken while one job is made up.

/** What a job may contain. Each can be switched off; plain tumbling windows and `aggregate` stay. */
export const FAMILIES =
  `sliding offset session dynamicGap count slidingCount global cumulate calendar
  ownAssigner expireAfter emitEmpty
  countTrigger continuousTrigger deltaTrigger timeoutTrigger purgingTrigger anyTrigger ownTrigger
  builtInEvictor ownEvictor allowedLateness lateData
  orderedAggregate inexactAggregate sketch ownAggregate reduce fold process incrementalProcess
  windowState keyState pane context
  noKey stringKey intKey nullableKey compositeKey computedKey
  filter map flatMap chain fanOut union join secondSource
  processingTime noTime customWatermark`.split(/\s+/);

/** `{ session: false }` switches a family off. */
export type Features = Readonly<Record<string, boolean>>;

export type Time = "event" | "processing" | "none";

/** A weight, the families that it needs (separated by spaces), and how to make it. */
export type Option<T> = readonly [weight: number | false, families: string, make: () => T];

export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1);
  }

  /** In [0, 1). A counter is hashed, so neighbouring seeds have nothing in common. */
  fraction() {
    let bits = (this.state = (this.state + 0x6d2b79f5) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  /** Both ends are included. */
  int(lowest: number, highest: number) {
    return lowest + Math.floor(this.fraction() * (highest - lowest + 1));
  }

  chance(probability: number) {
    return this.fraction() < probability;
  }

  pick<T>(items: readonly T[]) {
    return items[this.int(0, items.length - 1)];
  }

  times<T>(lowest: number, highest: number, make: (index: number) => T) {
    return Array.from({ length: this.int(lowest, highest) }, (_, index) => make(index));
  }
}

export class Draft extends Dice {
  readonly contains = new Set<string>();
  readonly declarations = new Set<string>();
  /** Every duration in the job is a small multiple of this many milliseconds. */
  unit = 1;
  dependsOnKeyOrder = false;
  dependsOnSessionOrder = false;

  constructor(
    seed: number,
    private readonly features: Features,
  ) {
    super(seed);
    const unknown = Object.keys(features).filter((name) => !FAMILIES.includes(name));
    if (unknown.length > 0) throw new Error(`There is no family called ${unknown.join(" or ")}`);
  }

  allows(families: string) {
    return families.split(" ").every((family) => this.features[family] !== false);
  }

  /** Decides whether to use a family, and notes it if so. */
  maybe(families: string, probability: number) {
    const used = this.chance(probability) && this.allows(families);
    if (used) this.note(families);
    return used;
  }

  /** Takes one of the options that are allowed, or else the first. */
  choose<T>(...options: Option<T>[]): T {
    const open = options.filter(([weight, families]) => weight && this.allows(families));
    let rest = this.fraction() * open.reduce((total, [weight]) => total + Number(weight), 0);
    const [, families, make] = open.find(([weight]) => (rest -= Number(weight)) < 0) ?? options[0];
    this.note(families);
    return make();
  }

  /** Adds a declaration to the job, once, and returns its use. */
  using(declaration: string, use: string) {
    this.declarations.add(declaration);
    return use;
  }

  units(count: number) {
    return `${count * this.unit}ms`;
  }

  duration(lowest: number, highest: number) {
    return this.units(this.int(lowest, highest));
  }

  private note(families: string) {
    for (const family of families.split(" ")) if (family) this.contains.add(family);
  }
}
