// Types, expressions, statements and functions.
export const codeCatalogue = {};
