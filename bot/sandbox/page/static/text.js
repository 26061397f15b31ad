// Text objects and mrkdwn, as nodes.

import { button, el, toast } from "./dom.js";
import { personWith, session } from "./session.js";

const TAGS = { "*": "strong", _: "em", "~": "s" };
const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">" };
const MARKUP = new RegExp(
  [
    "```\\n?(?<block>[^]+?)```\\n?",
    "`(?<code>[^`\\n]+)`",
    "<(?<target>[^<>|]+)(?:\\|(?<label>[^<>]*))?>",
    "^(?:>|&gt;) ?(?<quote>.*)\\n?",
    "(?<![\\p{L}\\p{N}])(?<mark>[*_~])(?<marked>\\S|\\S.*?\\S)\\k<mark>(?![\\p{L}\\p{N}])",
  ].join("|"),
  "gmu",
);

const decode = (text) => text.replace(/&(amp|lt|gt);/g, (entity) => ENTITIES[entity]);

export function mrkdwn(text) {
  const nodes = [];
  let end = 0;
  for (const match of text.matchAll(MARKUP)) {
    nodes.push(decode(text.slice(end, match.index)), marked(match.groups));
    end = match.index + match[0].length;
  }
  return [...nodes, decode(text.slice(end))];
}

function marked({ block, code, target, label, quote, mark, marked }) {
  if (block) return el("pre", {}, decode(block));
  if (code) return el("code", {}, decode(code));
  if (target) return link(decode(target), label && decode(label));
  if (mark) return el(TAGS[mark], {}, mrkdwn(marked));
  return el("blockquote", {}, mrkdwn(quote));
}

function link(target, label) {
  const id = target.slice(1);
  if (/^[@!]/.test(target)) return el("span.mention", {}, `@${personWith(id)?.name ?? id}`);
  if (target.startsWith("#")) {
    const channel = session.state.channels.find((channel) => channel.id === id);
    return el("span.mention", {}, `#${channel?.name ?? id}`);
  }
  return button(".link", () => follow(target), label || target);
}

/** The phone numbers are real ones, so practice must never dial them. */
export function follow(url) {
  if (/^https?:/.test(url)) window.open(url, "_blank", "noreferrer");
  else if (url.startsWith("tel:"))
    toast(`This is practice. On a phone it would dial ${url.slice(4)}.`);
  else toast(`This is practice. It would open ${url}.`);
}

export const textOf = (object) =>
  object && (object.type === "mrkdwn" ? mrkdwn(object.text) : object.text);
