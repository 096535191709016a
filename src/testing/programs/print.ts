/** A tree as C that a compiler accepts. Only what the program mentions is declared. */

import {
  type Block,
  type Call,
  type Check,
  type Expression,
  type Lock,
  type Place,
  type Pointer,
  type ProgramTree,
  ROW_LENGTH,
  type Spawn,
  type Statement,
  type Swap,
} from "./syntax.js";

/** The combinations of values that a check lets pass. */
export type Allowed = (check: Check) => readonly (readonly number[])[];

type Lines = string[];
type Role = "main" | "thread" | "function" | "routine";

const RETURNS: Record<Role, string> = {
  main: "return 0;",
  thread: "return (void *)(long)a;",
  function: "return a;",
  routine: "return;",
};

const LOCKS: Record<Lock, { prefix: string; take: string; object: string }> = {
  mutex: { prefix: "pthread_mutex_", take: "lock", object: "&mutex" },
  other: { prefix: "pthread_mutex_", take: "lock", object: "&other" },
  recursive: { prefix: "pthread_mutex_", take: "lock", object: "&recursive" },
  spin: { prefix: "pthread_spin_", take: "lock", object: "&spin" },
  read: { prefix: "pthread_rwlock_", take: "rdlock", object: "&rwlock" },
  write: { prefix: "pthread_rwlock_", take: "wrlock", object: "&rwlock" },
};

const FIXED = {
  signal: "pthread_cond_signal(&changed);",
  broadcast: "pthread_cond_broadcast(&changed);",
  post: "sem_post(&semaphore);",
  wait: "sem_wait(&semaphore);",
  "try-wait": "b = sem_trywait(&semaphore) == 0;",
  barrier: "pthread_barrier_wait(&barrier);",
  allocate: "p = malloc(sizeof *p), *p = a;",
  abort: "abort();",
  "exit-thread": "pthread_exit((void *)(long)a);",
};

const INPUTS = {
  "0 to 1": "__VERIFIER_nondet_bool()",
  "0 to 2": "(__VERIFIER_nondet_uchar() % 3)",
  any: "__VERIFIER_nondet_int()",
};

/** Each declaration with the words that call for it. One may call for another above it. */
const GLOBALS: readonly (readonly [words: string, line: string])[] = [
  ["assert", "#include <assert.h>"],
  ["pthread_\\w+", "#include <pthread.h>"],
  ["sem_t", "#include <semaphore.h>"],
  ["atomic_int", "#include <stdatomic.h>"],
  ["abort|malloc", "#include <stdlib.h>"],
  ["timespec", "#include <time.h>"],
  ["__VERIFIER_nondet_bool", "_Bool __VERIFIER_nondet_bool(void);"],
  ["__VERIFIER_nondet_uchar", "unsigned char __VERIFIER_nondet_uchar(void);"],
  ["__VERIFIER_nondet_int", "int __VERIFIER_nondet_int(void);"],
  ["__VERIFIER_atomic_end", "void __VERIFIER_atomic_begin(void), __VERIFIER_atomic_end(void);"],
  ["__VERIFIER_assume", "void __VERIFIER_assume(int);"],
  ["pair", "struct pair { int first, second; };"],
  ["x", "int x;"],
  ["y", "int y;"],
  ["z", "int z;"],
  ["row", `int row[${ROW_LENGTH}];`],
  ["byte", "unsigned char byte;"],
  ["flags", "struct { unsigned low : 1, high : 2; } flags;"],
  ["counter", "atomic_int counter;"],
  ["own", "_Thread_local int own;"],
  ["box", "struct pair box;"],
  ["heap", "struct pair *heap;"],
  ["stack", "struct pair *stack;"],
  ["link", "int *link = &x;"],
  ["mutex", "pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;"],
  ["other", "pthread_mutex_t other = PTHREAD_MUTEX_INITIALIZER;"],
  ["recursive", "pthread_mutex_t recursive;"],
  ["spin", "pthread_spinlock_t spin;"],
  ["deadline", "struct timespec deadline;"],
  ["rwlock", "pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;"],
  ["changed", "pthread_cond_t changed = PTHREAD_COND_INITIALIZER;"],
  ["once", "pthread_once_t once = PTHREAD_ONCE_INIT;"],
  ["barrier", "pthread_barrier_t barrier;"],
  ["semaphore", "sem_t semaphore;"],
];

export function printProgram(tree: ProgramTree, allowed: Allowed): string {
  const printer = new Printer(allowed);
  const body = printer.block(tree.body, "main");
  const start = setUp(tree, [...printer.functions, ...body]);
  const main = printer.definition("int main(void)", "main", [...start, ...body]);
  const lines = [...printer.functions, ...main];
  for (const [words, line] of GLOBALS.toReversed()) {
    if (mentions(lines, words)) lines.unshift(line);
  }
  return `${lines.join("\n")}\n`;
}

