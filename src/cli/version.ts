/** The same as in package.json, which the single-file build cannot read. A test compares them. */
export const VERSION = "0.1.0";
