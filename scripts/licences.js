import { readdirSync, readFileSync } from "node:fs";

/** A file that travels alone carries the licences of all packages in it. This is their comment. */
export function licences(packages) {
  const notices = [".", ...packages.map((name) => `node_modules/${name}`)].map((folder) => {
    const { name } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name}\n\n${readFileSync(`${folder}/${file}`, "utf8").trim()}`;
  });
  return `/*\n${notices.join("\n\n----\n\n")}\n*/`;
}
