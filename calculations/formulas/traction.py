"""Train mass, starting and length by the Rules of Traction Calculations (ПТР).

Forces are in N, specific resistances in N/t, masses in t, gradients in ‰ (positive uphill) and
speeds in km/h. The resistances hold for jointed track and roller bearings.
"""

#: The resistance of a 1 ‰ ascent, N/t: the rules take g = 10 here.
GRADE_RESISTANCE = 10

#: What other editions of the rules take for g.
GRAVITY = 9.81

#: A freight wagon with no more than this on an axle, t, counts as empty.
EMPTY_AXLE_LOAD_T = 6

#: Allowance for stopping inexactly on a receiving track, m.
STOPPING_MARGIN_M = 10


def locomotive_resistance(speed_kmh: float) -> float:
    """Basic specific resistance of a locomotive under power.

    >>> round(locomotive_resistance(24.2), 1)
    23.2
    """
    return 19 + 0.1 * speed_kmh + 0.003 * speed_kmh**2


def freight_wagon_resistance(speed_kmh: float, axle_load_t: float) -> float:
    """Basic specific resistance of a loaded four-axle freight wagon (more than 6 t per axle).

    >>> round(freight_wagon_resistance(24.2, 20), 1)
    10.4
    """
    return 7 + (30 + speed_kmh + 0.025 * speed_kmh**2) / axle_load_t


def six_axle_wagon_resistance(speed_kmh: float, axle_load_t: float) -> float:
    """The same for six axles.

    >>> six_axle_wagon_resistance(40, 20)
    15.0
    """
    return 7 + (80 + speed_kmh + 0.025 * speed_kmh**2) / axle_load_t


def eight_axle_wagon_resistance(speed_kmh: float, axle_load_t: float) -> float:
    """The same for eight axles.

    >>> round(eight_axle_wagon_resistance(24.2, 17.5), 2)
    11.66
    """
    return 7 + (60 + 0.38 * speed_kmh + 0.021 * speed_kmh**2) / axle_load_t


def empty_wagon_resistance(speed_kmh: float) -> float:
    """Basic specific resistance of an empty freight wagon.

    >>> round(empty_wagon_resistance(50), 1)
    38.0
    """
    return 10 + 0.44 * speed_kmh + 0.0024 * speed_kmh**2


def passenger_wagon_resistance(speed_kmh: float, axle_load_t: float) -> float:
    """Basic specific resistance of a passenger wagon, up to 160 km/h.

    >>> passenger_wagon_resistance(50, 12.5)
    26.6
    """
    return 7 + (80 + 1.8 * speed_kmh + 0.03 * speed_kmh**2) / axle_load_t


def curve_gradient(radius_m: float) -> float:
    """The ascent that resists as much as a curve longer than the train.

    >>> round(curve_gradient(1500), 2)
    0.47
    """
    return 700 / radius_m


def consist_mass(
    force_n: float, loco_mass_t: float, loco_resistance: float, wagon_resistance: float, gradient: float
) -> float:
    """The consist that a locomotive hauls up an ascent at a steady speed.

    >>> round(consist_mass(506000, 276, 23.2, 10.4, 8.5))
    4991
    """
    grade = GRADE_RESISTANCE * gradient
    return (force_n - loco_mass_t * (loco_resistance + grade)) / (wagon_resistance + grade)


def starting_resistance(axle_load_t: float) -> float:
    """Specific resistance to starting from rest.

    >>> round(starting_resistance(20), 2)
    10.37
    """
    return 280 / (axle_load_t + 7)


def startable_mass(force_n: float, loco_mass_t: float, resistance: float, gradient: float) -> float:
    """The heaviest consist that a locomotive starts on an ascent.

    >>> round(startable_mass(714000, 240, 10.37, 5))
    11587
    """
    return force_n / (resistance + GRADE_RESISTANCE * gradient) - loco_mass_t


def train_length(loco_length_m: float, consist_length_m: float) -> float:
    """The length of track that a train needs.

    >>> train_length(36, 812)
    858
    """
    return loco_length_m + consist_length_m + STOPPING_MARGIN_M
