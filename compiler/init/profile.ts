import { NULL, type Spellings } from "./spellings.js";
import { timeFormsLike, type TimeForm } from "./time-forms.js";

// These bound the memory, also where an object's names are data.
const MOST_PROFILES = 2000;
const MOST_FIELDS = 500;
const DEEPEST = 8;
const MOST_DISTINCT = 500;
const LONGEST_KEY = 64;
const LONGEST_NAME = 120;

/** What all the profiles of one file share. */
export interface Survey {
  readonly spellings: Spellings;
  profiles: number;
}

/** What has been seen at one place in the rows: the row itself, a field, or a list's items. */
export class Profile {
  /** How many values of each sort. A null is none of them. */
  scalars = 0;
  records = 0;
  lists = 0;
  /** All the items of its lists, with the nulls. */
  itemCount = 0;
  /** The scalars that only a string keeps from being null, such as `NA`. */
  nullWords = 0;
  /** What all the other scalars can be read as. */
  readings = ~NULL;
  timeForms: TimeForm[] = [];
  hasBareBool = false;
  /** As a number, it would lose a leading zero or its last digits. */
  isCode = false;
  /** The first values, and how often they came again. */
  readonly distinct = new Set<string>();
  repeats = 0;
  hasLongText = false;
  readonly fields = new Map<string, Profile>();
  items: Profile | undefined;
  /** It has fields that are not followed. */
  isPartial = false;

  constructor(
    private readonly survey: Survey,
    readonly name = "",
    readonly parent?: Profile,
    readonly depth = 0,
  ) {
    survey.profiles++;
  }

  get isItem(): boolean {
    return this.parent?.items === this;
  }

  /** Whether it was ever null or absent. */
  get hasGaps(): boolean {
    const chances = (this.isItem ? this.parent?.itemCount : this.parent?.records) ?? 0;
    return this.scalars + this.records + this.lists < chances;
  }

  /** From a top-level field down to this one. */
  get path(): Profile[] {
    return this.parent ? [...this.parent.path, this] : [];
  }

  field(name: string): Profile | undefined {
    let field = this.fields.get(name);
    if (field) return field;
    if (this.hasRoom && this.fields.size < MOST_FIELDS && canBeDeclared(name)) {
      this.fields.set(name, (field = new Profile(this.survey, name, this, this.depth + 1)));
    } else this.isPartial = true;
    return field;
  }

  addItem(): Profile | undefined {
    this.itemCount++;
    if (this.hasRoom) this.items ??= new Profile(this.survey, this.name, this, this.depth + 1);
    return this.items;
  }

  addScalar(text: string, isBare: boolean): void {
    this.scalars++;
    this.hasBareBool ||= isBare && (text === "true" || text === "false");
    this.countDistinct(text);
    const isFirst = this.scalars - this.nullWords === 1;
    if (!isFirst && this.timeForms.length > 0 && this.readings === 0 && /\d/.test(text)) {
      this.addTime(text);
    } else if (this.readings !== 0 || this.timeForms.length > 0) {
      const readings = this.survey.spellings.readingsOf(text, isBare);
      if (readings & NULL) {
        this.nullWords++;
        return;
      }
      this.readings &= readings;
      this.isCode ||= isCode(text);
      if (isFirst) this.timeForms = timeFormsLike(text);
      if (this.timeForms.length > 0) this.addTime(text);
    }
  }

  private get hasRoom(): boolean {
    return this.depth === 0 || (this.depth < DEEPEST && this.survey.profiles < MOST_PROFILES);
  }

  private addTime(text: string): void {
    this.timeForms = this.timeForms.filter((form) => form.add(text));
  }

  private countDistinct(text: string): void {
    if (text.length > LONGEST_KEY) this.hasLongText = true;
    else if (this.distinct.has(text)) this.repeats++;
    else if (this.distinct.size < MOST_DISTINCT) this.distinct.add(text);
  }
}

/** Backticks cannot hold a backtick or a line end, and hidden characters would mislead a reader. */
export function canBeDeclared(name: string): boolean {
  const isHidden = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/u.test(name);
  return name !== "" && name.length <= LONGEST_NAME && !name.includes("`") && !isHidden;
}

function isCode(text: string): boolean {
  if (/^\s*(\+\d{7,}|0\d+)\s*$/.test(text)) return true;
  return /^\s*[-+]?\d{16,}\s*$/.test(text) && !Number.isSafeInteger(Number(text));
}
