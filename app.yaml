# The Slack app's manifest, for Socket Mode. docs/running/operations.md says what to change for HTTP.
display_information:
  name: mobdesk
  description: Deadlines, approvals and rosters for wildland fire mobilization
  background_color: "#24402f"
features:
  app_home:
    home_tab_enabled: true
    messages_tab_enabled: true
    messages_tab_read_only_enabled: false
  bot_user:
    display_name: mobdesk
    always_online: false
  slash_commands:
    - command: /mobdesk
      description: Open the menu, or go straight to a form
      usage_hint: "[entrapment | 209 | assignment | extend | roster | status | help]"
      should_escape: false
oauth_config:
  scopes:
    bot:
      - app_mentions:read # questions asked in a channel
      - chat:write # cards and reminders
      - commands # /mobdesk
      - files:read # exports and rosters attached to a form
      - files:write # PDFs, spreadsheets and pictures
      - im:history # questions asked in a direct message
      - im:write # a file needs the id of its direct message
      - users:read # names, admins, guests and deactivated accounts
      - users:read.email # optional: a life-safety alert that nobody takes goes by email too
settings:
  event_subscriptions:
    bot_events:
      - app_home_opened
      - app_mention
      - message.im
      - user_change
  interactivity:
    is_enabled: true
  org_deploy_enabled: false
  socket_mode_enabled: true
  token_rotation_enabled: false
