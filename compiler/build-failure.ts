/** A job passed its checks and still could not be built. The message is fit to show as it is. */
export class BuildFailure extends Error {}
