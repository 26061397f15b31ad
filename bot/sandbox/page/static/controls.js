// The elements that hold a value. Each takes a field:
// { id, element, value, change(value), suggest(typed) }.

import { button, el, sync } from "./dom.js";
import { busy, call, session } from "./session.js";
import { textOf } from "./text.js";

const placeholder = (element, otherwise) => element.placeholder?.text ?? otherwise;

function typed(selector, properties, { id, value, change }) {
  const oninput = ({ target }) => change(target.value || null);
  return el(selector, { ...properties, id, value: value ?? "", oninput });
}

function text(field) {
  const { multiline } = field.element;
  const properties = { placeholder: placeholder(field.element, ""), autocomplete: "off" };
  return typed(multiline ? "textarea" : "input", properties, field);
}

function ticks({ id, element, value, change }) {
  const many = element.type === "checkboxes";
  const chosen = [value ?? []].flat().map((option) => option.value);
  const boxes = element.options.map((option) =>
    el("input", {
      type: many ? "checkbox" : "radio",
      name: id,
      checked: chosen.includes(option.value),
    }),
  );
  const onchange = () => {
    const ticked = element.options.filter((_, index) => boxes[index].checked);
    change(many ? ticked : ticked[0]);
  };
  const rows = element.options.map((option, index) =>
    el(
      "label.tick",
      {},
      boxes[index],
      el(
        "span",
        {},
        textOf(option.text),
        option.description && el("small", {}, textOf(option.description)),
      ),
    ),
  );
  const role = many ? "group" : "radiogroup";
  return el("div.ticks", { id, role, "aria-labelledby": `${id}-label`, onchange }, rows);
}

/** What a select offers, as [value, label] pairs. */
function choices(element) {
  const { people, channels } = session.state;
  if (element.type.includes("users")) return people.map(({ id, name }) => [id, name]);
  if (element.type.includes("conversations"))
    return channels.map(({ id, name }) => [id, `#${name}`]);
  const options = (element.option_groups ?? [element]).flatMap((group) => group.options);
  return options.map((option) => [option, option.text.text]);
}

const keyOf = (value) => value?.value ?? value?.id ?? value;

function menu(id, prompt, pairs, pick) {
  const onchange = ({ target }) => pick(pairs[target.selectedIndex - 1]?.[0] ?? null, target);
  return el(
    "select",
    { id, onchange },
    el("option", { value: "" }, prompt),
    pairs.map(([value, label]) => el("option", { value: keyOf(value) }, label)),
  );
}

function select({ id, element, value, change }) {
  const node = menu(id, placeholder(element, "Choose…"), choices(element), change);
  node.value = keyOf(value) ?? "";
  return node;
}

/** The values chosen so far, each with a button that takes it out. */
function chips({ element, value, change }, labelOf) {
  const many = Array.isArray(value) || element.type.startsWith("multi");
  const node = el("div.chips");
  let chosen = [value ?? []].flat();
  const draw = () =>
    sync(node, chosen, (one) => {
      const remove = button("", () => keep(without(one)), "×");
      remove.ariaLabel = `Remove ${labelOf(one)}`;
      return el("span.chip", {}, el("span", {}, labelOf(one)), remove);
    });
  const without = (one) => chosen.filter((other) => keyOf(other) !== keyOf(one));
  const keep = (values) => {
    chosen = values;
    draw();
    change(many ? chosen : (chosen[0] ?? null));
  };
  draw();
  const single = !many || element.max_files === 1;
  return { node, add: (one) => keep(single ? [one] : [...without(one), one]) };
}

function multiSelect(field) {
  const pairs = choices(field.element);
  const chosen = chips(
    field,
    (one) => pairs.find(([value]) => keyOf(value) === keyOf(one))?.[1] ?? one,
  );
  const adder = menu(field.id, placeholder(field.element, "Add…"), pairs, (value, node) => {
    if (value) chosen.add(value);
    node.value = "";
  });
  return el("div", {}, chosen.node, adder);
}

function search(field) {
  const chosen = chips(field, (option) => option.text.text);
  const least = field.element.min_query_length ?? 3;
  const results = el("div.results", { hidden: true });
  const pick = (option) => {
    chosen.add(option);
    input.value = "";
    results.hidden = true;
  };
  const look = () =>
    busy(async () => {
      const asked = input.value;
      const options = await field.suggest(asked);
      if (asked !== input.value || document.activeElement !== input) return;
      const none = asked.length < least ? `Type at least ${least} characters` : "Nothing matches";
      const rows = options.map((option) =>
        button(
          "",
          () => pick(option),
          option.text.text,
          option.description && el("small", {}, option.description.text),
        ),
      );
      results.replaceChildren(...(rows.length ? rows : [el("p", {}, none)]));
      results.hidden = false;
    });
  const onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    if (!results.hidden) results.querySelector("button")?.click();
  };
  const input = el("input", {
    id: field.id,
    type: "search",
    autocomplete: "off",
    placeholder: placeholder(field.element, "Search…"),
    oninput: look,
    onfocus: look,
    onclick: () => results.hidden && look(),
    onkeydown,
  });
  // Pressing a result must not take the focus, or the list would close under the finger.
  results.addEventListener("mousedown", (event) => event.preventDefault());
  const node = el("div.search", {}, chosen.node, input, results);
  node.addEventListener("focusout", ({ relatedTarget }) => {
    if (!node.contains(relatedTarget)) results.hidden = true;
  });
  return node;
}

function upload(field) {
  const { filetypes = [], max_files: most = 10 } = field.element;
  const chosen = chips(field, (file) => file.name);
  const add = async (name, blob) => {
    const { file } = await call("upload", blob, { name });
    if (file) chosen.add(file);
  };
  const input = el("input", {
    id: field.id,
    type: "file",
    multiple: most > 1,
    accept: filetypes.map((type) => `.${type}`).join(),
    onchange: () =>
      busy(async () => {
        for (const file of input.files) await add(file.name, file);
        input.value = "";
      }),
  });
  const samples = session.samples.filter(
    (name) => !filetypes.length || filetypes.includes(name.split(".").pop()),
  );
  const sampler = menu(
    `${field.id}-sample`,
    "Or use a sample…",
    samples.map((name) => [name, name]),
    (name, node) =>
      busy(async () => {
        node.value = "";
        if (name) await add(name, await (await fetch(`sample/${encodeURIComponent(name)}`)).blob());
      }),
  );
  sampler.ariaLabel = "Sample file";
  return el("div", {}, chosen.node, el("div.upload", {}, input, samples.length > 0 && sampler));
}

export const CONTROLS = {
  plain_text_input: text,
  datepicker: (field) => typed("input", { type: "date" }, field),
  timepicker: (field) => typed("input", { type: "time" }, field),
  radio_buttons: ticks,
  checkboxes: ticks,
  static_select: select,
  users_select: select,
  conversations_select: select,
  multi_static_select: multiSelect,
  multi_users_select: multiSelect,
  external_select: search,
  multi_external_select: search,
  file_input: upload,
  overflow: ({ id, element, change }) => {
    const node = menu(id, "More…", choices(element), (option) => {
      node.value = "";
      if (option) change(option);
    });
    node.ariaLabel = "More";
    return node;
  },
};
