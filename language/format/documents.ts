// Prettier's document printer alone, which loads in a fraction of the time of the whole.
import doc from "prettier/doc.js";

export type Doc = doc.builders.Doc;

export const { builders } = doc;

export function printDocument(document: Doc): string {
  return doc.printer.printDocToString(document, { printWidth: 100, tabWidth: 2 }).formatted;
}
