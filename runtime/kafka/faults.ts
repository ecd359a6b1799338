// Makes sense of the client's errors, which come nested in causes and lists.

/** Asking again would not help. */
export class Refusal extends Error {}

export class Leaderless extends Error {
  override readonly message = "a partition has no leader";
}

interface ClientError extends Error {
  readonly code?: string;
  /** The protocol's name for the error. */
  readonly apiId?: string;
  readonly canRetry?: boolean;
  readonly errors?: unknown[];
}

/** The protocol calls these final, but a transaction that is begun afresh gets past them. */
const PASSING = new Set([
  "CONCURRENT_TRANSACTIONS",
  "INVALID_PRODUCER_EPOCH",
  "INVALID_PRODUCER_ID_MAPPING",
  "INVALID_TXN_STATE",
  "OPERATION_NOT_ATTEMPTED",
  "OUT_OF_ORDER_SEQUENCE_NUMBER",
  "PRODUCER_FENCED",
  "UNKNOWN_PRODUCER_ID",
  "UNKNOWN_SERVER_ERROR",
]);
const MISCONFIGURED = /^PLT_KFK_(AUTHENTICATION|UNSUPPORTED)|CERT|^UNABLE_TO_|^ERR_(SSL|TLS)_/;

export function hasCode(error: unknown, name: string): boolean {
  return partsOf(error).some(({ apiId }) => apiId === name);
}

export function isPassing(error: unknown): boolean {
  if (error instanceof Leaderless) return true;
  const parts = partsOf(error);
  const refusals = parts.filter(({ apiId }) => apiId !== undefined);
  if (refusals.length > 0) {
    return refusals.every(({ apiId = "", canRetry }) => canRetry || PASSING.has(apiId));
  }
  // A broker that dies during a login has refused nothing.
  if (parts.at(-1)?.code === "PLT_KFK_NETWORK") return true;
  if (parts.some(({ code }) => MISCONFIGURED.test(String(code)))) return false;
  return parts.some(({ code }) => code === "PLT_KFK_NETWORK");
}

/** Leaves out the broker's own words, which may quote a login. */
export function explain(error: unknown): string {
  const parts = partsOf(error);
  const refusal = parts.find(({ apiId }) => apiId && apiId !== "OPERATION_NOT_ATTEMPTED");
  const words = (refusal ?? parts.at(-1))?.message.trim().replace(/\.$/, "") ?? String(error);
  return refusal ? `${words} (${refusal.apiId})` : words;
}

function partsOf(error: unknown): ClientError[] {
  if (!(error instanceof Error)) return [];
  const { errors = [], cause } = error as ClientError;
  return [error, ...[...errors, cause].flatMap(partsOf)];
}
