"""The pages that links lead to. They need no sign-in, so each trusts nothing but its link."""
