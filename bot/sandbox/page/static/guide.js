// The trainer's side panel: things to try, and faults to switch on.

import { $, button, el, setText, sync } from "./dom.js";
import { busy, go, send, session } from "./session.js";
import { mrkdwn } from "./text.js";

export async function startGuide() {
  const topics = await (await fetch("guide")).json();
  const tries = topics.flatMap((topic) => topic.tries);
  session.samples = [...new Set(tries.flatMap((one) => one.files))];
  $("guide").replaceChildren(
    ...topics.map((topic, index) =>
      el(
        "details",
        { open: index === 0, name: "topic" },
        el("summary", {}, topic.title),
        el("ol", {}, topic.tries.map(drawTry)),
      ),
    ),
  );
}

function drawTry({ role, text, command, files }) {
  const start = () =>
    busy(async () => {
      await go({ role, place: "messages" });
      if (command) await send("say", { place: "messages", text: command });
    });
  return el(
    "li",
    {},
    el("p", {}, mrkdwn(text)),
    files.map((name) =>
      el("a", { href: `sample/${encodeURIComponent(name)}`, download: name }, name),
    ),
    button("", start, `${command ? "Start" : "Look"} as ${role}`),
  );
}

export function drawSwitches({ switches }) {
  sync(
    $("switches"),
    switches.map(({ name, label }) => ({ name, label })),
    ({ name, label }) => {
      const onchange = ({ target }) => send("switch", { name, on: target.checked });
      return el(
        "label.tick",
        {},
        el("input", { type: "checkbox", id: `switch-${name}`, onchange }),
        label,
      );
    },
  );
  for (const { name, on } of switches) {
    if (document.body.ariaBusy !== "true") $(`switch-${name}`).checked = on;
  }
  const count = switches.filter(({ on }) => on).length;
  setText($("faults-on"), `${count} on`);
  $("faults-on").hidden = !count;
}