function setUp({ permits, companions }: ProgramTree, code: Lines): Lines {
  // If main can end before the other threads, its locals must not be theirs to use.
  const storage = mentions(code, "pthread_exit") ? "static " : "";
  const steps = {
    heap: ["heap = malloc(sizeof *heap);", "heap->first = heap->second = 0;"],
    stack: [`${storage}struct pair mine = {0, 0};`, "stack = &mine;"],
    semaphore: [`sem_init(&semaphore, 0, ${permits});`],
    barrier: [`pthread_barrier_init(&barrier, 0, ${companions + 1});`],
    spin: ["pthread_spin_init(&spin, 0);"],
    recursive: [
      "pthread_mutexattr_t attributes;",
      "pthread_mutexattr_init(&attributes);",
      "pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);",
      "pthread_mutex_init(&recursive, &attributes);",
    ],
  };
  return Object.entries(steps).flatMap(([word, lines]) => (mentions(code, word) ? lines : []));
}

function mentions(lines: Lines, words: string): boolean {
  return new RegExp(`\\b(${words})\\b`).test(lines.join("\n"));
}

function braced(heading: string, body: Lines): Lines {
  return [`${heading} {`.trimStart(), ...body.map((line) => `  ${line}`), "}"];
}

class Printer {
  /** The definitions so far, each before its use. */
  readonly functions: Lines = [];
  private names = 0;

  constructor(private readonly allowed: Allowed) {}

  definition(heading: string, role: Role, body: Lines): Lines {
    const code = [...body, RETURNS[role]];
    const locals = {
      a: role === "function" ? [] : ["int a = 0;"],
      b: ["int b = 0;"],
      p: role === "function" ? [] : [`int *p = ${role === "thread" ? "argument" : "&x"};`],
    };
    const used = Object.entries(locals).flatMap(([name, line]) =>
      mentions(code, name) ? line : [],
    );
    return ["", ...braced(heading, [...used, ...code])];
  }

  block(block: Block, role: Role): Lines {
    return block.flatMap((statement) => this.statement(statement, role));
  }

  private fresh(stem: string): string {
    return `${stem}${++this.names}`;
  }

  private define(heading: string, role: Role, body: Block): void {
    const lines = this.definition(heading, role, this.block(body, role));
    this.functions.push(...lines);
  }

  private statement(node: Statement, role: Role): Lines {
    const inner = (block: Block): Lines => this.block(block, role);
    switch (node.kind) {
      case "assign": {
        const text = `${this.place(node.place)} ${node.operator}= ${this.expression(node.value)};`;
        return [node.used ? `b = ${text}` : text];
      }
      case "increment":
        return [`b = ${this.place(node.place)}++;`];
      case "compare-exchange": {
        const name = `atomic_compare_exchange_${node.weak ? "weak" : "strong"}`;
        return [`b = ${name}(&counter, &a, ${this.expression(node.value)});`];
      }
      case "point":
        return [`${node.name} = ${this.pointer(node.pointer)};`];
      case "if":
      case "switch":
      case "goto":
        return this.fork(
          node.kind,
          this.expression(node.condition),
          inner(node.body),
          inner(node.otherwise),
        );
      case "repeat":
        return braced(this.counting(`${node.times}`).heading, inner(node.body));
      case "while":
        return braced(`while (${this.expression(node.condition)})`, inner(node.body));
      case "goto-loop": {
        const top = this.fresh("top");
        const body = [...inner(node.body), `goto ${top};`];
        return braced(`${top}: if (${this.expression(node.condition)})`, body);
      }
      case "atomic":
        return ["__VERIFIER_atomic_begin();", ...inner(node.body), "__VERIFIER_atomic_end();"];
      case "once": {
        const name = this.fresh("routine");
        this.define(`void ${name}(void)`, "routine", node.body);
        return [`pthread_once(&once, ${name});`];
      }
      case "locked":
        return locked(node, inner(node.body));
      case "await": {
        const test = `${node.rechecks ? "while" : "if"} (!${this.expression(node.condition)})`;
        const wait = node.timed
          ? "timedwait(&changed, &mutex, &deadline)"
          : "wait(&changed, &mutex)";
        return locked({ lock: "mutex", tries: false }, [
          `${test} pthread_cond_${wait};`,
          ...inner(node.body),
        ]);
      }
      case "assert":
        return [`assert(${this.expression(node.condition)});`];
      case "assume":
        return [`__VERIFIER_assume(${this.expression(node.condition)});`];
      case "return":
        return [RETURNS[role]];
      case "spawn":
        return this.spawn(node, role);
      case "check":
        return this.check(node);
      default:
        return [FIXED[node.kind]];
    }
  }

  private fork(kind: "if" | "switch" | "goto", condition: string, yes: Lines, no: Lines): Lines {
    if (kind === "if") {
      return [...braced(`if (${condition})`, yes), ...(no.length > 0 ? braced("else", no) : [])];
    }
    if (kind === "switch") {
      return braced(`switch (${condition})`, ["default:;", ...yes, "break;", "case 0:;", ...no]);
    }
    const [taken, end] = [this.fresh("taken"), this.fresh("end")];
    return [
      `if (${condition}) goto ${taken};`,
      ...no,
      `goto ${end};`,
      `${taken}:;`,
      ...yes,
      `${end}:;`,
    ];
  }

