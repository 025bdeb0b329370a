"""The steps on giving each destination a track, and on comparing two tracks' gaps."""

from collections.abc import Sequence
from itertools import permutations

from calculations.formulas import rank_sum as wilcoxon
from calculations.text import Text
from calculations.worksheets import units
from calculations.worksheets.exercises.hump_yard.data import TRACKS
from calculations.worksheets.givens import Given, Row
from calculations.worksheets.steps import Choice, Convention, Mistake, Number, Table, YesNo

#: The tracks of destinations 1, 2 and 3, by a key such as ``132``.
ORDERS = {"".join(map(str, order)): order for order in permutations(TRACKS)}
_NAMES = {key: Text("–".join(key), "–".join(key)) for key in ORDERS}


def _assignments(costs: Sequence[Row]) -> list[Row]:
    rows: list[Row] = []
    for key, order in ORDERS.items():
        terms = tuple(costs[row][f"track_{track}"] for row, track in enumerate(order))
        swapped = tuple(costs[row - 1][f"track_{track}"] for track, row in enumerate(order, 1))
        rows.append({"tracks": key, "terms": terms, "swapped": swapped})
    return rows


def _sizes(gaps: Sequence[Row]) -> list[str]:
    return [f"N_1 = {len(gaps)}", f"N_2 = {len(gaps)}"]


def _samples(gaps: Sequence[Row]) -> tuple[list[float], list[float]]:
    return [row["first"] for row in gaps], [row["second"] for row in gaps]


ASSIGNMENT = (
    Table(
        key="assignments",
        heading=Text("Спеціалізація колій", "Giving each destination a track"),
        label=Text("Витрати часу за варіантами спеціалізації", "Time taken by each assignment"),
        note=Text(
            "Запис 2–3–1 означає: призначення 1 накопичують на колії 2, призначення 2 — на колії 3, а призначення 3 — "
            "на колії 1. Додайте три відповідні витрати tₖ з таблиці умови.",
            "2–3–1 means that destination 1 has track 2, destination 2 has track 3 and destination 3 has track 1. "
            "Add the three costs tₖ from the statement's table.",
        ),
        weight=3,
        rows=_assignments,
        shown=(Given("tracks", Text("Колії", "Tracks"), kind="text", options=_NAMES),),
        columns=(
            Number(
                key="total",
                label=Text("Час за добу", "Time in a day"),
                unit=units.MINUTE,
                decimals=1,
                formula="T = sum(t_k)",
                aliases={"t_k": "terms", "swapped": "swapped"},
                mistakes=(
                    Mistake(
                        "tracks_for_destinations",
                        Text(
                            "Цифри запису — це номери колій для призначень 1, 2 і 3, а не номери призначень.",
                            "The digits are the tracks of destinations 1, 2 and 3, not the destinations of the tracks.",
                        ),
                        "sum(swapped)",
                    ),
                ),
            ),
        ),
    ),
    Choice(
        key="best_assignment",
        label=Text("Найкращий варіант спеціалізації", "The best assignment"),
        options=_NAMES,
        compute=lambda assignments__total: min(zip(assignments__total, ORDERS, strict=True))[1],
        mistakes=(
            Mistake(
                "worst_taken",
                Text("Найкращий варіант — той, що забирає найменше часу.", "The best assignment takes the least time."),
                lambda assignments__total: max(zip(assignments__total, ORDERS, strict=True))[1],
            ),
        ),
    ),
    Number(
        key="best_time",
        label=Text("Витрати часу за найкращого варіанта", "Time taken by the best assignment"),
        unit=units.MINUTE,
        decimals=1,
        formula="T_min = min(T)",
        mistakes=(
            Mistake(
                "track_shared",
                Text(
                    "Для кожного призначення взято найвигіднішу колію, але одну колію не можна віддати двом "
                    "призначенням.",
                    "Each destination has its own cheapest track here, but two cannot have the same one.",
                ),
                "sum(min(track_1; track_2; track_3))",
            ),
        ),
    ),
    Number(
        key="worst_time",
        label=Text("Витрати часу за найгіршого варіанта", "Time taken by the worst assignment"),
        unit=units.MINUTE,
        decimals=1,
        formula="T_max = max(T)",
    ),
    Number(
        key="saving",
        label=Text("Економія часу порівняно з найгіршим варіантом", "Saving against the worst assignment"),
        unit=units.PERCENT,
        signed=True,
        formula="E = (T_max − T_min)/T_max·100",
        mistakes=(
            Mistake(
                "share_of_best",
                Text(
                    "Різницю поділено на найкращий час, а економію рахують від найгіршого.",
                    "The difference is divided by the best time, but a saving is a share of the worst.",
                ),
                "(T_max − T_min)/T_min·100",
            ),
            Mistake(
                "share_left",
                Text(
                    "Це частка часу, що залишається, а не заощаджена.", "This is the share left, not the share saved."
                ),
                "T_min/T_max·100",
            ),
        ),
    ),
)

