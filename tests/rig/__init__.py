"""Drive a Bolt app as its users do, by what is on their screens, through the sandbox's Slack.

Wiring
    rig = Rig(scopes, now=clock.now)      # .api_url .bot_token .app_token .signing_secret
                                          # .smtp_port (no TLS, no sign-in)
    rig.connect(url, settle)              # `settle()` runs after each step, so no test sleeps
    rig.verify(); rig.close()             # at teardown

People and places (made on first mention)
    ic = rig.user("Incident Commander")   # admin=True, guest=True, external=True, tz="..."; ic.id
    ic.update(deleted=True)               # sends user_change; rig.join("Name") sends team_join
    rig.channel("dispatch")               # private=True, bot=False; .id .messages .last_message
                                          # .text .files .archive() .invite_bot() .remove_bot()
Doing things
    ic.command("/mobdesk 209")            # in the direct message, or channel=rig.channel(...)
    ic.say("help");  ic.mention(channel, "status")
    ic.home()                             # opens Home and returns it; ic.home_as_is does not reopen
    ic.fill({"Fire name": "Cedar", "Fuel": "Timber", "Who": other, "Also": [a, b],
             "Day": date(2026, 7, 1), "Where": channel, "File": ("a.csv", b"..."), "Note": None})
    ic.submit()                           # submit({...}) fills first; times=2 sends the very same
                                          # submission twice, and together=True does so at once
                                          # Asked if they meant to clear a field, they say yes,
                                          # unless confirm=False
    ic.close()                            # the close button; everything=True is the X
    ic.tap("Approve")                     # in the open modal, else the newest message that has it
    surface.tap("Open", near="Cedar")     # a button or overflow item on a modal, Home or message
    surface.choose("Pick a fire", "Cedar")    # a select outside an input, by its placeholder
  Labels, buttons and options match exactly, else by a unique prefix. Starting something outside
  a modal abandons any that is open. A failed look-up says what was on screen.

Looking
    ic.in_modal;  ic.modal.title .text .buttons .submit_label .labels .values .errors (by label)
    ic.modal.options("Fire", typed="ced") # what a select, radio or checkbox offers
    ic.messages, ic.last_message          # from the bot: direct, and ephemeral anywhere
    ic.message("209 is due")              # the newest that holds this text
    message.text .buttons .fallback .files .edits .thread_ts .delete()    # follows later edits
    ic.files                              # .name .data .title .alt_text
    rig.mail                              # .subject .text .recipients .attachments .message
    rig.inbox.pager                       # .address for alert_urls=; .pages (.title .text); .down
    rig.calls("chat.update")              # .method .args .error .at

Going round the screen, as anyone
    ic.send_action("action_id", "value")  # on=a surface; by default from Home
    ic.send_submission("callback_id", private_metadata="...", values={block_id: {action_id: state}})
    ic.send_suggestion("action_id", "typed")
    other.tap_on(ic.last_message, "Approve");  surface.element("Approve")["value"]

Faults (bot/sandbox/slack/faults.py; times=None lasts until rig.faults.clear())
    rig.faults.rate_limit("chat.postMessage", 2, times=3, channel=ic.id)
    rig.faults.error(method, "fatal_error") .server_error(method) .delay(method, 0.5) .drop(method)
    rig.faults.sign_in_page() .revoke_token();  rig.faults.real_rate_limits = True
    rig.inbox.down = True;  rig.inbox.unknown.add(address);  rig.redeliver();
     rig.workspace.trigger_life = 0
  A missing, late or invalid ack raises `NoAnswer` and is kept in `rig.violations`, as is every
  broken limit. A test that means to cause one ends with `rig.violations.clear()`.

Socket Mode
    socket = rig.socket_mode(settle)      # before the bot starts; in place of rig.connect
    socket.wait_for_connection(n=1)       # until n connections have been made in all
    socket.cut();  socket.refresh();  socket.open_connections
"""

from bot.sandbox.slack.client import NoAnswer
from tests.rig.people import Person, Room
from tests.rig.rig import Rig
from tests.rig.screens import NotOnScreen

__all__ = ["NoAnswer", "NotOnScreen", "Person", "Rig", "Room"]
