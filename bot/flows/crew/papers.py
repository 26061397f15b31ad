"""The crew's manifest as a PDF."""

from bot.ui.cards import on_its_way
from bot.ui.router import Attachment, Router
from forms.documents.pdf import render
from forms.engine.wording import show_moment
from storage.crew import CrewCall
from workflows.crew import status
from workflows.crew.manifest import manifest
from workflows.crew.policy import CrewPolicy
from workflows.crew.routes import CrewRoute
from workflows.engine import access, messages
from workflows.engine.act import Act

router = Router()


@router.tap(CrewRoute.SEND_MANIFEST)
def send_manifest(act: Act, call_id: int) -> str:
    access.require_coordinator(act)
    messages.send_file(act, act.actor_id, CrewRoute.MANIFEST, act.get(CrewCall, call_id).id)
    return on_its_way("The manifest")


@router.file(CrewRoute.MANIFEST)
def manifest_file(act: Act, call_id: int) -> Attachment:
    access.require_coordinator(act)
    call = act.get(CrewCall, call_id)
    facts = [
        ("Received", show_moment(call.received_at, call.zone, year=True)),
        *(fact for fact in status.order_facts(call) if fact[1]),
        ("Status", f"{status.WORDS[call.state]} Printed {show_moment(act.now, call.zone)}."),
    ]
    document = manifest(call.title, facts, status.parties(act, call), act.policy[CrewPolicy])
    return Attachment(f"crew-manifest-{call.id}.pdf", render(document))
