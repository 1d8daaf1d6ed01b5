"""Problems to do by hand, each fixed for ever by its kind, seed and degree."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from polewise.errors import InputError
from polewise.practice import loop_recipes, recipes
from polewise.practice.dice import Dice

# Enough for a different problem for each student of a class.
LARGEST_SHEET = 100
# Characters: room for a name or a title, and it still fits a link.
_LONGEST_SEED = 100
# Six digits are easy to type. A change would alter the sheet that a seed gives.
_LARGEST_DRAWN_SEED = 999_999
_MOST_REPEATS = 300  # After this many draws of known problems, the kind has next to no others.


@dataclass(frozen=True)
class Kind:
    """The degree comes from ``usual`` when none is asked for."""

    recipe: Callable[[Dice, int, bool], recipes.Draft]
    degrees: range
    usual: tuple[int, ...]


# Those that are answered with a Routh table. A sheet takes these unless it is told its kinds.
KINDS = {
    "regular": Kind(recipes.regular, range(2, 9), (3, 4, 4, 5)),
    "zero-pivot": Kind(recipes.zero_pivot, range(3, 9), (4, 4, 5)),
    "zero-row": Kind(recipes.zero_row, range(3, 9), (4, 5)),
    "gain-range": Kind(recipes.gain_range, range(2, 7), (3, 4)),
    "alpha": Kind(recipes.decay_rate, range(2, 6), (3,)),
    "theta": Kind(recipes.damping, range(2, 4), (2,)),
    "discrete": Kind(recipes.discrete, range(2, 6), (2, 3, 3)),
}
LOOP_KINDS = {
    "nyquist": Kind(loop_recipes.nyquist, range(2, 4), (2, 3, 3)),
    "locus": Kind(loop_recipes.locus, range(2, 5), (2, 3, 3, 4)),
    "error": Kind(loop_recipes.error, range(2, 4), (2, 3, 3)),
}
ALL_KINDS = KINDS | LOOP_KINDS


@dataclass(frozen=True)
class Exercise:
    """``polewise.analyze(exercise.problem, **exercise.options)`` solves it."""

    kind: str
    seed: int | str
    degree: int
    problem: str
    options: dict[str, str] = field(hash=False)


def exercise(kind: str, seed: int | str | None = None, degree: int | str | None = None) -> Exercise:
    """A problem with the feature that ``kind`` names. With no seed, one is drawn and recorded.

    The kinds are regular, zero-pivot, zero-row, gain-range, alpha, theta and discrete, and on
    feedback loops nyquist, locus and error.
    A seed is a whole number or any short text, such as a student's number; 7 and "7" agree.

    >>> exercise("zero-row", seed=1, degree=4).degree
    4
    """
    if not isinstance(kind, str) or kind not in ALL_KINDS:
        message = f'There is no kind "{str(kind)[:40]}". The kinds are {", ".join(ALL_KINDS)}.'
        raise InputError(message, option="kind")
    seed = checked_seed(seed)
    usual = Dice(f"{kind}/{seed}").pick(ALL_KINDS[kind].usual)
    subject = f"The degree of a {kind} exercise"
    degree = _whole(usual if degree is None else degree, ALL_KINDS[kind].degrees, subject, "degree")
    dice = Dice(f"{kind}/{degree}/{seed}")
    # Thrown once, or the easier outcome would crowd out the other.
    stable = dice.pick((True, False))
    while (draft := ALL_KINDS[kind].recipe(dice, degree, stable)) is None:
        pass
    return Exercise(kind, seed, degree, *draft)


def exercises(
    kinds: Sequence[str], count: int | str, seed: int | str, degree: int | str | None = None
) -> tuple[Exercise, ...]:
    """``count`` different problems that take the kinds in turn. A longer list starts the same."""
    count = _whole(count, range(1, LARGEST_SHEET + 1), "The number of problems", "count")
    if not kinds:
        raise InputError("Choose at least one kind of exercise.", option="kind")
    dice = Dice(f"sheet/{checked_seed(seed)}")
    chosen: dict[str, Exercise] = {}
    while len(chosen) < count:
        kind = kinds[len(chosen) % len(kinds)]
        for _ in range(_MOST_REPEATS):
            drawn = exercise(kind, dice.between(1, _LARGEST_DRAWN_SEED), degree)
            if chosen.setdefault(f"{drawn.problem} {drawn.options}", drawn) is drawn:
                break
        else:
            raise InputError(
                f"The {kind} exercises of this degree ran out after {len(chosen)} problems. "
                "Ask for fewer problems, more kinds or a higher degree.",
                option="count",
            )
    return tuple(chosen.values())


def checked_seed(seed: int | str | None) -> int | str:
    """The seed, or a fresh one for None."""
    if seed is None:
        return random.SystemRandom().randint(1, _LARGEST_DRAWN_SEED)
    if isinstance(seed, str) and len(seed) <= _LONGEST_SEED:
        return seed.strip()
    if hasattr(seed, "__index__") and abs(int(seed)) < 10**_LONGEST_SEED:
        return int(seed)
    message = f"A seed is a whole number or a text, of at most {_LONGEST_SEED} characters."
    raise InputError(message, option="seed")


def _whole(value: object, allowed: range, subject: str, option: str) -> int:
    if not isinstance(value, int) or value in allowed:
        for number in allowed:
            if str(value).strip() == str(number):
                return number
    message = f"{subject} is a whole number from {allowed[0]} to {allowed[-1]}."
    raise InputError(message, option=option)
