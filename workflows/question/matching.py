"""Which intents a question is most like.

A term weighs more the fewer intents use it. An intent's score, from 0 to 1, blends the likeness
of its nearest phrasing with how much of the question its phrasings cover between them. A word
that no phrasing has counts against every intent, so a question about something else scores low.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from workflows.question import danger, language
from workflows.question.intents import Intent, Question

# Under the first a question is not answered. Under the second the answer may be the wrong one.
LIKELY, SURE = 0.28, 0.45
# Under this, even a weak sign of danger outranks the match.
BEYOND_DOUBT = 0.55

_NEAREST_SHARE = 0.35
_COMMON_WORD_WEIGHT = 0.45
_PAIR_WEIGHT = 0.4
_UNKNOWN_WORD_WEIGHT = 2.5
# A term in this many of an intent's phrasings counts half as covered.
_HALF_COVERED = 0.7
# What an intent loses when the question lacks a term that all its phrasings have, such as `209`.
_MISSING_SUBJECT_COST = 0.4
# People ask most often what has the most phrasings, so each doubling of them is worth this much.
_POPULARITY_BONUS = 0.04
_USUAL_PHRASINGS = 16
_MOST_TO_CORRECT = 60
# A feature of whatever is not a question. It tells "I'm home" from "when am I home".
_STATEMENT = "(statement)"


class Match(NamedTuple):
    intent: Intent
    score: float


class Matcher:
    def __init__(self, intents: Sequence[Intent]) -> None:
        self._intents = intents
        said = [
            (number, language.split(phrasing))
            for number, intent in enumerate(intents)
            for phrasing in intent.phrasings
        ]
        words = Counter(word for _, each in said for word in each)
        words.update([*language.synonym_words(), *sorted(language.word_list("common"))])
        self._spellings = [word for word, _ in words.most_common() if word.isalpha()]
        self._stems = {language.stem(word) for word in (*words, *language.word_list("not_slips"))}

        self._phrasings = [(number, _features(each)) for number, each in said]
        self._uses: dict[str, Counter[int]] = defaultdict(Counter)
        self._found_in: dict[str, list[int]] = defaultdict(list)
        for at, (number, features) in enumerate(self._phrasings):
            for feature in features:
                self._uses[feature][number] += 1
                self._found_in[feature].append(at)
        self._weights = {feature: self._weigh(feature) for feature in self._uses}
        self._lengths = [
            math.hypot(*(self._weights[each] for each in features))
            for _, features in self._phrasings
        ]

        self._subjects: dict[int, dict[str, float]] = defaultdict(dict)
        for feature, uses in self._uses.items():
            for number, used in uses.items() if not _is_common(feature) else ():
                if (share := used / (len(intents[number].phrasings) + 1)) > 1 / 3:
                    self._subjects[number][feature] = share

    def knows(self, word: str) -> bool:
        return language.stem(word) in self._stems

    def read(self, text: str) -> Question:
        words = language.split(text)
        head, tail = words[:_MOST_TO_CORRECT], words[_MOST_TO_CORRECT:]
        words = [*(part for word in head for part in self._correct(word)), *tail]
        return Question(text, words, [word for word in words if not self.knows(word)])

    def ranked(self, question: Question) -> list[Match]:
        """The likely intents, best first."""
        weights = {
            feature: self._weights.get(feature) or _unknown_weight(feature)
            for feature in _features(question.corrected)
        }
        if weights.keys() <= {_STATEMENT}:
            return []
        length = math.hypot(*weights.values())
        shared: dict[int, float] = defaultdict(float)
        covered: dict[int, float] = defaultdict(float)
        for feature, weight in weights.items():
            for at in self._found_in.get(feature, ()):
                shared[at] += weight**2
            for number, uses in self._uses.get(feature, Counter()).items():
                covered[number] += (weight / length) ** 2 * uses / (uses + _HALF_COVERED)
        nearest: dict[int, float] = defaultdict(float)
        for at, product in shared.items():
            number = self._phrasings[at][0]
            nearest[number] = max(nearest[number], product / length / self._lengths[at])
        telling = [
            feature for feature in weights if not _is_common(feature) and feature != _STATEMENT
        ]
        matches = []
        # Terms that say little are no evidence on their own, unless there are no others.
        for number, likeness in sorted(nearest.items()):
            shares_a_term = any(number in self._uses.get(each, ()) for each in telling)
            if not shares_a_term and (telling or likeness < SURE):
                continue
            subjects = self._subjects.get(number, {})
            missing = max((subjects[each] for each in subjects.keys() - weights.keys()), default=0)
            blend = _NEAREST_SHARE * likeness + (1 - _NEAREST_SHARE) * covered[number]
            score = blend * (1 - _MISSING_SUBJECT_COST * missing * (1 - likeness**4))
            doublings = math.log2(len(self._intents[number].phrasings) / _USUAL_PHRASINGS)
            score *= 1 + _POPULARITY_BONUS * doublings
            matches.append(Match(self._intents[number], score))
        return sorted((m for m in matches if m.score >= LIKELY), key=lambda m: -m.score)

    def _weigh(self, feature: str) -> float:
        if feature == _STATEMENT:
            return _COMMON_WORD_WEIGHT
        rarity = math.log(1 + len(self._intents) / len(self._uses[feature]))
        if " " in feature:
            return rarity * _PAIR_WEIGHT * (_COMMON_WORD_WEIGHT if _is_common(feature) else 1)
        return rarity * (_COMMON_WORD_WEIGHT if _is_common(feature) else 1)

    def _correct(self, word: str) -> Sequence[str]:
        if self.knows(word) or not word.isalpha() or word in danger.spellings():
            return [word]
        if spelled := language.nearest(word, self._spellings):
            return [spelled]
        halves = ((word[:at], word[at:]) for at in range(3, min(len(word) - 2, 12)))
        return next((pair for pair in halves if all(map(self.knows, pair))), [word])


@lru_cache(maxsize=4)
def matcher_for(intents: tuple[Intent, ...]) -> Matcher:
    return Matcher(intents)


def _features(words: Sequence[str]) -> list[str]:
    """Each term, and each pair of neighbors, once."""
    terms = [each for each in language.terms(words) if each not in language.word_list("ignored")]
    mood = [] if language.is_asking(words) else [_STATEMENT]
    return list(dict.fromkeys([*terms, *map(" ".join, pairwise(terms)), *mood]))


def _is_common(feature: str) -> bool:
    return language.word_list("common").issuperset(feature.split())


def _unknown_weight(feature: str) -> float:
    if " " in feature:
        return 0
    return _UNKNOWN_WORD_WEIGHT * (_COMMON_WORD_WEIGHT if _is_common(feature) else 1)
