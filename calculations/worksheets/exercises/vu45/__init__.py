"""The brake certificate, form ВУ-45."""

from dataclasses import replace

from calculations.formulas import provision as formulas
from calculations.formulas.provision import NORM_TF, Provision
from calculations.text import InputError, Text
from calculations.worksheets import units
from calculations.worksheets.exercise import Exercise, Section, coded_in
from calculations.worksheets.exercises.vu45 import spelling, trains
from calculations.worksheets.exercises.vu45.axle_rows import AXLE_ROWS
from calculations.worksheets.exercises.vu45.header import HEADER
from calculations.worksheets.givens import Remark, Row, Standing
from calculations.worksheets.steps import Choice, Convention, Instead, Mistake, Number

PROVISIONS = {
    Provision.FULL.value: Text("забезпечений гальмами", "fully provided with brakes"),
    Provision.REDUCED.value: Text("прямує з обмеженням швидкості", "runs with its speed restricted"),
    Provision.INSUFFICIENT.value: Text("не забезпечений гальмами", "not provided with brakes"),
}


# Never up to the next whole: 32.96 is short of the norm, and 33.0 would say that it is met.
_FINER = Text(
    "значення з десятими або сотими, округлене вниз чи за звичайним правилом",
    "a value in tenths or hundredths, rounded down or to the nearest",
)
_NEAREST = "min(mround(100·K_ф/Q; {0}); ⌊100·K_ф/Q⌋ + 1 − {0})"

