// Block Kit, drawn on a message or a view.

import { CONTROLS } from "./controls.js";
import { $, button, el } from "./dom.js";
import { call, send } from "./session.js";
import { follow, textOf } from "./text.js";

/** What has been entered in each view. It outlives redrawing and a change of role. */
const drafts = new Map();

export function viewSurface(view) {
  const entered = drafts.get(view.id) ?? {};
  drafts.set(view.id, entered);
  for (const key of Object.keys(entered)) if (!(key in view.values)) delete entered[key];
  return { id: view.id, address: { view: view.id, entered }, values: view.values, entered };
}

export const messageSurface = ({ channel, ts }) => ({
  id: ts,
  address: { channel, ts },
  values: {},
  entered: {},
});

const controlId = (surface, block, element) =>
  encodeURIComponent(`${surface.id}/${block.block_id}/${element.action_id}`);

export function drawBlock(block, surface) {
  const draw = (element) => element && drawElement(element, block, surface);
  switch (block.type) {
    case "header":
      return el("h3.block.header", {}, textOf(block.text));
    case "divider":
      return el("hr.block");
    case "context":
      return el(
        "div.block.context",
        {},
        block.elements.map((text) => el("span.words", {}, textOf(text))),
      );
    case "actions":
      return el("div.block.actions", {}, block.elements.map(draw));
    case "section":
      return el(
        "div.block.section",
        {},
        el(
          "div",
          {},
          block.text && el("div.words", {}, textOf(block.text)),
          block.fields &&
            el(
              "div.fields",
              {},
              block.fields.map((text) => el("div.words", {}, textOf(text))),
            ),
        ),
        draw(block.accessory),
      );
    case "input": {
      const id = controlId(surface, block, block.element);
      return el(
        "div.block.input",
        { "data-block": block.block_id },
        el(
          "label",
          { htmlFor: id, id: `${id}-label` },
          el("span", {}, textOf(block.label)),
          block.optional && el("small", {}, " (optional)"),
        ),
        draw(block.element),
        el("p.error", { role: "alert", hidden: true }),
        block.hint && el("p.hint.words", {}, textOf(block.hint)),
      );
    }
  }
}

function drawElement(element, block, surface) {
  const target = () => ({
    ...surface.address,
    block_id: block.block_id,
    action_id: element.action_id,
    button_value: element.value,
  });
  const act = async (value) => {
    if (element.confirm && !(await confirmed(element.confirm))) return;
    if (element.url) follow(element.url);
    await send("act", { ...target(), value });
  };
  if (element.type === "button")
    return button(`.${element.style ?? ""}`, () => act(), textOf(element.text));

  const key = `${block.block_id}\n${element.action_id}`;
  const initial = element.initial_option ?? element.initial_options;
  const typing = element.type === "plain_text_input";
  const dispatches = block.type !== "input" || block.dispatch_action;
  const node = CONTROLS[element.type]({
    id: controlId(surface, block, element),
    element,
    value:
      key in surface.entered
        ? surface.entered[key]
        : key in surface.values
          ? surface.values[key]
          : initial,
    change(value) {
      surface.entered[key] = value;
      if (dispatches && !typing) act(value);
    },
    suggest: async (typed) => (await call("suggest", { ...target(), typed })).options ?? [],
  });
  node.toggleAttribute("data-focus", Boolean(element.focus_on_load));
  if (dispatches && typing) {
    node.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      act(node.value);
    });
  }
  return node;
}

function confirmed({ title, text, confirm, deny, style }) {
  const dialog = $("confirm");
  dialog.returnValue = "";
  dialog.replaceChildren(
    el("h2", { id: "confirm-title" }, textOf(title)),
    el("p.words", {}, textOf(text)),
    el(
      "footer",
      {},
      button("", () => dialog.close(), textOf(deny)),
      button(`.${style ?? "primary"}`, () => dialog.close("yes"), textOf(confirm)),
    ),
  );
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "yes")));
}
