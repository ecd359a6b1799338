// What is right in the language, but cannot carry over to a target.
import { error } from "../entry.js";

const WITHOUT_OPTION = {
  emitEmpty: "Flink fires no window without rows; remove it, and fill the gaps downstream",
  maxAhead: "remove it, and hold back such times with `watermark:` and a `filter`",
};

export const targetCatalogue = {
  "import-on-flink": error(
    "A TypeScript function in a job that is built for Flink.",
    ({ name }: { name: string }) => ({
      message: `\`${name}\` is imported from TypeScript, which Flink cannot run`,
      hint: "write it as a `fn`",
    }),
  ),
  "option-on-flink": error(
    "`emitEmpty` or `maxAhead` in a job that is built for Flink.",
    ({ name }: { name: keyof typeof WITHOUT_OPTION }) => ({
      message: `\`${name}\` has no equivalent on Flink`,
      hint: WITHOUT_OPTION[name],
    }),
  ),
};
