/** The syntax tree: what the text says, before any name is resolved. Each node keeps a token for its position. */

import type { Token } from "../preprocess/token.js";

export type External = Declaration | StaticAssertion | FunctionSyntax;

export interface Declaration {
  readonly kind: "declaration";
  readonly specifiers: Specifiers;
  readonly declarators: readonly InitDeclarator[];
  readonly last: Token;
}

export interface InitDeclarator {
  readonly declarator: NamedDeclarator;
  readonly initialiser: InitialiserSyntax | undefined;
}

export interface StaticAssertion {
  readonly kind: "static-assertion";
  readonly token: Token;
  readonly condition: ExpressionSyntax;
  readonly message: readonly Token[];
}

export interface FunctionSyntax {
  readonly kind: "function";
  readonly specifiers: Specifiers;
  readonly declarator: NamedDeclarator;
  readonly headingEnd: Token;
  readonly body: BlockSyntax;
}

export interface Qualifiers {
  const: boolean;
  volatile: boolean;
  atomic: boolean;
}

export interface Specifiers extends Qualifiers {
  readonly first: Token;
  /** `typedef`, `extern`, `static`, `auto` or `register`. */
  storage: string | undefined;
  threadLocal: boolean;
  inline: boolean;
  /** Such as `unsigned`, `long` and `int`. With no words and nothing named, the type is `int`. */
  readonly words: string[];
  named: NamedType | undefined;
  readonly attributes: Attribute[];
}

export type NamedType = { readonly token: Token } & (
  | { readonly kind: "typedef" }
  | { readonly kind: "auto" }
  | { readonly kind: "typeof"; readonly operand: TypeName | ExpressionSyntax }
  | RecordSyntax
  | EnumSyntax
);

export interface RecordSyntax {
  readonly kind: "struct" | "union";
  readonly token: Token;
  readonly tag: Token | undefined;
  readonly members: readonly (Member | StaticAssertion)[] | undefined;
  /** What `#pragma pack` says at the closing brace. */
  readonly pack?: number;
  readonly attributes: readonly Attribute[];
}

export interface Member {
  readonly kind: "member";
  readonly specifiers: Specifiers;
  /** Empty for an anonymous structure or union. */
  readonly declarators: readonly { declarator: Declarator; width: ExpressionSyntax | undefined }[];
}

export interface EnumSyntax {
  readonly kind: "enum";
  readonly token: Token;
  readonly tag: Token | undefined;
  readonly enumerators: readonly { name: Token; value: ExpressionSyntax | undefined }[] | undefined;
  readonly attributes: readonly Attribute[];
}

/** One that may change a program's meaning. `_Alignas` is `aligned`, and `asm("name")` is `asm`. */
export interface Attribute {
  /** Without surrounding underscores. */
  readonly name: string;
  readonly token: Token;
  readonly argument: TypeName | ExpressionSyntax | undefined;
}

export interface Declarator {
  readonly name: Token | undefined;
  /** In the order in which they apply to the specified type: `*a[2]` is a pointer, then an array. */
  readonly derivations: readonly Derivation[];
  readonly attributes: Attribute[];
}

export interface NamedDeclarator extends Declarator {
  readonly name: Token;
}

export type Derivation =
  | ({ readonly kind: "pointer"; readonly token: Token } & Qualifiers)
  | { readonly kind: "array"; readonly token: Token; readonly length: ExpressionSyntax | undefined }
  | FunctionDerivation;

export interface FunctionDerivation {
  readonly kind: "function";
  readonly token: Token;
  /** In an old-style definition, the declarations before the body replace these. */
  readonly parameters: TypeName[];
  readonly variadic: boolean;
}

/** Also a parameter, whose declarator may have a name. */
export interface TypeName {
  readonly kind: "type-name";
  readonly specifiers: Specifiers;
  readonly declarator: Declarator;
}

export type InitialiserSyntax = ExpressionSyntax | InitialiserList;

export interface InitialiserList {
  readonly kind: "list";
  readonly token: Token;
  readonly items: readonly InitialiserItem[];
}

export interface InitialiserItem {
  readonly designators: readonly Designator[];
  readonly value: InitialiserSyntax;
}

export type Designator = { readonly token: Token } & (
  | { readonly kind: "field" }
  | {
      readonly kind: "index";
      readonly low: ExpressionSyntax;
      readonly high: ExpressionSyntax | undefined;
    }
);