STEPS = (
    Number(
        key="required_force",
        label=Text("Потрібне натиснення колодок", "Required shoe force"),
        unit=units.TONNE_FORCE,
        by_rule=True,
        formula=f"K_п = ⌈{NORM_TF}·Q/100⌉",
        note=Text(
            "На кожні 100 т ваги вантажного поїзда потрібно {norm} тс. Округлюють до більшого цілого.",
            "Each 100 t of a freight train needs {norm} tf. Rounded up.",
        ).format(norm=NORM_TF),
        mistakes=(
            Mistake(
                "required_rounded_down",
                Text(
                    "Потрібне натиснення округлюють до більшого цілого: інакше норму не буде виконано.",
                    "The required force is rounded up: otherwise the norm is not met.",
                ),
                f"⌊{NORM_TF}·Q/100⌋",
            ),
            Mistake(
                "reduced_norm_used",
                Text(
                    "Узято знижене натиснення, допустиме лише з обмеженням швидкості, а потрібна повна норма.",
                    "This uses the reduced force, allowed only at a restricted speed. The full norm is needed.",
                ),
                "⌈reduced_force_from_tf·Q/100⌉",
            ),
            Mistake(
                "not_per_100t",
                Text("Норму задано на 100 т ваги, а не на одну тонну.", "The norm is for 100 t, not for one tonne."),
                f"{NORM_TF}·Q",
            ),
        ),
    ),
    AXLE_ROWS,
    Number(
        key="actual_force",
        label=Text("Фактичне натиснення колодок", "Actual shoe force"),
        unit=units.TONNE_FORCE,
        decimals=1,
        by_rule=True,
        formula="K_ф = sum(K)",
        note=Text("Сума всіх рядків таблиці, без округлення.", "The sum of the table's rows, not rounded."),
        mistakes=tuple(
            Mistake(
                "row_left_out",
                Text("У сумі пропущено одну з груп осей.", "One group of axles is missing from the sum."),
                compute,
            )
            for compute in (
                lambda axle_rows__force: sum(axle_rows__force[1:]) or None,
                lambda axle_rows__force: sum(axle_rows__force[:-1]) or None,
                lambda axle_rows__force: sum(axle_rows__force[::2]),
            )
        ),
    ),
    Number(
        key="force_per_100t",
        label=Text("Натиснення на 100 т ваги", "Shoe force per 100 t"),
        unit=units.TONNE_FORCE,
        by_rule=True,
        formula="K_100 = ⌊100·K_ф/Q⌋",
        note=Text("Округлюють до меншого цілого.", "Rounded down."),
        conventions=(
            Convention(_FINER, "floor(100·K_ф/Q; 0,1)"),
            Convention(_FINER, _NEAREST.format("0,1")),
            Convention(_FINER, "floor(100·K_ф/Q; 0,01)"),
            Convention(_FINER, _NEAREST.format("0,01")),
        ),
        mistakes=(
            Mistake(
                "per_100t_rounded_up",
                Text(
                    "Округлено вгору: довідка не може обіцяти більшого натиснення, ніж є в поїзді.",
                    "This is rounded up: a certificate cannot promise more force than the train has.",
                ),
                "⌈100·K_ф/Q⌉",
            ),
            Mistake(
                "norm_for_actual",
                Text(
                    "Це норма. Тут потрібне фактичне натиснення, поділене на вагу поїзда.",
                    "This is the norm. The actual force over the train's weight is needed here.",
                ),
                str(NORM_TF),
            ),
        ),
    ),
    Number(
        key="hand_brake_norm",
        label=Text("Норма ручних гальм на 100 т ваги", "Hand-brake norm per 100 t"),
        # The norm is a fraction, after which the word has this form.
        unit=replace(units.AXLES, label=Text("осі", "axles")),
        decimals=1,
        formula="r = max((i − 2)/10; 0,4)",
        note=Text(
            "Стільки ручних гальмівних осей потрібно, щоб утримати на спуску 100 т ваги поїзда.",
            "So many hand-brake axles hold 100 t of the train on the descent.",
        ),
        mistakes=(
            Mistake(
                "least_norm_ignored",
                Text(
                    "Норма має нижню межу: на пологому спуску беруть її, а не результат ділення.",
                    "The norm has a lower limit, which replaces the quotient on a gentle descent.",
                ),
                "(i − 2)/10",
            ),
            Mistake(
                "two_not_subtracted",
                Text("Від крутості спуску не віднято 2 ‰.", "2 ‰ is not taken off the gradient."),
                Instead("i = i + 2"),
            ),
            Mistake(
                "gradient_ignored",
                Text(
                    "Це найменша норма, але на крутому спуску ручних гальм потрібно більше.",
                    "This is the least norm, but a steep descent needs more hand brakes.",
                ),
                "0,4",
            ),
        ),
    ),
    Number(
        key="hand_brake_axles",
        label=Text("Потрібно ручних гальмівних осей", "Required hand-brake axles"),
        unit=units.AXLES,
        by_rule=True,
        formula="n_р = ⌈r·Q/100⌉",
        note=Text("Округлюють до більшого цілого.", "Rounded up."),
        mistakes=(
            Mistake(
                "hand_brakes_rounded_down",
                Text(
                    "Округлено вниз: такої кількості осей не досить, щоб утримати поїзд.",
                    "This is rounded down: so few axles would not hold the train.",
                ),
                "⌊r·Q/100⌋",
            ),
            Mistake(
                "present_for_required",
                Text(
                    "Це наявні ручні гальма з умови, а тут треба обчислити потрібні.",
                    "These are the hand brakes present. The required ones are to be calculated here.",
                ),
                "hand_brakes_present",
            ),
        ),
    ),
    Choice(
        key="provision",
        label=Text("Висновок про поїзд", "Conclusion on the train"),
        options=PROVISIONS,
        note=Text(
            "Порівняйте натиснення на 100 т ваги з нормою та з найменшим натисненням, за якого поїзд ще відправляють.",
            "Compare the force per 100 t with the norm, and with the least force with which the train may still leave.",
        ),
        formula=f'if(K_100 ≥ {NORM_TF}; "full"; K_100 ≥ K_доп; "reduced"; "insufficient")',
        recalled=True,
        aliases={"K_доп": trains.REDUCED_FROM.key},
    ),
    # Last, since from here on a header field's key stands for the student's copy and not for the given.
    *HEADER,
)


