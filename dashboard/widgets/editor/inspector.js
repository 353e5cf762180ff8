// The fields of what is selected. They sit under the canvas, or beside the item on a double-click.

import { html, setAttributes } from "../base/dom.js";
import { entryText, parseProbability, probabilityHelp } from "../base/numbers.js";
import { freshComponent, isNode, renameNode, setTerminal } from "./sketch.js";

export function inspectorFor(editor) {
  const { drawing } = editor;
  const items = [...editor.selection];
  const [nodes, edges] = [items.filter(isNode), items.filter((item) => !isNode(item))];
  const names = [...new Set(items.map((item) => item.component).filter(Boolean))];
  const button = (text, onclick) => html("button", { onclick }, text);

  // `apply` may return why it refuses; the text then stays for the user to mend.
  const field = (label, value, apply) => {
    const input = html("input", { type: "text", value, size: 8, placeholder: "mixed" });
    input.onchange = () => {
      const refusal = apply(input.value.trim());
      setAttributes(input, { "aria-invalid": Boolean(refusal) && "true" });
      editor.complain(refusal);
    };
    input.onkeydown = ({ key }) => {
      if (key === "Escape") input.value = input.defaultValue;
      if (key === "Enter" || key === "Escape") editor.canvas.svg.focus();
    };
    return html("label", {}, label, input);
  };
  const tick = (label, group, isOn, set) => {
    const onchange = () => editor.commit(() => group.forEach((item) => set(item, input.checked)));
    const input = html("input", { type: "checkbox", checked: group.every(isOn), onchange });
    return group.length ? html("label", {}, input, label) : null;
  };

  const rename = (name) => {
    const [item] = items;
    const old = item.component;
    if (!name) return "A name cannot be empty.";
    if (old) return void editor.commit(() => (item.component = name), { renamed: [old, name] });
    if (name !== item.id && editor.scene.nodeById.has(name)) return `There is already a node "${name}".`;
    editor.commit(() => renameNode(drawing, item, name));
  };
  const setReliability = (text) => {
    const value = parseProbability(text);
    if (!value) return probabilityHelp("Reliability", text);
    const current = items.map((item) => item.component).filter(Boolean);
    editor.commit(null, { names: current, [value.given]: value[value.given] });
  };
  const texts = new Set(names.map((name) => entryText(editor.reliabilityOf(name))));
  const only = items.length === 1 && items[0];
  const makeSource = () => (drawing.terminals = [only.id, ...drawing.terminals.filter((id) => id !== only.id)]);
  const reverse = () => edges.forEach((edge) => ([edge.from, edge.to] = [edge.to, edge.from]));
  return [
    only ? null : html("b", {}, `${items.length} selected`),
    only && (only.component || isNode(only)) ? field("Name", only.component ?? only.id, rename) : null,
    names.length ? field("p", texts.size === 1 ? [...texts][0] : "", setReliability) : null,
    tick("Can fail", items, (item) => item.component, (item, isOn) => (item.component = isOn ? (item.component ?? freshComponent(drawing)) : null)),
    tick("Terminal", nodes, (node) => drawing.terminals.includes(node.id), (node, isOn) => setTerminal(drawing, node, isOn)),
    tick("One-way", edges, (edge) => edge.directed, (edge, isOn) => (edge.directed = isOn)),
    edges.some((edge) => edge.directed) ? button("Reverse", () => editor.commit(reverse)) : null,
    drawing.terminals.indexOf(only.id) > 0 ? button("Make source", () => editor.commit(makeSource)) : null,
    button("Delete", () => editor.deleteSelection()),
  ].filter(Boolean);
}
