"""The questions that end the brakes course. The instructor marks them by hand."""

from calculations.text import Text
from calculations.worksheets.exercise import Exercise, Section
from calculations.worksheets.steps import Written

STEPS = (
    Written(
        key="brake_kinds",
        label=Text(
            "Чим відрізняються автоматичні, прямодійні та неавтоматичні гальма? "
            "Порівняйте гальма пасажирського і вантажного поїздів.",
            "How do automatic, direct and non-automatic brakes differ? "
            "Compare the brakes of a passenger train and a freight train.",
        ),
        note=Text(
            "Поясніть, що станеться з кожним із них у разі розриву магістралі та витоку повітря з циліндра.",
            "Say what each of them does when the brake pipe parts and when a cylinder leaks.",
        ),
    ),
    Written(
        key="brake_force",
        label=Text(
            "Від чого залежать гальмівна сила і коефіцієнт тертя колодки об колесо?",
            "What sets the brake force, and the friction between a shoe and its wheel?",
        ),
        note=Text(
            "Розгляньте швидкість, силу натиснення, матеріал колодки та межу за зчепленням колеса з рейкою.",
            "Consider the speed, the shoe force, the shoe's material and the limit that adhesion sets.",
        ),
    ),
    Written(
        key="compressors",
        label=Text(
            "Як змащують, охолоджують і розвантажують локомотивні компресори?",
            "How are a locomotive's compressors lubricated, cooled and unloaded?",
        ),
        note=Text(
            "Візьміть один тип компресора і поясніть, навіщо потрібна кожна з трьох систем.",
            "Take one type of compressor and explain why it needs each of the three systems.",
        ),
    ),
    Written(
        key="brake_valves",
        label=Text(
            "Для чого призначені та як діють кран машиніста та кран допоміжного гальма локомотива?",
            "What are the driver's brake valve and the auxiliary brake valve for, and how do they work?",
        ),
        note=Text(
            "Опишіть, що відбувається за кожного положення ручки.",
            "Describe what happens in each position of the handle.",
        ),
    ),
    Written(
        key="distributor_modes",
        label=Text(
            "Які режими має повітророзподільник і коли вмикають кожен із них?",
            "Which modes does an air distributor have, and when is each one used?",
        ),
        note=Text(
            "Пов’яжіть вибір режиму із завантаженням вагона, профілем колії та довжиною поїзда.",
            "Relate the choice to the wagon's load, the line's profile and the train's length.",
        ),
    ),
    Written(
        key="riggings",
        label=Text(
            "Як побудовані гальмівні важільні передачі та як діють їхні автоматичні регулятори?",
            "How are brake riggings built, and how do their slack adjusters work?",
        ),
        note=Text(
            "Поясніть, як зношування колодок змінює вихід штока і чим це небезпечно.",
            "Explain how shoe wear changes the rod travel, and why that is dangerous.",
        ),
    ),
    Written(
        key="unit_repair",
        label=Text(
            "Оберіть один гальмівний прилад. Які несправності в нього бувають і як його ремонтують?",
            "Choose one unit of brake equipment. Which faults does it develop, and how is it repaired?",
        ),
        note=Text(
            "Для кожної несправності назвіть ознаку, причину, спосіб усунення та перевірку після ремонту.",
            "For each fault give its sign, its cause, the remedy and the test after repair.",
        ),
    ),
)

EXERCISE = Exercise(
    name="written-questions",
    title=Text("Контрольні запитання з автоматичних гальм", "Written questions on automatic brakes"),
    section=Section.BRAKES,
    order=5,
    statement=Text(
        "Дайте відповідь на кожне запитання своїми словами. Відповіді читає й оцінює викладач.",
        "Answer each question in your own words. The instructor reads and marks the answers.",
    ),
    givens=(),
    steps=STEPS,
    example={},
    generate=lambda dice, tables: {},
)
