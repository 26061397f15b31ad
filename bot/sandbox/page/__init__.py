"""The browser's side of the sandbox: a page that plays the part of each person's chat app."""
