// What a job's saved state depends on. An edited job resumes if its outline is the same.
import type { JobDefinition } from "../core/definition.js";
import type { Operator } from "../core/operator.js";

/** By part, such as `source readings` or `window perMinute`, and then by stage. */
export type Outline = Record<string, Readonly<Record<string, string>>>;

export function sourceLabel(name: string): string {
  return `source ${name}`;
}

/** A declaration's later windows are numbered. */
export function windowLabels(operators: readonly Operator[]): string[] {
  return operators.map(({ name }, index) => {
    const earlier = operators.slice(0, index).filter((other) => other.name === name).length;
    return earlier === 0 ? `window ${name}` : `window ${name} #${earlier + 1}`;
  });
}

export function outlineOf(definition: JobDefinition, operators: readonly Operator[]): Outline {
  return Object.fromEntries([
    ...definition.sources.map(({ name, time }) => [sourceLabel(name), { time }]),
    ...windowLabels(operators).map((label, index) => [label, operators[index].shape]),
  ]) as Outline;
}

/** One sentence for each thing that changed. */
export function changesBetween(saved: Outline, current: Outline): string[] {
  return namesIn(saved, current).flatMap((part) => {
    if (!(part in saved)) return [`${part} is new`];
    if (!(part in current)) return [`${part} is gone`];
    return namesIn(saved[part], current[part]).flatMap((stage) => {
      const [before = "absent", after = "absent"] = [saved[part][stage], current[part][stage]];
      return before === after ? [] : [`${part}: ${stage} was ${before}, and is now ${after}`];
    });
  });
}

function namesIn(first: object, second: object): string[] {
  return [...new Set([...Object.keys(first), ...Object.keys(second)])];
}
