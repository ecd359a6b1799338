const COMMENT = String.raw`//.*|/\*[^]*?\*/`;
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\x60[^\x60]*\x60`;
const WORD = String.raw`(?:\w|[^\s\p{ASCII}])+`;
const TOKEN = new RegExp(String.raw`${COMMENT}|${QUOTED}|${WORD}|\.\.\.|\S`, "gu");

const ENDS_VALUE = /[\w"'`)\]}\P{ASCII}]$/u;
const STARTS_FIELD = /^(?:[\w`\P{ASCII}]|\.\.\.)/u;

/** An expression's text in one fixed layout, so that comments and formatting make no difference. */
export function plainCode(text: string): string {
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
  const spaced = tokens.map((token, index) => {
    const next = tokens.at(index + 1) ?? "";
    if (token === ",") return /^[)\]}]?$/.test(next) ? "" : ", ";
    if (token === ":") return ": ";
    // Only a line end can have parted these two, and between fields it stands for a comma.
    return ENDS_VALUE.test(token) && STARTS_FIELD.test(next) ? `${token}, ` : token;
  });
  return spaced.join("");
}
