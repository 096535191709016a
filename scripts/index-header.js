// Splits a built-in header into the sections and entries of src/c/preprocess/system-headers.ts.
//
// An entry starts in the first column, and its further lines are indented or start with a brace.
// A declaration has one declarator, unless it is an `extern` variable, and uses no macros but the
// predefined ones.

const KEYWORDS = ["struct", "union", "enum"];

export function declaredNames(declaration) {
  const name = /[{[]/.test(declaration) ? null : /\w+(?=\(|\)\()/.exec(declaration);
  if (name !== null) return [name[0]];
  const isEnumeration = /^(typedef )?enum/.test(declaration);
  const outside = isEnumeration ? declaration : declaration.replace(/\{[\s\S]*\}/, "{");
  const names = outside.match(/\b[A-Za-z_]\w*(?=[;,[]| [={]|\s\})/g) ?? [];
  if (names.length === 0)
    throw new Error(`This entry of a header declares nothing: ${declaration}`);
  return names.filter((each) => !KEYWORDS.includes(each));
}

function entryOf(text) {
  const [, macro, definition] = /^#define (\w+)(.*)/.exec(text) ?? [];
  if (macro !== undefined) return { macro, text: definition };
  return { names: text === "" ? [] : declaredNames(text), text };
}

function sectionText({ line, entries }) {
  const macros = entries.map(({ macro }) => macro).join(" ");
  const names = entries.map((entry) => entry.names?.join(",")).join(" ");
  return [line, macros.trimEnd(), names.trimEnd(), ...entries.map(({ text }) => text)].join("\n");
}

/** The text has no comments. */
export function indexHeader(text) {
  const sections = [];
  let section;
  let directives = "";
  let line = 1;
  for (const written of text.trimEnd().split(/\n(?![ }])/)) {
    const [, ...further] = written.split("\n");
    const joined = written.replace(/ ?\\?\n ?/g, " ");
    if (/^#(?!define )/.test(joined)) {
      directives += `${joined}\n`;
      section = undefined;
    } else if (joined !== "" || section !== undefined) {
      if (section === undefined) {
        section = { line, entries: [] };
        directives += `#section ${sections.push(section) - 1}\n`;
      }
      section.entries.push(entryOf(joined), ...further.map(() => entryOf("")));
    }
    line += 1 + further.length;
  }
  return [directives, ...sections.map(sectionText)].join("\f");
}
