// The frame of the page (places, roles and the clock), and the loop that keeps it fresh.

import { $, avatar, badge, button, el, icon, setText, sync } from "./dom.js";
import { drawSwitches, startGuide } from "./guide.js";
import { closeModal, drawModal, startModal } from "./modal.js";
import { drawPane, startComposer } from "./pane.js";
import { busy, go, personWith, refresh, send, session } from "./session.js";

const POLL_MS = 700;

/** On a phone the roles and the guide take the place of the conversation. */
function togglePanel(name) {
  const { dataset } = document.body;
  dataset.panel = dataset.panel === name ? "main" : name;
  drawPlaces(session.state);
}

function row(classes, current, onclick, ...children) {
  const node = button(classes, onclick, ...children);
  node.ariaCurrent = String(current);
  return node;
}

/** An open modal would hide the new place. Coming back to the same place keeps it. */
const goTo = (place) =>
  busy(async () => {
    if (place !== session.place) await closeModal({ everything: true });
    await go({ place });
  });

function drawPlaces({ places, place }) {
  const shown = document.body.dataset.panel === "guide" ? "guide" : place;
  const all = [...places, { id: "guide", kind: "guide", name: "Try" }];
  sync(
    $("places"),
    all.map((one) => ({ ...one, current: one.id === shown })),
    (one) => {
      const visit = () => (one.id === "guide" ? togglePanel("guide") : goTo(one.id));
      return row(
        `.to-${one.kind}`,
        one.current,
        visit,
        icon(one.kind),
        el("span.name", {}, one.name),
        badge(one.unread),
      );
    },
  );
}

function drawRoles({ people, me }) {
  const roles = people.filter(({ bot }) => !bot).map((one) => ({ ...one, current: one.id === me }));
  sync($("roles"), roles, (one) =>
    row(
      "",
      one.current,
      () => go({ role: one.name }),
      avatar(one),
      el("span.name", {}, one.name),
      badge(one.unread),
    ),
  );
  const elsewhere = roles.reduce((sum, one) => sum + (one.current ? 0 : one.unread), 0);
  sync($("whoami"), [{ name: personWith(me).name, elsewhere }], ({ name }) =>
    el("span", {}, el("span.name", {}, name), badge(elsewhere), icon("down")),
  );
}

function drawClock({ clock }) {
  const words = clock.split(" ");
  setText($("clock-time"), words.slice(-2).join(" "));
  setText($("clock-day"), words.slice(0, -2).join(" ").replace(/,$/, ""));
}

function startClock() {
  const buttons = $("clock-bar").querySelectorAll("button");
  const travel = (verb, body) =>
    busy(async () => {
      for (const node of buttons) node.disabled = true;
      const { problem } = await send(verb, body);
      for (const node of buttons) node.disabled = false;
      if (!problem) showForm(false);
      if (session.place === "home") await send("open", { tab: "home" });
    });
  const showForm = (open) => {
    $("clock-form").hidden = !open;
    $("clock-set").ariaExpanded = String(open);
    if (open) $("clock-text").select();
  };
  for (const node of $("clock-bar").querySelectorAll("[data-minutes]")) {
    node.onclick = () => travel("advance", { minutes: Number(node.dataset.minutes) });
  }
  $("clock-set").onclick = () => showForm($("clock-form").hidden);
  $("clock-form").onsubmit = (event) => {
    event.preventDefault();
    travel("set-clock", { text: $("clock-text").value });
  };
}

async function poll() {
  try {
    if (!document.hidden) await refresh();
  } finally {
    setTimeout(poll, POLL_MS);
  }
}

session.draw = (state) => {
  for (const draw of [drawPlaces, drawRoles, drawClock, drawPane, drawModal, drawSwitches])
    draw(state);
};
$("whoami").onclick = () => togglePanel("roles");
matchMedia("(min-width: 1100px)").onchange = () => togglePanel("main");
startClock();
startComposer();
startModal();
await busy(async () => {
  await startGuide();
  await go({});
});
poll();
