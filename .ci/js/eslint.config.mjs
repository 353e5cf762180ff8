// Paths are from the project's root, where .ci/js/check runs ESLint.

import js from "@eslint/js";
import globals from "globals";

// These are older than the checks and stay out of them. Nothing may be added here.
const UNCHECKED = {
  base: ["dom", "mailbox", "numbers", "unsent"],
  chart: ["chart"],
  diagram: ["canvas", "diagram", "geometry", "scene", "viewport"],
  editor: ["editor", "inspector", "sketch", "tools"],
  keeper: ["keeper"],
  readout: ["readout"],
  sliders: ["sliders"],
  table: ["table"],
};
const unchecked = Object.entries(UNCHECKED).flatMap(([folder, names]) =>
  names.map((name) => `dashboard/widgets/${folder}/${name}.js`),
);

// TypeScript checks only the files that ask for it, so all other source has to ask.
const asksForTypeCheck = {
  create: (context) => ({
    Program(node) {
      if (context.sourceCode.lines[0] === "// @ts-check") return;
      context.report({ node, message: "Begin the file with // @ts-check, and type it in JSDoc." });
    },
  }),
};

export default [
  { ignores: [...unchecked, ".venv/", "build/", "dist/"] },
  js.configs.recommended,
  { rules: { eqeqeq: ["error", "smart"], "no-var": "error", "prefer-const": "error" } },
  { files: ["tests/**/*.{js,mjs}", ".ci/**/*.mjs"], languageOptions: { globals: globals.node } },
  {
    files: ["dashboard/**/*.{js,mjs}"],
    languageOptions: { globals: globals.browser },
    plugins: { own: { rules: { "ts-check": asksForTypeCheck } } },
    rules: { "own/ts-check": "error" },
  },
];
