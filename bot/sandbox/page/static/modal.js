// The top of the person's stack of modals. It covers only the conversation, so that the clock,
// the roles and the guide stay within reach.

import { drawBlock, viewSurface } from "./blocks.js";
import { $, setText, sync } from "./dom.js";
import { send } from "./session.js";

let current = null;

export function drawModal({ modals }) {
  const before = current;
  const view = (current = modals.at(-1));
  $("veil").hidden = !view;
  $("pane").inert = Boolean(view);
  if (!view) return $("modal-blocks").replaceChildren();

  setText($("modal-title"), view.title.text);
  setText($("modal-close"), view.close?.text ?? (modals.length > 1 ? "Back" : "Close"));
  setText($("modal-submit"), view.submit?.text ?? "");
  $("modal-submit").hidden = !view.submit;

  const focused = document.activeElement?.id;
  const surface = viewSurface(view);
  const blocks = view.blocks.map((block) => ({ view: view.id, block }));
  sync($("modal-blocks"), blocks, ({ block }) => drawBlock(block, surface));
  showErrors(view.errors);

  if (isAnotherPage(before, view)) {
    $("modal-blocks").scrollTop = 0;
    ($("modal").querySelector("[data-focus]") ?? $("modal")).focus({ preventScroll: true });
  } else if (focused && document.activeElement.id !== focused) {
    $(focused)?.focus();
  }
}

/** A form's next step arrives as an update of the same view, sharing none of its inputs. */
function isAnotherPage(before, view) {
  if (before?.id !== view.id) return true;
  if (JSON.stringify(before.blocks) === JSON.stringify(view.blocks)) return false;
  return !Object.keys(view.values).some((key) => key in before.values);
}

function showErrors(errors) {
  for (const node of $("modal-blocks").querySelectorAll("[data-block]")) {
    const error = errors[node.dataset.block] ?? "";
    setText(node.querySelector(".error"), error);
    node.querySelector(".error").hidden = !error;
    node.classList.toggle("invalid", Boolean(error));
  }
}

/** What was typed goes along, so that the bot can keep it as a draft. */
export async function closeModal({ everything }) {
  if (current) await send("close", { ...viewSurface(current).address, everything });
}

export function startModal() {
  $("modal").onsubmit = async (event) => {
    event.preventDefault();
    if (!current.submit) return;
    $("modal-submit").disabled = true;
    await send("submit", viewSurface(current).address);
    $("modal-submit").disabled = false;
    $("modal").querySelector(".invalid")?.scrollIntoView({ block: "center" });
  };
  $("modal-close").onclick = () => closeModal({ everything: false });
  $("modal-x").onclick = () => closeModal({ everything: true });
  $("modal").onkeydown = ({ key, target }) => {
    if (key === "Escape" && target.type !== "search") $("modal-x").click();
  };
}
