/** The types of the generated `checker.js`. They are as frozen as it is, so they import nothing. */

interface Source {
  readonly file: string;
  readonly text: string;
  readonly readFile?: (path: string) => string | undefined;
}

type Result =
  | {
      readonly status: "program";
      readonly verdict: "holds" | "violated";
      readonly claim: {
        readonly property: "safety" | "termination" | "no-data-race" | "no-deadlock";
        readonly thread?: string;
        readonly fair: boolean;
        readonly integers: "c" | "math";
        readonly dataModel: "LP64" | "ILP32";
        readonly defines: readonly string[];
        readonly includeFolders: readonly string[];
      };
      readonly modular?: boolean;
      readonly assumptions: readonly string[];
    }
  /** For a linear problem, an SMT-LIB script or a loop. */
  | { readonly status: "problem"; readonly conclusion: string }
  | { readonly status: "rejected"; readonly reason: string }
  | {
      readonly status: "unreadable";
      readonly position: { readonly file: string; readonly line: number; readonly column: number };
      readonly reason: string;
    };

export interface Checker {
  check(source: Source, certificate: string, includeFolders?: readonly string[]): Result;
}

export function load(): Checker;
