// The part of the scanner that is the same for every input.
export { setDialect, setInput } from "./dialect";
export { codeShortTexts, codeTexts } from "./dictionary";
export { matchValue } from "./single-values";
