// The middle of the page: Home, a conversation, or the captured mail and pages.

import { drawBlock, messageSurface, viewSurface } from "./blocks.js";
import { $, avatar, el, setText, sync } from "./dom.js";
import { go, personWith, send, session } from "./session.js";
import { mrkdwn } from "./text.js";

const EMPTY = {
  home: "Opening Home…",
  messages: "Nothing yet. Reminders and requests for this role arrive here.",
  channel: "Nothing has been posted here yet.",
  inbox: "No mail yet. Whatever mobdesk mails is caught here and goes no further.",
  pager: "No pages yet. A life-safety alert that nobody takes in 5 minutes arrives here.",
};

let lastShown = "";
let firstNew = null;

export function drawPane(state) {
  const place = state.places.find(({ id }) => id === state.place);
  if (!place) return;
  const me = personWith(state.me).name;
  const about = {
    home: `What mobdesk shows the ${me}`,
    messages: `Between mobdesk and the ${me}`,
    channel: "Everyone in the channel sees this",
    inbox: "Caught on its way out; nothing is delivered",
    pager: "Stands in for the center's text messages, pagers and Teams",
  };
  const name = place.kind === "channel" ? `#${place.name}` : place.name;
  setText($("place-name"), name);
  setText($("place-about"), about[place.kind]);
  $("pane").dataset.kind = place.kind;
  $("composer").hidden = ["inbox", "pager"].includes(place.kind);
  $("words").placeholder = place.kind === "channel" ? `Message ${name}` : "Message mobdesk";

  const scroller = $("scroller");
  const arrived = lastShown !== state.me + state.place;
  const atEnd = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 80;
  lastShown = state.me + state.place;
  if (arrived) firstNew = state.first_unread;
  const items = itemsIn(state);
  sync($("content"), items.length ? items : [{ empty: EMPTY[place.kind] }], drawItem);
  if (arrived && firstNew) $("content").querySelector(".new")?.scrollIntoView();
  else if (state.messages.length && (arrived || atEnd)) scroller.scrollTop = scroller.scrollHeight;
  else if (arrived) scroller.scrollTop = 0;
}

function itemsIn({ home, mail, pages, messages }) {
  if (home) return home.blocks.map((block) => ({ view: home.id, block }));
  const letters = [...mail, ...pages];
  if (letters.length) return letters.map((letter) => ({ letter })).reverse();
  return messages.flatMap((message, index) => [
    ...(message.day === messages[index - 1]?.day ? [] : [{ day: message.day }]),
    ...(message.ts === firstNew ? [{ unread: true }] : []),
    { message },
  ]);
}

function drawItem({ block, letter, message, day, unread, empty }) {
  if (block) return drawBlock(block, viewSurface(session.state.home));
  if (letter) return drawLetter(letter);
  if (message) return drawMessage(message);
  if (unread) return el("p.day.new", {}, "New");
  return day ? el("p.day", {}, day) : el("p.empty", {}, empty);
}

function drawMessage(message) {
  const author = personWith(message.user);
  const surface = messageSurface(message);
  const notes = [
    message.time,
    message.edited && "updated",
    message.ephemeral && "only you can see this",
  ];
  return el(
    "article.message",
    {},
    avatar(author),
    el(
      "div",
      {},
      el(
        "header",
        {},
        el("strong", {}, author.name),
        el("small", {}, notes.filter(Boolean).join(" · ")),
      ),
      el(
        "div.body",
        {},
        message.reply_to && el("p.reply-to", {}, "In reply to: ", mrkdwn(message.reply_to)),
        message.blocks.length
          ? message.blocks.map((block) => drawBlock(block, surface))
          : message.text && el("div.block.words", {}, mrkdwn(message.text)),
        message.files.map(drawFile),
      ),
    ),
  );
}

function drawLetter(letter) {
  return el(
    "article.letter",
    {},
    el("h2", {}, letter.subject),
    letter.to && el("p.hint", {}, `From ${letter.from}`, el("br"), `To ${letter.to}`),
    el("div.words", {}, withLinks(letter.text.trim())),
    letter.files.map(drawFile),
  );
}

/** As a mail program does, but only for the sandbox's own addresses. */
function withLinks(text) {
  const link = (href) => el("a", { href, target: "_blank", rel: "noreferrer" }, href);
  return text
    .split(/(http:\/\/127\.0\.0\.1:\d+\/link\/\S+)/)
    .map((piece, index) => (index % 2 ? link(piece) : piece));
}

function drawFile({ name, size, url, picture, alt }) {
  const kind = name.split(".").pop().toUpperCase().slice(0, 4);
  const view = (...children) => el("a", { href: url, target: "_blank" }, ...children);
  // A picture's height is unknown until it loads, and would push the newest words out of sight.
  const onload = ({ target }) => {
    const scroller = $("scroller");
    const gap = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight;
    if (gap < target.height + 80) scroller.scrollTop = scroller.scrollHeight;
  };
  return el(
    "div.block",
    {},
    picture && view(el("img.picture", { src: url, alt, title: alt, onload })),
    el(
      "div.file",
      {},
      el("span.kind", { "aria-hidden": "true" }, kind),
      el(
        "span",
        {},
        el("a", { href: url, download: name }, name),
        el("small", {}, `${Math.ceil(size / 1000)} kB`),
      ),
      kind === "PDF" && view("View"),
    ),
  );
}

export function startComposer() {
  const say = (text) => send("say", { place: session.place, text });
  $("slash").onclick = () => say("/mobdesk");
  $("composer").onsubmit = async (event) => {
    event.preventDefault();
    const text = $("words").value.trim();
    if (!text) return;
    $("words").value = "";
    const { problem } = await say(text);
    if (problem) $("words").value ||= text;
    else if (session.place === "home" && !text.startsWith("/")) await go({ place: "messages" });
  };
}