RANK_SUM = (
    Number(
        key="rank_sum",
        heading=Text("Порівняння вікон за критерієм Вілкоксона", "Comparing the gaps by Wilcoxon's rank-sum test"),
        label=Text("Сума рангів першої вибірки", "Rank sum of the first sample"),
        symbol="W",
        by_rule=True,
        note=Text(
            "Розташуйте значення обох вибірок в один ряд за зростанням і пронумеруйте їх від 1. Додайте номери "
            "(ранги) значень першої вибірки.",
            "Put the values of both samples in one rising row and number them from 1. Add the numbers (ranks) of "
            "the first sample's values.",
        ),
        compute=lambda gaps: wilcoxon.rank_sum(*_samples(gaps)),
        mistakes=(
            Mistake(
                "other_ranks",
                Text(
                    "Додано ранги другої вибірки або значення пронумеровано за спаданням.",
                    "These are the second sample's ranks, or the values are numbered from the greatest down.",
                ),
                lambda gaps: wilcoxon.rank_sum(*reversed(_samples(gaps))),
            ),
            Mistake(
                "ranked_apart",
                Text(
                    "Вибірку пронумеровано окремо, а ранги треба брати зі спільного ряду.",
                    "The sample is ranked by itself, but the ranks come from both samples together.",
                ),
                lambda gaps: wilcoxon.rank_sum(_samples(gaps)[0], []),
            ),
        ),
    ),
    Number(
        key="rank_mean",
        label=Text("Очікувана сума рангів", "Expected rank sum"),
        decimals=1,
        formula="M = N_1·(N_1 + N_2 + 1)/2",
        defines=_sizes,
        note=Text(
            "Такою вона була б у середньому, якби колії не відрізнялися. N₁ і N₂ — обсяги вибірок.",
            "Where the tracks do not differ. N₁ and N₂ are the sizes of the samples.",
        ),
    ),
    Number(
        key="rank_deviation",
        label=Text("Середнє квадратичне відхилення суми рангів", "Standard deviation of the rank sum"),
        decimals=2,
        formula="σ = √(N_1·N_2·(N_1 + N_2 + 1)/12)",
        defines=_sizes,
        mistakes=(
            Mistake(
                "root_left_out",
                Text("Це дисперсія: не добуто корінь.", "This is the variance: take the root."),
                "N_1·N_2·(N_1 + N_2 + 1)/12",
            ),
        ),
    ),
    Number(
        key="rank_z",
        label=Text("Статистика критерію", "The test statistic"),
        decimals=2,
        signed=True,
        formula="z = (W − M)/σ",
        conventions=(
            Convention(
                Text("поправка на неперервність 0,5", "a continuity correction of 0.5"),
                "sign(W − M)·max(|W − M| − 0,5; 0)/σ",
            ),
        ),
    ),
    YesNo(
        key="gaps_differ",
        label=Text("Чи значуща різниця між коліями на рівні 5 %?", "Do the tracks differ at the 5 % level?"),
        formula="|z| > 1,96",
    ),
)