/** Where a node has an operator, it is the token. */
export type ExpressionSyntax = { readonly token: Token } & (
  | { readonly kind: "name" }
  | { readonly kind: "number" }
  | { readonly kind: "character" }
  | { readonly kind: "string"; readonly pieces: readonly Token[] }
  | { readonly kind: "prefix"; readonly operand: ExpressionSyntax }
  | { readonly kind: "postfix"; readonly operand: ExpressionSyntax }
  | { readonly kind: "binary"; readonly left: ExpressionSyntax; readonly right: ExpressionSyntax }
  | {
      readonly kind: "assignment";
      readonly left: ExpressionSyntax;
      readonly right: ExpressionSyntax;
    }
  | { readonly kind: "index"; readonly left: ExpressionSyntax; readonly right: ExpressionSyntax }
  | {
      readonly kind: "conditional";
      readonly condition: ExpressionSyntax;
      /** Left out in GNU's `a ?: b`. */
      readonly yes: ExpressionSyntax | undefined;
      readonly no: ExpressionSyntax;
    }
  | { readonly kind: "member"; readonly operand: ExpressionSyntax; readonly name: Token }
  | {
      readonly kind: "call";
      readonly callee: ExpressionSyntax;
      readonly arguments: readonly ExpressionSyntax[];
    }
  | { readonly kind: "cast"; readonly type: TypeName; readonly operand: ExpressionSyntax }
  | { readonly kind: "compound"; readonly type: TypeName; readonly list: InitialiserList }
  /** `sizeof`, `_Alignof` and `__alignof__`. */
  | { readonly kind: "measure"; readonly operand: TypeName | ExpressionSyntax }
  | { readonly kind: "offsetof"; readonly type: TypeName; readonly path: readonly Designator[] }
  | { readonly kind: "compatible"; readonly left: TypeName; readonly right: TypeName }
  | {
      readonly kind: "generic";
      readonly operand: ExpressionSyntax;
      readonly choices: readonly { type: TypeName | undefined; value: ExpressionSyntax }[];
    }
  | { readonly kind: "va_arg"; readonly list: ExpressionSyntax; readonly type: TypeName }
  | { readonly kind: "statements"; readonly block: BlockSyntax }
  /** GNU's `&&name`. */
  | { readonly kind: "label" }
);

/** Valid C that has no typed form. It is an error only in a function that is reached. */
interface Refused {
  readonly kind: "refused";
  readonly reason: string;
}

export interface Span {
  readonly first: Token;
  readonly last: Token;
}

export interface BlockSyntax extends Span {
  readonly kind: "block";
  /** Declared with `__label__`. */
  readonly localLabels: readonly Token[];
  readonly items: readonly BlockItem[];
}

export type BlockItem = Declaration | StaticAssertion | StatementSyntax;

export interface SpannedExpression extends Span {
  readonly value: ExpressionSyntax;
}

export interface AsmOperand {
  readonly name: string | undefined;
  readonly constraint: readonly Token[];
  readonly value: ExpressionSyntax;
}

/** The span of a statement that contains others is its heading. A label is a statement of its own. */
export type StatementSyntax =
  | BlockSyntax
  | (Span &
      (
        | { readonly kind: "expression"; readonly value: ExpressionSyntax }
        | {
            readonly kind: "if";
            readonly condition: ExpressionSyntax;
            readonly yes: StatementSyntax;
            readonly no: StatementSyntax | undefined;
          }
        | {
            readonly kind: "loop";
            readonly start: BlockItem | undefined;
            readonly condition: SpannedExpression | undefined;
            readonly step: SpannedExpression | undefined;
            readonly body: StatementSyntax;
          }
        | {
            readonly kind: "switch";
            readonly value: ExpressionSyntax;
            readonly body: StatementSyntax;
          }
        | {
            readonly kind: "case";
            readonly low: ExpressionSyntax;
            readonly high: ExpressionSyntax | undefined;
          }
        | { readonly kind: "default" }
        | { readonly kind: "label" }
        | { readonly kind: "goto"; readonly name: Token }
        | { readonly kind: "computed-goto"; readonly value: ExpressionSyntax }
        | { readonly kind: "break" | "continue" }
        | { readonly kind: "return"; readonly value: ExpressionSyntax | undefined }
        | {
            readonly kind: "asm";
            readonly template: readonly Token[];
            readonly operands: readonly AsmOperand[];
          }
        | Refused
      ));
