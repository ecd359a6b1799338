// The part of the scanner that is the same for every input.
export { setDialect, setInput } from "./dialect";
export { codeTexts } from "./dictionary";
// An export is not inlined, so this loop keeps the registers to itself.
export { codeShortTexts } from "./dictionary";
export { matchValue } from "./single-values";
