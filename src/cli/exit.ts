export const EXIT = { yes: 0, no: 1, badInput: 2, unknown: 3, internalError: 4 } as const;

/** A mistake in the call that has no position in a file, such as a path that does not exist. */
export class UsageError extends Error {}
