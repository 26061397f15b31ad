"""Plain questions about the release order."""

from bot.ui.cards import Answer, Button
from bot.ui.router import Router
from workflows.demob.policy import DemobPolicy
from workflows.demob.routes import DemobRoute
from workflows.engine import access
from workflows.engine.act import Act
from workflows.ordering.naming import asks_yes_or_no, mentions
from workflows.question.intents import Question

router = Router()


@router.question(
    "demob.priority",
    "who gets released first",
    "what is the release priority",
    "what is the demob order",
    "demob priority",
    "who do we demob first",
    "which resources leave first",
    "what order do we release resources in",
    "who goes home first locals or contractors",
    "release priority for hotshots and contract tenders",
    "do contractors go home before hotshots",
    "do locals get released before out of area crews",
    "show the demob list",
)
def priority(act: Act, question: Question) -> Answer:
    access.require_part(act)
    policy = act.policy[DemobPolicy]
    labels = dict.fromkeys(each.label for each in sorted(policy.classes, key=lambda c: c.rank))
    text = "\n".join(["Release in this order:", *(f"• {label}" for label in labels)])
    return Answer(text, policy.source, _list_button(act))


@router.question(
    "demob.agreements",
    "does an eera dozer go before an ibpa dozer",
    "eera or i-bpa first",
    "can we release the ibpa dozer before the eera",
    "which goes first eera or vipr",
    "can we keep the eera and release the vipr tender",
    "release order for contract equipment",
)
def agreements(act: Act, question: Question) -> Answer:
    access.require_part(act)
    said = mentions(question.text, {"eera": ["EERA"], "ibpa": ["I-BPA", "VIPR"]})
    lead = ""
    if asks_yes_or_no(question.text) and said:
        keeping = question.mentions("keep", "stay", "stays", "hold", "after", "last")
        lead = "Yes. " if (said[0].keys == ("eera",)) != keeping else "No. "
    rule = "EERA equipment leaves before I-BPA equipment, unless the IC has a specific need."
    source = "Mob Standards 2025, ch. 40, Equipment/Supplies Demobilization"
    return Answer(lead + rule, source, _list_button(act))


@router.question(
    "demob.notices",
    "who do we tell before releasing a neighbors engine",
    "do we have to tell gbcc before releasing a neighbors resource",
    "what notice is owed before a release",
    "who do i notify for a demob",
    "notices for releasing a hotshot crew",
    "who do we tell when we release a national resource",
)
def notices(act: Act, question: Question) -> Answer:
    access.require_part(act)
    policy = act.policy[DemobPolicy]
    marks = {mark for mark, words in policy.marks.items() if mentions(question.text, {mark: words})}
    marks |= {"national"} if question.mentions("national") else set()
    neighbor = bool(mentions(question.text, {"neighbor": ["neighbor"]}))
    owed = [
        each.text
        for each in policy.notices.values()
        if each.mark in marks or (neighbor and "neighbor" in each.origin)
    ]
    text = " ".join(owed) or "It depends on the resource. The demob list shows each one's notices."
    asks_if_owed = asks_yes_or_no(question.text) and question.mentions(
        "have to", "need", "must", "should"
    )
    lead = "Yes. " if owed and asks_if_owed else ""
    return Answer(lead + text, policy.source, _list_button(act))


@router.question(
    "demob.release",
    "release e-612",
    "release engine 431",
    "release the dozer",
    "demob engine 431",
    "demob a resource",
    "release a tender or other resource",
)
def release(act: Act, question: Question) -> Answer | None:
    """Anyone without a list is asking about their own release."""
    button = _list_button(act)
    return Answer("Release it from its incident's demob list.", "", button) if button else None


def _list_button(act: Act) -> Button | None:
    has_list = access.is_coordinator(act) or access.is_named_anywhere(act)
    return Button("Open the demob list", DemobRoute.START) if has_list else None