def _statement(givens: Row) -> list[Text]:
    paragraphs = [
        Text(
            "Після повного випробування гальм вантажного поїзда складіть довідку форми ВУ-45: перенесіть до неї "
            "дані поїзда, визначте потрібне й фактичне натиснення колодок та потрібну кількість ручних гальм.",
            "After a full brake test of a freight train, make out the ВУ-45 certificate: copy the train's data "
            "into it, and find the required and the actual shoe force and the hand brakes required.",
        ),
        Text(
            "Поїзд забезпечений гальмами, якщо на 100 т його ваги припадає щонайменше {norm} тс. Із натисненням "
            "від {reduced} тс він прямує з обмеженням швидкості, а з меншим його не відправляють.",
            "A train is provided with brakes if it has at least {norm} tf for each 100 t. From {reduced} tf it "
            "runs with its speed restricted; with less it does not leave.",
        ).format(norm=NORM_TF, reduced=givens[trains.REDUCED_FROM.key]),
        Text(
            "Щоб утримати поїзд на спуску крутістю i ‰, на кожні 100 т його ваги потрібно (i − 2)/10 ручних "
            "гальмівних осей, але не менше {least}. Їхню кількість на весь поїзд округлюють до більшого цілого.",
            "To hold a train on a descent of i ‰, each 100 t of it needs (i − 2)/10 hand-brake axles, but no "
            "fewer than {least}. Their number for the whole train is rounded up.",
        ).format(least=formulas.LEAST_HAND_BRAKE_NORM),
    ]
    if unbraked := givens["axles"] - sum(group["axles"] for group in givens["axle_groups"]):
        cut_out = Text("Осей із вимкненими гальмами: {count}.", "Axles with their brakes cut out: {count}.")
        paragraphs.append(cut_out.format(count=unbraked))
    if notice := trains.check_digit_notice(spelling.digits(givens["tail_wagon_number"]) or ""):
        as_given = Text("{notice} Перенесіть номер так, як його задано.", "{notice} Copy the number as it is given.")
        paragraphs.append(as_given.format(notice=notice))
    return paragraphs


def _check(givens: Row) -> None:
    trains.check_header(givens)
    if givens[trains.HAND_BRAKES.key] > givens["axles"]:
        raise InputError(trains.TOO_MANY_HAND_BRAKES, trains.HAND_BRAKES.key)


EXERCISE = Exercise(
    name="vu45",
    title=Text("Довідка про гальма ВУ-45", "The ВУ-45 brake certificate"),
    section=Section.BRAKES,
    order=2,
    statement=_statement,
    givens=(
        trains.SERIES,
        trains.LOCO_NUMBER,
        trains.DATE,
        trains.TIME,
        trains.TRAIN_NUMBER,
        trains.WEIGHT,
        trains.AXLES,
        trains.GRADIENT,
        trains.COMPOSITE,
        trains.TAIL_PRESSURE,
        trains.HAND_BRAKES,
        trains.TIGHTNESS,
        trains.TAIL_WAGON,
        trains.GROUPS,
    ),
    inputs=(trains.FORCE, trains.REDUCED_FROM, trains.WAGONS_PER_HAND_BRAKE),
    steps=STEPS,
    # The header's fields together weigh as much as one step.
    assigned_weights={step.key: 1 if step in HEADER else len(HEADER) for step in STEPS},
    example=trains.EXAMPLE,
    printed=coded_in(trains.BY_PENULTIMATE, trains.BY_LAST),
    generate=trains.generate,
    complete=trains.complete,
    check=_check,
    tables=(trains.BY_PENULTIMATE, trains.BY_LAST),
    remarks=(
        Remark(
            Standing.CORRECTED,
            Text(
                "Для останньої цифри 8 надруковано дату 30.02, якої немає. Узято 28.02.",
                "For the last digit 8 the guide prints 30.02, which is no date. It is taken as 28.02.",
            ),
            trains.BY_LAST.name,
            ("8",),
        ),
        Remark(
            Standing.ASSUMED,
            Text(
                "Таблиці дають лише сумарне натиснення й кількість осей. Умова розкладає його щонайбільше на три "
                "рядки довідки, якомога ближчі до натиснень вантажного вагона. Де на вісь припадає понад 8,5 тс, "
                "з’являються рядки 9, 10 або 12 тс.",
                "The tables give only the total force and the axles. The statement breaks it down into at most "
                "three of the form's rates, as close to a freight wagon's as they can be. Where an axle has more "
                "than 8.5 tf on average, the rates 9, 10 or 12 tf appear.",
            ),
            trains.BY_LAST.name,
        ),
    ),
)
