// Building the page. Strings only ever become text nodes, so nobody's words can become markup.

export const $ = (id) => document.getElementById(id);

/** `el("button.primary", {onclick}, "Send")`. Children that are not there are skipped. */
export function el(selector, properties = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes.filter(Boolean));
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-")) node.setAttribute(name, value);
    else node[name] = value;
  }
  node.append(...children.flat(Infinity).filter(Boolean));
  return node;
}

export const button = (classes, onclick, ...children) =>
  el(`button${classes}`, { type: "button", onclick }, ...children);

export const badge = (count) =>
  count > 0 &&
  el("span.badge", { "aria-label": `${count} unread` }, count > 99 ? "99+" : `${count}`);

export function icon(name) {
  const [svg, use] = ["svg", "use"].map((tag) =>
    document.createElementNS("http://www.w3.org/2000/svg", tag),
  );
  use.setAttribute("href", `icons.svg#${name}`);
  svg.setAttribute("aria-hidden", "true");
  svg.append(use);
  return svg;
}

export function avatar(person) {
  if (person.bot) return el("img.avatar", { src: "mark.svg", alt: "" });
  const initials = person.name.match(/\b\w/g).slice(0, 2).join("");
  const node = el("span.avatar", { "aria-hidden": "true" }, initials);
  node.style.setProperty("--hue", (parseInt(person.id.slice(1), 10) * 67) % 360);
  return node;
}

const drawnFrom = new WeakMap();

/** Show one node for each item. An unchanged item keeps its node, with its focus and typing. */
export function sync(parent, items, draw) {
  const spare = new Map([...parent.children].map((node) => [drawnFrom.get(node), node]));
  const nodes = items.map((item) => {
    const key = JSON.stringify(item);
    const node = spare.get(key) ?? draw(item);
    spare.delete(key);
    drawnFrom.set(node, key);
    return node;
  });
  const wanted = new Set(nodes);
  for (const node of [...parent.children]) if (!wanted.has(node)) node.remove();
  nodes.forEach((node, index) => {
    if (parent.children[index] !== node) parent.insertBefore(node, parent.children[index] ?? null);
  });
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

let toastTimer;

export function toast(text) {
  setText($("toast"), text);
  $("toast").hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => ($("toast").hidden = true), 6000);
}