  private counting(limit: string): { heading: string; index: string } {
    const index = this.fresh("i");
    return { heading: `for (int ${index} = 0; ${index} < ${limit}; ${index}++)`, index };
  }

  private spawn({ copies, pointer, body, meanwhile, joins }: Spawn, role: Role): Lines {
    const name = this.fresh("thread");
    this.define(`void *${name}(void *argument)`, "thread", body);
    const [id, count, result] = ["id", "count", "result"].map((stem) => `${name}_${stem}`);
    const create = (at: string): string =>
      `pthread_create(&${at}, 0, ${name}, ${this.pointer(pointer)});`;
    const join = (at: string): string => `pthread_join(${at}, &${result}), b = (long)${result};`;
    const rest = this.block(meanwhile, role);
    if (copies === "any number") {
      return [`pthread_t ${id};`, `while (${INPUTS["0 to 1"]}) ${create(id)}`, ...rest];
    }
    const { heading, index } = this.counting(copies === "two" ? "2" : count);
    const each = (action: (at: string) => string): string =>
      copies === "one" ? action(id) : `${heading} ${action(`${id}[${index}]`)}`;
    return [
      `pthread_t ${id}${copies === "one" ? "" : "[3]"};`,
      ...(copies === "up to three" ? [`int ${count} = 1 + ${INPUTS["0 to 2"]};`] : []),
      each(create),
      ...rest,
      ...(joins ? [`void *${result};`, each(join)] : []),
    ];
  }

  private check(node: Check): Lines {
    const names = node.places.map(() => this.fresh("seen"));
    const reads = node.places.map((place, at) => `int ${names[at]} = ${this.place(place)};`);
    const cases = this.allowed(node).map(
      (values) => `(${values.map((value, at) => `${names[at]} == ${value}`).join(" && ") || 1})`,
    );
    return [...reads, `assert(${cases.join(" || ") || 0});`];
  }

  private expression(node: Expression): string {
    const inner = (operand: Expression): string => this.expression(operand);
    switch (node.kind) {
      case "constant":
        return `${node.value}`;
      case "read":
        return this.place(node.place);
      case "not":
        return `!${inner(node.operand)}`;
      case "divide":
        return `(${inner(node.operand)} ${node.operator})`;
      case "binary":
        return `(${inner(node.left)} ${node.operator} ${inner(node.right)})`;
      case "conditional":
        return `(${inner(node.condition)} ? ${inner(node.yes)} : ${inner(node.no)})`;
      case "same":
        return `(${this.pointer(node.left)} == ${this.pointer(node.right)})`;
      case "input":
        return INPUTS[node.values];
      case "swap":
        return this.swap(node);
      case "call":
        return this.call(node);
    }
  }

  private swap({ operation, pointer, operand }: Swap): string {
    const at = pointer ? this.pointer(pointer) : "&counter";
    if (operation === "load") {
      return pointer ? `__atomic_load_n(${at}, __ATOMIC_SEQ_CST)` : `atomic_load(${at})`;
    }
    const value = this.expression(operand);
    if (operation === "replace") return `__sync_val_compare_and_swap(${at}, 0, ${value})`;
    if (operation !== "exchange") {
      return `${pointer ? "__sync_fetch_and" : "atomic_fetch"}_${operation}(${at}, ${value})`;
    }
    return pointer
      ? `__atomic_exchange_n(${at}, ${value}, __ATOMIC_SEQ_CST)`
      : `atomic_exchange(${at}, ${value})`;
  }

  private call({ atomic, indirect, argument, pointer, body }: Call): string {
    const name = this.fresh(atomic ? "__VERIFIER_atomic_function" : "function");
    this.define(`int ${name}(int a, int *p)`, "function", body);
    const callee = indirect ? this.fresh("callback") : name;
    if (indirect) this.functions.push(`int (*${callee})(int, int *) = ${name};`);
    return `${callee}(${this.expression(argument)}, ${this.pointer(pointer)})`;
  }

  private place(node: Place): string {
    if (node.kind === "variable") return node.name;
    return node.kind === "element"
      ? `row[${this.index(node.index)}]`
      : `(*${this.pointer(node.pointer)})`;
  }

  private pointer(node: Pointer): string {
    if (node.kind === "offset") return `(row + ${this.index(node.index)})`;
    return node.kind === "address" ? `&${node.name}` : node.name;
  }

  private index(node: Expression): string {
    return `(unsigned)${this.expression(node)} % ${ROW_LENGTH}`;
  }
}

function locked(
  { lock, tries, timed }: { lock: Lock; tries: boolean; timed?: boolean },
  body: Lines,
): Lines {
  const { prefix, take, object } = LOCKS[lock];
  const rest = [...body, `${prefix}unlock(${object});`];
  if (!tries) return [`${prefix}${take}(${object});`, ...rest];
  const attempt = timed ? `timed${take}(${object}, &deadline)` : `try${take}(${object})`;
  return braced(`if (${prefix}${attempt} == 0)`, rest);
}
