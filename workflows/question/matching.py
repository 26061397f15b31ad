"""Which intents a question is most like."""

from collections.abc import Iterable

from workflows.question.intents import Intent, Question

_CLOSE_ENOUGH = 80


def ranked(question: Question, intents: Iterable[Intent]) -> list[Intent]:
    from rapidfuzz.fuzz import token_sort_ratio

    said = " ".join(question.words)
    scores = [
        (max(token_sort_ratio(said, each.lower()) for each in intent.phrasings), intent)
        for intent in intents
    ]
    scores.sort(key=lambda scored: -scored[0])
    return [intent for score, intent in scores if score >= _CLOSE_ENOUGH]
