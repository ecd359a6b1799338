// Text that does not parse.
import { error } from "../entry.js";

export const syntaxCatalogue = {
  "file-too-large": error(
    "The job's text is past the size limit.",
    ({ limit }: { limit: number }) => ({
      message: `this file has more than ${limit} characters, which is the limit for a job`,
      hint: "is it the job's input, given in place of the job?",
    }),
  ),
};
