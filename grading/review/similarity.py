"""Two signs that work may not be a student's own. They are for the instructor to weigh, and change nothing.

Both start from *unexplained* figures: wrong ones that are no named mistake, no slip of sign, scale or
rounding, and not carried from an earlier answer. Honest students share all of those all the time. A slip
that is found from the formula explains nothing here: it may fit a copied figure by chance.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations

from calculations.catalog.tables import current_tables
from calculations.text import InputError
from calculations.worksheets.givens import Row
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.variants import EXAMPLE, givens_for, printed_names
from grading.courses.models import Assignment
from grading.marking.answers import read_all
from grading.marking.marker import mark
from grading.marking.result import Reason, Verdict
from grading.submissions.models import Submission

#: One figure can coincide by chance, and so can two short ones.
_FEWEST_FIGURES = 2
_FEWEST_DIGITS = 5
#: This share of an attempt's incorrect figures must be right for the other variant.
_LEAST_SHARE = 0.75
#: A wrong figure that more students have is a misunderstanding of the class, and not unusual.
_MOST_SHARERS = 4
#: Only the variants with the most figures this close are put to the marker.
_NEAR = 0.02
_MOST_TRIED = 3

Figures = Mapping[str, Decimal]


@dataclass(frozen=True)
class OtherVariant:
    submission: Submission
    variant: str
    figures: Figures


@dataclass(frozen=True)
class SharedFigures:
    first: Submission
    second: Submission
    figures: Figures


@dataclass(frozen=True)
class _Work:
    """An attempt's figures, sorted by their verdicts."""

    submission: Submission
    correct: Figures
    incorrect: Figures
    unexplained: Figures


def find_similarities(assignment: Assignment) -> tuple[list[OtherVariant], list[SharedFigures]]:
    """At most one notice for a student, and one for a pair."""
    submissions = (
        Submission.objects.filter(task__assignment=assignment)
        .select_related("task__student__group")
        .defer("task__givens", "task__draft")
    )
    works = [_sort_figures(assignment, submission) for submission in submissions]
    suspects = [work for work in works if len(work.unexplained) >= _FEWEST_FIGURES]
    borrowed = list(_other_variants(assignment, suspects, works))
    # Those who took one key share its figures, which says nothing more.
    explained = {notice.submission.pk for notice in borrowed}
    once = {notice.submission.task_id: notice for notice in reversed(borrowed)}
    return list(reversed(once.values())), _shared([work for work in works if work.submission.pk not in explained])


def _sort_figures(assignment: Assignment, submission: Submission) -> _Work:
    exercise = assignment.exercise
    readings = read_all(exercise, exercise.known(submission.answers))
    correct, incorrect, unexplained = {}, {}, {}
    for key, found in submission.result.marks.items():
        if key not in readings or not isinstance(figure := readings[key].value, Decimal):
            continue
        if found.verdict is Verdict.CORRECT:
            correct[key] = figure
            continue
        incorrect[key] = figure
        unnamed = found.verdict is Verdict.WRONG and (found.is_found or not found.mistake) and found.credit < 1
        if unnamed and found.reason in (None, Reason.FROM_DEGENERATE, Reason.NO_SUCH_ROW) and _digits(figure) > 1:
            unexplained[key] = figure
    return _Work(submission, correct, incorrect, unexplained)


def _digits(figure: Decimal) -> int:
    """Significant ones: 5000 has one, and is anybody's guess."""
    return len(figure.normalize().as_tuple().digits)


def _is_telling(figures: Figures) -> bool:
    distinct = set(figures.values())
    return len(distinct) >= _FEWEST_FIGURES and sum(map(_digits, distinct)) >= _FEWEST_DIGITS


def _other_variants(
    assignment: Assignment, suspects: Sequence[_Work], works: Sequence[_Work]
) -> Iterator[OtherVariant]:
    givens, right = _right_figures(assignment, works, with_printed=bool(suspects))
    had = {(work.submission.task_id, work.submission.variant) for work in works}
    for work in suspects:
        submission = work.submission
        near = Counter(name for key, figure in work.incorrect.items() for name in _near(right.get(key, ()), figure))
        others = [name for name, hits in near.most_common() if hits > 1 and (submission.task_id, name) not in had]
        for name in others[:_MOST_TRIED]:
            answers = assignment.exercise.known(submission.answers)
            marks = mark(assignment.exercise, givens[name], answers, assignment.policy).marks
            fit = {k: v for k, v in work.incorrect.items() if k in marks and marks[k].verdict is Verdict.CORRECT}
            telling = len(fit.keys() & work.unexplained) >= _FEWEST_FIGURES and _is_telling(fit)
            if telling and len(fit) >= _LEAST_SHARE * len(work.incorrect):
                yield OtherVariant(submission, name, fit)
                break


def _right_figures(
    assignment: Assignment, works: Sequence[_Work], with_printed: bool
) -> tuple[dict[str, Row], dict[str, list[tuple[float, str]]]]:
    """Each variant's givens, and by cell the figures that are right for some variant, in order.

    A generated variant is known by its student's correct answers: solving them all could take minutes.
    """
    exercise, tables = assignment.exercise, current_tables(assignment.course_id)
    givens = {work.submission.variant: work.submission.givens for work in works}
    right = defaultdict(set)
    for work in works:
        for key, figure in work.correct.items():
            right[key].add((float(figure), work.submission.variant))
    for name in (EXAMPLE, *printed_names(exercise, tables)) if with_printed else ():
        with suppress(InputError):
            if name not in givens:
                givens[name] = givens_for(exercise, name, tables, assignment.fixed_givens)
            for key, value in Sheet(exercise, givens[name]).solve().items():
                if not isinstance(value, str | bool):
                    right[key].add((value, name))
    return givens, {key: sorted(figures) for key, figures in right.items()}


def _near(right: Sequence[tuple[float, str]], figure: Decimal) -> list[str]:
    reach = abs(float(figure)) * _NEAR + 10.0 ** min(0, int(figure.as_tuple().exponent))
    start = bisect_left(right, float(figure) - reach, key=lambda pair: pair[0])
    end = bisect_right(right, float(figure) + reach, key=lambda pair: pair[0])
    return sorted({name for _value, name in right[start:end]})


def _shared(works: Iterable[_Work]) -> list[SharedFigures]:
    holders: dict[tuple[str, Decimal], list[Submission]] = defaultdict(list)
    for work in works:
        stated = {value for value in work.submission.givens.values() if isinstance(value, int | float)}
        for key, figure in work.unexplained.items():
            if float(figure) not in stated:
                holders[key, figure].append(work.submission)
    pairs: dict[tuple[Submission, Submission], dict[str, Decimal]] = defaultdict(dict)
    for (key, figure), submissions in holders.items():
        if len({submission.task_id for submission in submissions}) <= _MOST_SHARERS:
            for first, second in combinations(submissions, 2):
                if first.task_id != second.task_id:
                    pairs[first, second][key] = figure
    notices = {
        (first.task_id, second.task_id): SharedFigures(first, second, figures)
        for (first, second), figures in sorted(pairs.items(), key=lambda pair: len(pair[1]))
        if _is_telling(figures)
    }
    return sorted(notices.values(), key=lambda notice: -len(notice.figures))
