export { catalogue, type DetailsOf, type DiagnosticCode } from "./catalogue/index.js";
export { Diagnostics } from "./collector.js";
export type * from "./diagnostic.js";
export {
  didYouMean,
  error,
  listCode,
  listWords,
  replaceWith,
  warning,
  type Entry,
} from "./entry.js";
export { suggest } from "./suggest.js";
