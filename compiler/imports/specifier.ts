export function isRelative(specifier: string): boolean {
  return /^\.\.?\//.test(specifier);
}

/** `./geo.ts` becomes `./geo.js`, the one spelling that `tsc` takes under every setting. */
export function portableSpecifier(specifier: string): string {
  return isRelative(specifier) ? specifier.replace(/\.([cm]?)ts$/, ".$1js") : specifier;
}
