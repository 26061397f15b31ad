"""Second opinions on what the bot sent: two Block Kit libraries, and a search for live markup."""

import json
import re
from functools import cache

from bot.sandbox.slack.limits import texts_in

# Neither library reads JSON whole, so each payload is built again from their classes, whose
# arguments have Block Kit's own names. For each type: the class in slackblocks, and in blockkit.
CLASSES = {
    "modal": ("ModalView", "Modal"),
    "home": ("HomeTabView", "Home"),
    "message": ("MessageResponse", "Message"),
    "section": ("SectionBlock", "Section"),
    "header": ("HeaderBlock", "Header"),
    "context": ("ContextBlock", "Context"),
    "divider": ("DividerBlock", "Divider"),
    "actions": ("ActionsBlock", "Actions"),
    "input": ("InputBlock", "Input"),
    "button": ("Button", "Button"),
    "overflow": ("OverflowMenu", "Overflow"),
    "plain_text_input": ("PlainTextInput", "PlainTextInput"),
    "static_select": ("StaticSelectMenu", "StaticSelect"),
    "multi_static_select": ("StaticMultiSelectMenu", "MultiStaticSelect"),
    "external_select": ("ExternalSelectMenu", "ExternalSelect"),
    "multi_external_select": ("ExternalMultiSelectMenu", "MultiExternalSelect"),
    "radio_buttons": ("RadioButtonGroup", "RadioButtons"),
    "checkboxes": ("CheckboxGroup", "Checkboxes"),
    "datepicker": ("DatePicker", "DatePicker"),
    "timepicker": ("TimePicker", "TimePicker"),
    "users_select": ("UserSelectMenu", "UsersSelect"),
    "multi_users_select": ("UserMultiSelectMenu", "MultiUsersSelect"),
    "conversations_select": ("ConversationSelectMenu", "ConversationsSelect"),
    "file_input": ("FileInput", "FileInput"),
    "plain_text": ("PlainText", "Text"),
    "mrkdwn": ("Markdown", "Text"),
    # Objects with no type of their own go by the key that holds them.
    "options": ("Option", "Option"),
    "initial_option": ("Option", "Option"),
    "initial_options": ("Option", "Option"),
    "option_groups": ("OptionGroup", "OptionGroup"),
    "confirm": ("ConfirmationDialogue", "Confirm"),
    "filter": ("ConversationFilter", "ConversationFilter"),
    "dispatch_action_config": ("DispatchActionConfiguration", "DispatchActionConfig"),
}


def verify(workspace, typed=(), second_opinions=True):
    problems = list(workspace.violations)
    markup = markup_in(typed) - {f"<@{user}>" for user in workspace.users}
    for kind, payload in workspace.payloads:
        problems += outside_objections(kind, payload) if second_opinions else []
        problems += live_markup(kind, payload, markup)
    if problems:
        raise AssertionError("Slack would object:\n" + "\n".join(dict.fromkeys(problems)))


def outside_objections(kind, payload):
    if kind == "message":
        payload = {
            "type": "message",
            "text": payload["text"],
            "blocks": payload.get("blocks") or None,
        }
    elif kind == "options":
        if not any(payload.values()):
            return []
        payload = {"type": "static_select", "action_id": "suggested"} | payload
    return _objections(json.dumps(payload))


@cache
def _objections(payload):
    import blockkit
    import slackblocks

    found = []
    for library in (slackblocks, blockkit):
        try:
            built = _build(library, json.loads(payload))
            if library is blockkit:
                built.build()  # It checks when building; slackblocks checks at once.
        except Exception as error:
            found.append(f"{library.__name__}: {error!r} in {payload[:200]}")
    return found


def _build(library, value, key=""):
    if isinstance(value, list):
        return [_build(library, item, key) for item in value]
    if not isinstance(value, dict):
        return value
    kind = value.get("type", key)
    is_blockkit = library.__name__ == "blockkit"
    name = CLASSES[kind][is_blockkit]
    args = {k: _build(library, v, k) for k, v in value.items() if k != "type" or name == "Text"}
    if not is_blockkit and kind == "button":
        args.setdefault("action_id", "unnamed")
    if is_blockkit and args.get("min_query_length") == 0:
        del args["min_query_length"]  # Slack and slackblocks allow 0; blockkit starts at 1.
    return getattr(library, name)(**args)


def markup_in(texts):
    """The mentions and links that would come alive if these texts went out unescaped."""
    return {found for text in texts for found in re.findall(r"<(?:[!@#]|\w+:)[^<>]+>", text)}


def live_markup(kind, payload, typed_markup):
    texts = [text for text in texts_in(payload) if text["type"] == "mrkdwn"]
    if kind == "message":
        texts.append({"text": payload["text"], "verbatim": not payload.get("link_names")})
    for text in texts:
        live = re.findall(r"<!(?!date\^)[^<>]*>", text["text"])
        live += markup_in([text["text"]]) & typed_markup
        if not text.get("verbatim"):
            live += re.findall(r"@(?:channel|here|everyone)\b", text["text"])
        for markup in live:
            yield f"{markup} is live in {text['text'][:120]!r}"
