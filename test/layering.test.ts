import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { describe, expect, it } from "vitest";

const LAYERS =
  "lp logic rank horn ir c program model certificate version-1 mc formats report testing cli".split(
    " ",
  );

/** Files directly in `src` are the library's entry, which stands just above `report`. */
function layerOf(file) {
  const [folder, ...rest] = file.split(sep);
  return rest.length === 0 ? LAYERS.indexOf("report") + 0.5 : LAYERS.indexOf(folder);
}

const files = readdirSync("src", { recursive: true, encoding: "utf8" }).filter((file) =>
  file.endsWith(".ts"),
);

const imports = files.flatMap((file) =>
  [...readFileSync(join("src", file), "utf8").matchAll(/(?:\bfrom |\bimport[ (])"([^"\s]+)"/g)].map(
    ([, name]) => ({
      file,
      name,
      target: name.startsWith(".") ? relative("src", join("src", dirname(file), name)) : undefined,
    }),
  ),
);

/** An import of types alone loads nothing. */
function loadedBy(file) {
  const text = readFileSync(join("src", file), "utf8");
  return [...text.matchAll(/^(?:import|export) (?!type )[^;]*?from "(\.[^"]+)\.js"/gm)].map(
    ([, name]) => join(dirname(file), `${name}.ts`),
  );
}

describe("the layers", () => {
  it("cover every source file", () => {
    expect(imports.length).toBeGreaterThan(0);
    expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  });

  it("import only from layers above them", () => {
    expect(imports.filter(({ file, target }) => target && layerOf(target) > layerOf(file))).toEqual(
      [],
    );
  });

  it("run in a circle only where they follow the recursion of C's grammar", () => {
    const loaded = new Map(files.map((file) => [file, loadedBy(file)]));
    const isInCircle = (file) => {
      const reached = new Set(loaded.get(file));
      for (const other of reached) for (const next of loaded.get(other) ?? []) reached.add(next);
      return reached.has(file);
    };
    expect([...new Set(files.filter(isInCircle).map(dirname))].sort()).toEqual(
      ["generate", "parse", "type"].map((folder) => join("c", folder)),
    );
  });

  it("leave Node's modules to the command line", () => {
    expect(
      imports.filter(({ file, name }) => name.startsWith("node:") && !file.startsWith(`cli${sep}`)),
    ).toEqual([]);
  });

  it("keep every solver out of the checker's reach", () => {
    const reached = new Set(files.filter((file) => file.startsWith(`certificate${sep}`)));
    for (const file of reached) {
      for (const { target } of imports.filter((entry) => entry.file === file)) {
        if (target) reached.add(target.replace(/\.js$/, ".ts"));
      }
    }
    const allowed =
      /^(certificate.|ir.|program.|model.(domain.|analyse.tables\.ts)|logic.(formula|builder)\.ts|lp.(gcd|rational|linear|constraint|budget|input-error|format|problem|connected)\.ts)/;
    expect([...reached].filter((file) => !allowed.test(file))).toEqual([]);
  });
});
