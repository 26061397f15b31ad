"""Answers to plain questions."""
