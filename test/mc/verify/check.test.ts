import { build } from "esbuild";
import { expect, it } from "vitest";

it("checks a program's certificate with the front end and the checker, and no solver", async () => {
  const { metafile } = await build({
    entryPoints: ["src/mc/verify/check.ts"],
    bundle: true,
    write: false,
    metafile: true,
    packages: "external",
  });
  const trusted =
    /^src\/(c\/|ir\/|model\/|rank\/components\.ts|logic\/(formula|builder)\.ts|certificate\/|program\/|mc\/verify\/(check|models|sources)\.ts|lp\/(gcd|suggest|connected|rational|linear|constraint|budget|input-error|format)\.ts)/;
  const files = Object.keys(metafile.inputs);
  expect(files).toContain("src/certificate/program/reach-env.ts");
  expect(files.filter((file) => !trusted.test(file))).toEqual([]);
});
