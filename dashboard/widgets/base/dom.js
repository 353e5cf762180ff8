// Elements are only ever made here, from text nodes, so users' text is never read as markup.

import { Mailbox } from "./mailbox.js";
import { unpacked } from "./parcels.js";

export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element[name] = value;
    else if (value === false || value == null) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : value);
  }
  return element;
}

function filled(element, attributes, children) {
  setAttributes(element, attributes).append(...children.filter((child) => child != null));
  return element;
}

export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export const hasFocus = (element) => element.getRootNode().activeElement === element;

export function download(name, blob) {
  const link = html("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

// Streamlit calls the returned function whenever the data changes; the widget is made only once.
export function widget(Widget) {
  const mounted = new WeakMap();
  return (component) => {
    const parent = component.parentElement;
    if (!mounted.has(parent)) {
      const [root, mailbox] = [html("div", { class: "widget" }), new Mailbox()];
      parent.append(root);
      mounted.set(parent, { root, mailbox, instance: new Widget(root, mailbox) });
    }
    const { root, mailbox, instance } = mounted.get(parent);
    const state = mounted.get(parent);
    state.newest = component;
    // A receipt waits for the data that it came with, or an edit would seem to be undone.
    const show = (data) => {
      if (state.newest !== component) return;
      root.removeAttribute("aria-busy");
      if (!data) return;
      mailbox.update(component);
      instance.update(data);
    };
    const data = unpacked(component.data);
    if (data instanceof Promise) {
      root.setAttribute("aria-busy", "true");
      data.then(show, () => show(null)); // A parcel is gone once newer data is on its way.
    } else show(data);
    return () => {
      // Streamlit also cleans up after a call that newer data overtook, while the widget stays.
      if (root.isConnected || mounted.get(parent)?.root !== root) return;
      mailbox.close();
      instance.close?.();
      root.remove();
      mounted.delete(parent);
    };
  };
}
