// Who we are acting as, where we are looking, and the calls to the sandbox.

import { toast } from "./dom.js";

const saved = new URLSearchParams(location.hash.slice(1));
const GONE = "The sandbox is not answering. Is `mobdesk sandbox` still running?";

export const session = {
  role: saved.get("role") ?? "",
  place: saved.get("place") ?? "home",
  state: null,
  samples: [],
  draw: () => {},
};

let asked = 0;
let shown = 0;
let inFlight = 0;

export async function refresh() {
  const turn = ++asked;
  const { role, place } = session;
  const looking = document.body.dataset.panel === "main" && !document.hidden;
  let state;
  try {
    state = await (await fetch(`state?${new URLSearchParams({ role, place, looking })}`)).json();
  } catch {
    return toast(GONE);
  }
  if (turn < shown || role !== session.role || place !== session.place) return;
  shown = turn;
  session.state = state;
  session.draw(state);
}

/** Marks the page busy for as long as `work` takes. */
export async function busy(work) {
  inFlight++;
  document.body.ariaBusy = "true";
  try {
    return await work();
  } finally {
    if (--inFlight === 0) document.body.ariaBusy = "false";
  }
}

export function call(verb, body, query = {}) {
  const url = `${verb}?${new URLSearchParams({ user: session.state.me, ...query })}`;
  return busy(async () => {
    const answer = await fetch(url, {
      method: "POST",
      body: body instanceof Blob ? body : JSON.stringify(body),
    }).then(
      async (response) => (response.ok ? response.json() : { problem: await response.text() }),
      () => ({ problem: GONE }),
    );
    if (answer.problem) toast(answer.problem);
    return answer;
  });
}

/** A call that changes something. The bot often follows up just after its ack, so look twice. */
export const send = (verb, body) =>
  busy(async () => {
    const answer = await call(verb, body);
    await refresh();
    setTimeout(refresh, 150);
    return answer;
  });

export const go = ({ role = session.role, place = session.place }) =>
  busy(async () => {
    Object.assign(session, { role, place });
    history.replaceState(null, "", `#${new URLSearchParams({ role, place })}`);
    document.body.dataset.panel = "main";
    await refresh();
    if (!session.state.places.some(({ id }) => id === session.place)) await go({ place: "home" });
    else if (place === "home" || place === "messages") await send("open", { tab: place });
  });

export const personWith = (id) => session.state.people.find((person) => person.id === id);
